using System.Collections.Immutable;
using System.CommandLine;
using System.Numerics;
using Tentpole.Abstractions;
using Tentpole.IO;
using Tentpole.LogConcave;

namespace Tentpole.Cli;

/// <summary>The options and the report that <c>pmf</c> and <c>density</c> share.</summary>
internal abstract class LogConcaveVerb : Verb
{
    private readonly ChoiceOption<IConvexOptimizer?> method = CommonOptions.Method();
    private readonly ChoiceOption<IHullSolver?> hull = CommonOptions.Hull();
    private readonly Option<double?> tolerance;
    private readonly Option<TimeSpan?> timeLimit = CommonOptions.TimeLimit();
    private readonly Option<int?> maxDimension = CommonOptions.Whole("--max-dimension", "Raise the limit on the number of columns.");
    private readonly Option<bool> json = CommonOptions.Json();

    protected LogConcaveVerb(string name, string description, string[] examples, bool lattice, string defaultTolerance, string table)
        : base(name, description, examples[0], examples[1..])
    {
        Data = new(this, lattice);
        Outputs = new(this, table, plot: "Draw the fit with the data.", model: "Save the model, for eval and sample.");
        tolerance = CommonOptions.Tolerance($"The gap to reach, by default {defaultTolerance}. A method with no bound has its own default.");
        foreach (var option in (Option[])[json, method, hull, tolerance, timeLimit, maxDimension])
            Add(option);
    }

    protected DataOptions Data { get; }

    protected OutputOptions Outputs { get; }

    /// <summary>The library's defaults, with whatever the command line changes.</summary>
    protected TOptions Configure<TOptions>(Call call, TOptions defaults)
        where TOptions : LogConcaveOptions => (TOptions)((LogConcaveOptions)defaults with
        {
            Optimizer = method.One(call).Create(),
            Hull = hull.One(call).Create(),
            Tolerance = call.Get(tolerance),
            TimeLimit = call.Get(timeLimit),
            MaxDimension = call.Get(maxDimension) ?? defaults.MaxDimension,
        });

    /// <summary>Prints the fit, in the user's units.</summary>
    protected void Print<TSample, T>(Call call, Dataset<TSample> dataset, Fit fit, Estimate<T> estimate)
        where TSample : WeightedSample<T>
        where T : unmanaged, INumber<T>
    {
        var (sample, axes) = (dataset.Data, dataset.Axes);
        double[] mean = [.. axes.Select((axis, k) => axis.ValueAt(estimate.Moments.Mean[k]))];
        double[] mode = [.. axes.Select((axis, k) => axis.ValueAt(double.CreateTruncating(estimate.Mode[k])))];
        double[][] covariance = [.. axes.Select((a, i) => axes.Select((b, j) => a.Step * b.Step * estimate.Moments.Covariance[i, j]).ToArray())];
        if (call.Get(json))
        {
            Json.Print(call.Out, new JsonRecord
            {
                ["observations"] = sample.TotalWeight,
                ["dimension"] = sample.Dimension,
                ["distinct"] = sample.Points.Count,
                [estimate.Size.Key] = estimate.Size.Count,
                ["meanLogLikelihood"] = fit.MeanLogLikelihood,
                ["gap"] = fit.Gap,
                ["converged"] = fit.Converged,
                ["stopReason"] = Show.Reason(fit.StopReason),
                ["method"] = fit.Method,
                ["evaluations"] = fit.Evaluations,
                ["seconds"] = fit.Elapsed.TotalSeconds,
                ["mean"] = mean,
                ["covariance"] = covariance,
                ["mode"] = mode,
            }.With(dataset));
            return;
        }

        new Summary(call.Out)
            .Paragraph($"Log-concave {Name} of {string.Join(", ", axes.Select(axis => axis.Name))}")
            .Facts([.. dataset.Facts(sample.TotalWeight), ("Distinct points", Show.Count(sample.Points.Count)), .. Facts(fit, estimate.Size, axes)])
            .Table(
                ["", "mean", "std. dev.", "mode"],
                axes.Select((axis, k) => (string[])[axis.Name, Place(mean[k], k), Show.Number(Math.Sqrt(covariance[k][k])), Place(mode[k], k)]));

        // Data far from zero need more digits to show where they lie within their own spread.
        string Place(double value, int k) => Show.Number(
            value, digits: covariance[k][k] > 0 ? (int)Math.Clamp(4 + Math.Log10(Math.Abs(value) / Math.Sqrt(covariance[k][k])), 6, 15) : 15);
    }

    private static (string, string?)[] Facts(Fit fit, (string Key, string Label, int Count) size, ImmutableArray<Axis> axes) =>
    [
        ("Steps", axes.All(axis => axis.IsPlain) ? null : string.Join(", ", axes.Select(axis => Text.Exact(axis.Step)))),
        (size.Label, Show.Count(size.Count)),
        ("Mean log-likelihood", Show.LogLikelihood(fit.MeanLogLikelihood)),
        ("Gap to the optimum", fit.Gap is { } gap && double.IsFinite(gap) ? $"at most {Show.Bound(gap)} (proven)" : "not known: there is no bound"),
        ("Method", $"{fit.Method}, {(fit.Converged ? "converged in" : $"{Show.Reason(fit.StopReason)} after")} {Show.Seconds(fit.Elapsed)}"),
    ];

    /// <summary>What is reported of a fitted distribution. Its size has a JSON key, a label for the summary and a value.</summary>
    protected sealed record Estimate<T>(IMoments Moments, ImmutableArray<T> Mode, (string Key, string Label, int Count) Size);
}
