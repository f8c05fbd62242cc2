/// Plain F# values to and from the shapes that the C# API uses.
[<AutoOpen>]
module internal Tentpole.FSharp.Interop

open System
open System.Collections.Generic

let attempt (call: unit -> 'T) = Attempt.run call

let list (items: seq<'T>) : IReadOnlyList<'T> = Array.ofSeq items

let lists (rows: seq<#seq<'T>>) : seq<IReadOnlyList<'T>> = rows |> Seq.map list

let span (items: seq<'T>) : ReadOnlySpan<'T> = ReadOnlySpan(Array.ofSeq items)

/// Reads the pairs once, since a sequence may be random or costly.
let unzipRows (pairs: seq<#seq<'T> * float>) : IReadOnlyList<'T> array * float array =
    pairs
    |> Seq.map (fun (row, weight) -> list row, weight)
    |> Array.ofSeq
    |> Array.unzip

/// Calls the function at once on the fit's thread. System.Progress would post it to another.
let progress (report: ('T -> unit) option) : IProgress<'T> | null =
    match report with
    | None -> null
    | Some report ->
        { new IProgress<'T> with
            member _.Report value = report value
        }
