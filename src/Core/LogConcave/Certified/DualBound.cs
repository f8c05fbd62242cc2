using Tentpole.Numerics;
using Tentpole.Optimization;

namespace Tentpole.LogConcave;

/// <summary>An upper bound on the optimal mean log-likelihood from any non-negative multipliers. docs/method.md derives it.</summary>
/// <remarks>
/// The optimum's log values y and its regions' log masses u meet every row, so its likelihood L is at most q·y + n·u − offset,
/// where q and n are the flows. Gibbs' inequality bounds the masses' part by an entropy. Adding ρ·w to q makes it non-negative.
/// </remarks>
internal static class DualBound
{
    // A lattice row is right to a few roundings, and this leaves room for the sums as well.
    private const double LatticeRounding = 1e-13;

    /// <summary>The bound before any solve: for a pmf, the likelihood of the empirical pmf. Densities have none.</summary>
    public static double Initial(TentProblem problem) =>
        problem.Measure.PolesAreAtoms ? Of(problem, new(problem.Shares, 0, 0)) : double.PositiveInfinity;

    public static double Of(TentProblem problem, DualPoint dual)
    {
        var (shares, flows, atoms) = (problem.Shares, dual.Flows, problem.Measure.PolesAreAtoms);
        var rho = atoms ? 0 : double.NegativeInfinity;
        for (var i = 0; i < shares.Length; i++)
            rho = Math.Max(rho, -flows[i] / shares[i]);

        double total = 0, entropy = 0;
        for (var i = atoms ? 0 : shares.Length; i < flows.Length; i++)
        {
            if ((i < shares.Length ? flows[i] + (rho * shares[i]) : flows[i]) is > 0 and var mass)
                (total, entropy) = (total + mass, entropy + (mass * Math.Log(mass)));
        }

        // A density's poles carry no mass. Instead, no log-concave density rises more than d above its mean log value.
        var gibbs = entropy - (total * Math.Log(total)) - dual.Offset;
        var (sum, divisor) = atoms ? (gibbs, 1 + rho) : (gibbs + ((1 - total + rho) * problem.Measure.Poles.Width), total);
        var rounding = (atoms ? LatticeRounding : Orientation.Accuracy) * (1 + dual.Size + Math.Abs(rho)) * (1 + Math.Abs(sum / divisor));
        return (sum + rounding) / divisor is var bound && double.IsFinite(bound) ? bound : double.PositiveInfinity;
    }
}
