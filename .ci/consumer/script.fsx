#r "nuget: Tentpole.FSharp"
#r "nuget: Tentpole.Backends.Qhull"

open Tentpole.Backends.Qhull
open Tentpole.FSharp
open Tentpole.IO

let settings =
    { Elc.defaults with
        Hull = Some(QhullSolver())
    }

let fit =
    DataFile.readLattice (ReadOptions()) "crimtab.csv"
    |> Result.bind (fun dataset -> Elc.fitWith settings dataset.Data)
    |> Attempt.get

printfn "%.10f" fit.MeanLogLikelihood
