using System.Diagnostics;
using System.Runtime;

namespace Tentpole.Comparisons;

/// <summary>Says when repeated work has run long enough to be timed.</summary>
/// <remarks>The runtime optimises a method only after many calls. Until it stops compiling, a short fit is several times slower.</remarks>
internal sealed class WarmUp(TimeSpan least, TimeSpan most)
{
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(0.3);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan lastCompiled;
    private long compiledMethods;

    /// <summary>Ask this after each repetition.</summary>
    public bool IsOver()
    {
        var (now, count) = (clock.Elapsed, JitInfo.GetCompiledMethodCount());
        if (count != compiledMethods)
            (compiledMethods, lastCompiled) = (count, now);
        return now >= most || (now >= least && now - lastCompiled >= Quiet);
    }
}
