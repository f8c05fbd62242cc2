namespace Tentpole.Continuous;

/// <summary>The choices of a piecewise log-linear fit. The default tolerance is 1e-10. Immutable.</summary>
public sealed record PiecewiseOptions : FitOptions
{
    internal const double DefaultTolerance = 1e-10;
}
