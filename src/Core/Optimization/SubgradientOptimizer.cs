using System.Numerics.Tensors;
using Tentpole.Abstractions;

namespace Tentpole.Optimization;

/// <summary>The plain subgradient method: step i moves a distance of 1/√i against the subgradient. Immutable.</summary>
/// <remarks>
/// The steps tend to zero and sum to infinity, so it converges (Jankowski and Tian, Theorem C.1), but each further digit costs a
/// hundred times the work. It has the stopping rule of <see cref="ShorOptimizer"/>, and usually ends at its default limit of
/// 10,000 evaluations first.
/// </remarks>
public sealed class SubgradientOptimizer : IConvexOptimizer
{
    /// <inheritdoc/>
    public string Name => "subgradient";

    /// <inheritdoc/>
    public ConvexResult Minimize(ConvexProblem problem, CancellationToken cancellationToken = default)
    {
        var search = new ConvexSearch(problem, defaultMaxEvaluations: 10_000, cancellationToken);
        return search.Finish(Descend(search, [.. problem.Start], problem.Tolerance ?? KappelKuntsevich.DefaultTolerance));
    }

    private static StopReason Descend(ConvexSearch search, double[] point, double tolerance)
    {
        double[] slope = new double[point.Length], next = new double[point.Length], nextSlope = new double[point.Length];
        double value = search.Evaluate(point, slope), firstStep = 1;
        for (var i = 1; ; i++)
        {
            if (!Direction.Normalize(slope))
                return search.Accepts(point) ? StopReason.Converged : StopReason.NumericalFailure;
            if (search.Interruption is { } reason)
                return reason;

            TensorPrimitives.MultiplyAdd(slope, -firstStep / Math.Sqrt(i), point, next);
            var nextValue = search.Evaluate(next, nextSlope);
            if (double.IsInfinity(nextValue))
                firstStep /= 2;
            else if (KappelKuntsevich.IsMet(point, next, value, nextValue, tolerance) && search.Accepts(next))
                return StopReason.Converged;
            else
                (point, next, slope, nextSlope, value) = (next, point, nextSlope, slope, nextValue);
        }
    }
}
