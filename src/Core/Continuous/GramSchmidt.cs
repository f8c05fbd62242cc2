using Tentpole.Numerics;

namespace Tentpole.Continuous;

/// <summary>The columns of weighted data, made one after another to have mean 0, variance 1 and no correlation.</summary>
/// <remarks>
/// The coefficients are doubles, but they are applied in twice that precision. So each column is an affine function of the data to its
/// last digit, however much cancels on the way.
/// </remarks>
internal sealed class GramSchmidt(RowList<double> points, double[] shares)
{
    private readonly List<(DoubleDouble[] Values, double[] Coefficients)> basis = [];

    /// <summary>
    /// The part of a column that a constant and the accepted columns do not explain, and its coefficient on every column.
    /// </summary>
    public (DoubleDouble[] Values, double[] Coefficients) Residual(int column)
    {
        var values = new DoubleDouble[points.Count];
        for (var i = 0; i < values.Length; i++)
            values[i] = points[i, column];
        var coefficients = new double[points.Width];
        coefficients[column] = 1;

        // The second pass removes what the rounding of the first one's coefficients left.
        for (var pass = 0; pass < 2; pass++)
        {
            Centre(values);
            foreach (var earlier in basis)
            {
                var projection = Covariance(values, earlier.Values);
                for (var i = 0; i < values.Length; i++)
                    values[i] -= earlier.Values[i] * projection;
                for (var k = 0; k < column; k++)
                    coefficients[k] -= earlier.Coefficients[k] * projection;
            }
        }

        return (values, coefficients);
    }

    /// <summary>Scales a residual in place to variance 1 and adds it to the basis. Returns the factor.</summary>
    public double Accept((DoubleDouble[] Values, double[] Coefficients) residual)
    {
        var factor = 1 / Math.Sqrt(Covariance(residual.Values, residual.Values));
        foreach (ref var value in residual.Values.AsSpan())
            value *= factor;
        foreach (ref var coefficient in residual.Coefficients.AsSpan())
            coefficient *= factor;
        basis.Add(residual);
        return factor;
    }

    private void Centre(DoubleDouble[] values)
    {
        var mean = 0.0;
        for (var i = 0; i < values.Length; i++)
            mean += shares[i] * values[i].High;
        foreach (ref var value in values.AsSpan())
            value -= mean;
    }

    private double Covariance(DoubleDouble[] a, DoubleDouble[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += shares[i] * a[i].High * b[i].High;
        return sum;
    }
}
