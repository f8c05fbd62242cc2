namespace Tentpole.Cli;

internal enum ExitCode
{
    Done = 0,

    /// <summary>A solver is missing or failed, or the machine ran out of something.</summary>
    Failed = 1,

    BadInput = 2,

    /// <summary>Stopped before the tolerance. The best answer is still written, if there is one.</summary>
    StoppedEarly = 3,
}
