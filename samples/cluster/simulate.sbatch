#!/usr/bin/env bash
#SBATCH --job-name=tentpole-simulate
#SBATCH --array=1-8
#SBATCH --cpus-per-task=1
#SBATCH --output=shard-%a.log
#
# Runs one shard of a simulation in each task of a job array, and saves it in the current folder.
#
#   sbatch --wait simulate.sbatch 8 --family poisson:3 --sizes 100,1000 --seed 1
#   tentpole merge shard-*.json
#
# The first argument is the number of shards, and the rest go to `tentpole simulate`. For another number n, add --array=1-n.
# To run shard 5 again, add --array=5: that is why the number does not come from the size of the array.
set -euo pipefail

shard=${SLURM_ARRAY_TASK_ID:?Submit this script with sbatch.}
count=${1:?The first argument is the number of shards.}
shift

exec tentpole simulate "$@" --shard "$shard/$count" --threads "${SLURM_CPUS_PER_TASK:-1}" --save "shard-$shard.json"
