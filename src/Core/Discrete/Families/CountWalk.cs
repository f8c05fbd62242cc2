namespace Tentpole.Discrete;

/// <summary>Lists a log-concave pmf on 0, 1, 2, … outwards from its mode, until its tails are small enough to cut.</summary>
internal static class CountWalk
{
    /// <param name="ratio">p(k + 1)/p(k), which must not rise with k.</param>
    /// <param name="mode">A most probable count.</param>
    /// <param name="maxLostMass">The most that the two tails may hold together.</param>
    public static Truncated<ElcPmf> Cut(Func<double, double> ratio, double mode, double maxLostMass)
    {
        var (below, lowerTail) = Walk(steps => steps == mode ? 0 : 1 / ratio(mode - steps - 1), maxLostMass / 2);
        var (above, upperTail) = Walk(steps => ratio(mode + steps), maxLostMass / 2);
        below.Reverse();
        double[] logs = [.. below, 0, .. above];
        var pmf = Families.OnInterval((int)mode - below.Count, logs).ToElcPmf();
        return new(pmf, (lowerTail + upperTail) / Math.Exp(LogMasses.LogSum(logs)));
    }

    /// <summary>The log masses on one side of a mode of mass 1, and a bound on the mass beyond them.</summary>
    private static (List<double> Logs, double Tail) Walk(Func<int, double> nextRatio, double share)
    {
        List<double> logs = [];
        for (double log = 0, kept = 1; ; kept += Math.Exp(log))
        {
            // Later ratios are no larger, so a geometric series bounds the tail.
            var ratio = nextRatio(logs.Count);
            var tail = Math.Exp(log) * ratio / (1 - ratio);
            if (ratio < 1 && tail <= share * kept)
                return (logs, tail);
            logs.Add(log += Math.Log(ratio));
            Families.RequireSize(logs.Count);
        }
    }
}
