namespace Tentpole;

/// <summary>Why an iterative method stopped. Whatever the reason, its result holds the best answer found.</summary>
public enum StopReason
{
    /// <summary>It met its tolerance.</summary>
    Converged,

    /// <summary>It ran out of time.</summary>
    TimeLimit,

    /// <summary>Its token was cancelled.</summary>
    Cancelled,

    /// <summary>It used all the steps that it was allowed.</summary>
    IterationLimit,

    /// <summary>Rounding error, or the failure of an inner solver, prevented further progress.</summary>
    NumericalFailure,
}
