namespace Tentpole.Continuous;

/// <summary>A sample after the affine map that gives it mean 0 and the identity as covariance.</summary>
/// <param name="Points">The mapped points, in the sample's order. Each coordinate is the exact map's, rounded once.</param>
/// <param name="LogDeterminant">That of the map. Add it to a log density of the mapped points to get one of the data.</param>
internal sealed record Whitening(RowList<double> Points, double LogDeterminant)
{
    /// <summary>Whitens a sample.</summary>
    /// <exception cref="InvalidInputException">
    /// The data are flat. The message calls the columns by <paramref name="columnNames"/>.
    /// </exception>
    public static Whitening Of(RealSample sample, IReadOnlyList<string>? columnNames = null)
    {
        var scale = new BinaryScale(sample.Points);
        Flatness.Reject(scale.Points, columnNames);

        var d = sample.Dimension;
        var mapped = new double[sample.Points.Flat.Length];
        var logDeterminant = -scale.LogVolume;
        var columns = new GramSchmidt(scale.Points, sample.Shares());
        for (var k = 0; k < d; k++)
        {
            var column = columns.Residual(k);
            logDeterminant += Math.Log(columns.Accept(column));
            for (var i = 0; i < column.Values.Length; i++)
                mapped[(i * d) + k] = column.Values[i].High;
        }

        return double.IsFinite(logDeterminant)
            ? new(new(d, mapped), logDeterminant)
            : throw new InvalidInputException("The data have no density: the points that give them volume weigh next to nothing.");
    }
}
