using Tentpole.LogConcave;

namespace Tentpole.Continuous;

/// <summary>The log-concave density MLE in one dimension.</summary>
internal static class UnivariateMle
{
    /// <summary>Fits a one-dimensional sample. The poles of the density are its knots.</summary>
    /// <exception cref="InvalidInputException">The data are constant.</exception>
    public static (LogConcaveDensity Density, FitOutcome Outcome) Fit(
        RealSample sample, double tolerance, FitClock clock, IReadOnlyList<string>? columnNames = null)
    {
        var scale = new BinaryScale(sample.Points);
        Flatness.Reject(scale.Points, columnNames);
        var (heights, knots, outcome) = LineMle.Fit(
            scale.Points.Flat, sample.Shares(), LineMeasure.Lebesgue, tolerance, clock, scale.LogVolume);
        int[] intervals = [.. Enumerable.Range(0, knots.Length - 1).SelectMany(k => new[] { k, k + 1 })];
        return (new(sample.Points.Take(knots), [.. knots.Select(i => heights[i])], new(2, intervals)), outcome);
    }
}
