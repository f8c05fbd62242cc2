[<AutoOpen>]
module Tentpole.FSharp.Tests.Expect

open System
open System.IO
open Tentpole.FSharp
open Xunit

let get result = Attempt.get result

let same (expected: 'T) (actual: 'T) =
    Assert.True((expected = actual), $"Expected %A{expected}, not %A{actual}")

let near (tolerance: float) (expected: float) (actual: float) =
    Assert.Equal(expected, actual, tolerance)

let allNear (tolerance: float) (expected: float list) (actual: seq<float>) =
    List.iter2 (near tolerance) expected (List.ofSeq actual)

let invalid (phrase: string) (result: Result<'T, TentpoleError>) =
    match result with
    | Error(InvalidInput message) -> Assert.Contains(phrase, message)
    | other -> Assert.Fail $"Expected invalid input, not %A{other}"

let samplePath (name: string) =
    Path.Combine(AppContext.BaseDirectory, "samples", name)

let withFile (test: string -> unit) =
    let path = Path.GetTempFileName()

    try
        test path
    finally
        File.Delete path

/// Its eLC fit is uniform on the nine points of the square.
let corners =
    [ [ 0; 0 ]; [ 2; 0 ]; [ 0; 2 ]; [ 2; 2 ] ] |> LatticeSample.ofRows |> get
