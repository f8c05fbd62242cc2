using Tentpole.Optimization;

namespace Tentpole.LogConcave;

/// <summary>The certified method: solve a relaxation of σ, build the tent of its solution, add the rows that it violates, and repeat.</summary>
/// <remarks>Every tent is a feasible fit and every set of multipliers bounds the optimum, so it can stop at any time with a proven gap.</remarks>
internal sealed class CuttingPlanes
{
    // A solve only halves the gap. Points near the central path give better cuts than optima do, and warmer starts.
    private const double SolveAccuracy = 0.55, LowestAim = 0.2, Restart = 5, FirstGap = 0.3;

    // How far a density's height may rise in one round.
    private const double Headroom = 2;

    private const int MaxStepsPerSolve = 40, MaxRoundsWithoutProgress = 30;

    private readonly TentProblem problem;
    private readonly FitClock clock;
    private readonly double tolerance;
    private readonly TentEvaluator evaluator;
    private readonly CutPool pool;
    private double[] point;
    private TentEvaluation best;
    private double upper;

    private CuttingPlanes(TentProblem problem, double tolerance, FitClock clock)
    {
        (this.problem, this.tolerance, this.clock, upper) = (problem, tolerance, clock, DualBound.Initial(problem));
        var heights = problem.GaussianHeights();
        var triangulation = problem.Hull.Triangulate(heights);
        evaluator = new(problem, problem.Measure.Split(triangulation));
        best = evaluator.Evaluate(heights, triangulation);
        pool = new(problem.Shares, SeedRows.Of(problem, best));
        pool.Cover(best);
        point = MasterPoint(best);
    }

    private double Gap => Math.Max(0, upper - best.MeanLogLikelihood);

    public static (TentEvaluation Tent, FitOutcome Outcome) Fit(TentProblem problem, double tolerance, FitClock clock)
    {
        var fit = new CuttingPlanes(problem, tolerance, clock);
        var stop = fit.Run();
        fit.best = problem.Confirm(fit.best, fit.evaluator);
        stop = fit.Gap <= tolerance ? StopReason.Converged : stop == StopReason.Converged ? StopReason.NumericalFailure : stop;
        return (fit.best, new("certified", fit.best.MeanLogLikelihood - problem.LogUnit, fit.Gap, stop, fit.evaluator.Count, clock.Elapsed));
    }

    private static double[] MasterPoint(TentEvaluation tent) =>
        [.. tent.NormalisedValues(), .. Array.ConvertAll(tent.Masses.Totals, mass => Math.Log(Math.Max(mass / tent.Mass, double.Epsilon)))];

    private StopReason Run()
    {
        SolveMaster(FirstGap, complementarity: FirstGap);
        for (var (lastGap, idleRounds) = (Gap, 0); idleRounds < MaxRoundsWithoutProgress;)
        {
            if (Gap > tolerance && clock.Interruption is null)
                Separate();
            clock.Report(evaluator.Count, best.MeanLogLikelihood - problem.LogUnit, Gap);
            if ((Gap <= tolerance ? StopReason.Converged : clock.Interruption) is { } stop)
                return stop;

            var gap = Math.Min(Gap, 1);
            SolveMaster(gap, Restart * gap);
            (lastGap, idleRounds) = Gap < 0.95 * lastGap ? (Gap, 0) : (lastGap, idleRounds + 1);
        }

        return StopReason.NumericalFailure;
    }

    private void SolveMaster(double gap, double complementarity)
    {
        var solver = new InteriorPoint(new(problem.Shares, Ceilings(), point.Length - problem.Shares.Length, pool.Rows), point, complementarity);
        upper = Math.Min(upper, DualBound.Of(problem, solver.Dual));
        var accuracy = Math.Max(SolveAccuracy * gap, tolerance / 3);
        for (var steps = 0; steps < MaxStepsPerSolve && Gap > tolerance && clock.Interruption is null; steps++)
        {
            var length = solver.Step(LowestAim * accuracy);
            upper = Math.Min(upper, DualBound.Of(problem, solver.Dual));
            if (!(length > 1e-7) || Math.Max(solver.RowError, upper - solver.NormalisedObjective) < accuracy)
                break;
        }

        if (double.IsFinite(solver.RowError + solver.NormalisedObjective))
        {
            solver.Save();
            pool.Prune(point, solver.Complementarity);
            return;
        }

        // Rounding has wrecked the solve. The bound and the best tent still stand, so start again from them.
        point = MasterPoint(best);
        pool.Forget();
    }

    private void Separate()
    {
        var heights = point[..problem.Shares.Length];
        try
        {
            var tent = evaluator.Evaluate(heights, problem.Hull.Triangulate(heights, clock.Token));
            best = tent.MeanLogLikelihood > best.MeanLogLikelihood ? tent : best;
            pool.Separate(tent, point, Math.Min(Gap, 1), problem.Measure.PolesAreAtoms);
        }
        catch (OperationCanceledException) when (clock.Token.IsCancellationRequested)
        {
            // The best tent so far is the answer.
        }
    }

    // Ceilings only steady the search. They are no part of the bound.
    private double[]? Ceilings()
    {
        if (problem.Measure.PolesAreAtoms)
            return null;
        var ceilings = best.NormalisedValues();
        for (var i = 0; i < ceilings.Length; i++)
            ceilings[i] = Math.Max(ceilings[i], point[i]) + Headroom;
        return ceilings;
    }
}
