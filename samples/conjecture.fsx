// Tests a conjecture on random eLC pmfs, and prints a shrunk counterexample.
#r "nuget: Tentpole.Generators"

open FsCheck
open FsCheck.FSharp
open Tentpole.Discrete
open Tentpole.Generators

/// Marginals of log-concave densities are log-concave. Does that hold on the lattice too?
let marginalIsLogConcave (pmf: ElcPmf) =
    let marginal = pmf.Marginal 0
    let verdict = Convexity.IsLogConcave marginal

    verdict.Holds
    |> Prop.label $"The marginal is a {marginal}. Is it log-concave? {verdict}."

Check.One(Config.Quick.WithReplay(1UL, 1UL), Prop.forAll (LatticeArbitrary.ElcPmfs 2) marginalIsLogConcave)
