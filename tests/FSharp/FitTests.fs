module Tentpole.FSharp.Tests.FitTests

open System
open System.Threading
open Tentpole
open Tentpole.FSharp
open Tentpole.IO
open Tentpole.Optimization
open Xunit

[<Fact>]
let ``Lists, arrays, sequences and weights give the same sample`` () =
    let tally sample =
        sample |> get |> LatticeSample.toSeq |> List.ofSeq

    let expected = [ [| 1 |], 2.0; [| 3 |], 1.0 ]
    LatticeSample.ofRows [ [ 1 ]; [ 3 ]; [ 1 ] ] |> tally |> same expected
    LatticeSample.ofRows [| [| 3 |]; [| 1 |]; [| 1 |] |] |> tally |> same expected

    LatticeSample.ofValues (
        seq {
            1
            1
            3
        }
    )
    |> tally
    |> same expected

    LatticeSample.ofWeighted expected |> tally |> same expected

[<Fact>]
let ``Each family of exception is a case of the error`` () =
    Elc.fitRows [ [ 1; 2 ]; [ 3 ] ] |> invalid "index 1"
    RealSample.ofWeighted [ [ 1.0 ], -1.0 ] |> invalid "negative"

    match
        Elc.fitWith
            { Elc.defaults with
                MaxSupportSize = 8L
            }
            corners
    with
    | Error(LimitExceeded _) -> ()
    | other -> Assert.Fail $"%A{other}"

    for error in [ InvalidInput "a"; LimitExceeded "b"; SolverFailed "c"; Interrupted ] do
        Attempt.run (fun () -> get (Error error)) |> same (Error error: Result<int, _>)

[<Fact>]
let ``Other exceptions pass through`` () =
    Assert.Throws<InvalidOperationException>(fun () -> Attempt.run (fun () -> invalidOp "a bug": int) |> ignore)

[<Fact>]
let ``Only the certified method has a gap`` () =
    let published =
        corners
        |> Elc.fitWith
            { Elc.defaults with
                Optimizer = Some(ShorOptimizer())
            }
        |> get

    Fit.gap published |> same None
    Fit.meanLogLikelihood published |> near 1e-4 (-log 9.0)
    Assert.InRange(corners |> Elc.fit |> get |> Fit.gap |> Option.get, 0.0, 1e-8)

[<Fact>]
let ``A fit reports its progress, and stopping early is no error`` () =
    use source = new CancellationTokenSource()

    let settings =
        { Elc.defaults with
            Optimizer = Some(SubgradientOptimizer())
            Progress = Some(fun _ -> source.Cancel())
            Cancellation = source.Token
        }

    let sample = LatticeSample.ofValues [ 0; 1; 1; 1; 5 ] |> get
    (Elc.fitWith settings sample |> get).StopReason |> same StopReason.Cancelled

[<Fact>]
let ``The density of two points is uniform between them`` () =
    let density =
        (RealSample.ofValues [ 1.0; 5.0 ] |> Result.bind Density.fit |> get).Density

    [
        Density.at [ 2.0 ] density
        exp (Density.logAt [ 6.0 ] density)
        Density.cdf 2.0 density |> get
        Density.quantile 0.75 density |> get
        Density.entropy density
        yield! Density.mean density
        yield! Array.concat (Density.covariance density)
    ]
    |> allNear 1e-3 [ 0.25; 0.0; 0.25; 4.0; log 4.0; 3.0; 16.0 / 12.0 ]

    Assert.All(Density.sample (Random 1) 20 density, fun x -> Assert.InRange(x[0], 1.0, 5.0))

[<Fact>]
let ``A triangle's corners give the uniform density by either estimator, and a line gives none`` () =
    let triangle = [ [ 0.0; 0.0 ]; [ 3.0; 0.0 ]; [ 0.0; 4.0 ] ]

    let piecewise =
        RealSample.ofRows triangle
        |> Result.bind (Density.fitPiecewise triangle [ [ 0; 1; 2 ] ])

    Density.fitRows triangle |> get |> Fit.meanLogLikelihood |> near 1e-6 (-log 6.0)
    (get piecewise).Density |> Density.marginalAt 0 1.5 |> near 1e-6 (2.0 / 6.0)

    Density.fitRows [ [ 0.0; 0.0 ]; [ 1.0; 1.0 ]; [ 2.0; 2.0 ] ]
    |> _.IsError
    |> Assert.True

[<Fact>]
let ``A pmf from a file is saved and loaded to identical numbers`` () =
    withFile (fun path ->
        let data = samplePath "crimtab.csv" |> DataFile.readLattice (ReadOptions()) |> get
        let pmf = Pmf.empirical data.Data
        data.Data.TotalWeight |> same 3000.0
        ModelFile.loadPmf path |> _.IsError |> Assert.True
        ModelFile.savePmfWithAxes data.Axes path pmf |> get
        (ModelFile.loadPmf path |> get).Axes[1].Name |> same "height"
        ModelFile.savePmf path pmf |> get

        (ModelFile.loadPmf path |> get).Pmf
        |> Pmf.toSeq
        |> List.ofSeq
        |> same (List.ofSeq (Pmf.toSeq pmf)))

[<Fact>]
let ``A density from a file is saved and loaded to identical numbers`` () =
    withFile (fun path ->
        let data =
            samplePath "faithful.csv"
            |> DataFile.readReal (ReadOptions(Columns = [| "waiting" |]))
            |> get

        let density = (Density.fit data.Data |> get).Density
        ModelFile.saveDensity path density |> get

        (ModelFile.loadDensity path |> get).Density
        |> Density.at [ 70.0 ]
        |> same (Density.at [ 70.0 ] density))

[<Fact>]
let ``A fit is described in one line, and a foreign value is left alone`` () =
    Assert.StartsWith(
        "eLC fit on 9 points: mean log-likelihood -2.1972245",
        Elc.fit corners |> get |> Printers.describe |> Option.get
    )

    Printers.describe 42 |> same None
