namespace Tentpole.Continuous;

/// <summary>The maximum likelihood estimator of a log-concave density on R^d.</summary>
public static class DensityMle
{
    /// <summary>Fits the log-concave density under which the sample is most likely.</summary>
    /// <remarks>A fit that is cancelled or runs out of time returns its best answer so far, and says why it stopped.</remarks>
    /// <exception cref="InvalidInputException">An option is not valid, or the data lie in a hyperplane and so have no density.</exception>
    /// <exception cref="LimitExceededException">The dimension is above the limit in the options.</exception>
    public static DensityFit Fit(
        RealSample sample, DensityOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        options.Validate();
        if (options.ColumnNames is { } names && names.Count != sample.Dimension)
            throw new InvalidInputException($"There are {names.Count} column names for {sample.Dimension} columns.");
        if (sample.Dimension > 1)
            throw new LimitExceededException("Only one dimension is supported.");

        var clock = new FitClock(options.TimeLimit, progress, cancellationToken);
        var (density, outcome) = UnivariateMle.Fit(sample, options.Tolerance ?? DensityOptions.DefaultTolerance, clock, options.ColumnNames);
        return new(density, sample, outcome);
    }
}
