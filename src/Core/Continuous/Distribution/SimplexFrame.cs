using Tentpole.Numerics;

namespace Tentpole.Continuous;

/// <summary>The edges of one simplex, factored in twice the precision of a double so that slivers and sheared data keep their digits.</summary>
internal sealed class SimplexFrame(RowList<double> points)
{
    // A pivot that has lost all but this of its row is the rounding of an exact zero.
    private const double Vanished = 1e-29;

    private readonly int d = points.Width;
    private readonly DoubleDouble[] factors = new DoubleDouble[points.Width * points.Width];
    private readonly int[] axes = new int[points.Width];
    private readonly double[] sizes = new double[points.Width];
    private int origin;

    /// <summary>Moves to a simplex, and returns the log of the absolute determinant of its edges: negative infinity if it is flat.</summary>
    public double MoveTo(ReadOnlySpan<int> corners)
    {
        origin = corners[0];
        for (var k = 0; k < d; k++)
        {
            (axes[k], sizes[k]) = (k, 0);
            for (var edge = 0; edge < d; edge++)
            {
                Row(k)[edge] = (DoubleDouble)points[corners[edge + 1], k] - points[origin, k];
                sizes[k] = Math.Max(sizes[k], Math.Abs(Row(k)[edge].High));
            }
        }

        var logDeterminant = 0.0;
        for (var k = 0; k < d && double.IsFinite(logDeterminant); k++)
            logDeterminant += Math.Log(Eliminate(k));
        return logDeterminant;
    }

    /// <summary>The barycentric coordinates of one of the points in the present simplex, which must not be flat.</summary>
    public void Barycentric(int point, Span<double> weights)
    {
        Span<DoubleDouble> solution = stackalloc DoubleDouble[d];
        for (var k = 0; k < d; k++)
        {
            solution[k] = (DoubleDouble)points[point, axes[k]] - points[origin, axes[k]];
            for (var j = 0; j < k; j++)
                solution[k] -= Row(k)[j] * solution[j];
        }

        DoubleDouble rest = 1;
        for (var k = d - 1; k >= 0; k--)
        {
            for (var j = k + 1; j < d; j++)
                solution[k] -= Row(k)[j] * solution[j];
            rest -= solution[k] /= Row(k)[k];
            weights[k + 1] = solution[k].High;
        }

        weights[0] = rest.High;
    }

    private Span<DoubleDouble> Row(int k) => factors.AsSpan(axes[k] * d, d);

    private double Strength(int row, int column) => Math.Abs(Row(row)[column].High) / (sizes[axes[row]] + double.Epsilon);

    // One step of Gaussian elimination with scaled pivoting. Returns the size of the pivot.
    private double Eliminate(int k)
    {
        for (var i = k + 1; i < d; i++)
        {
            if (Strength(i, k) > Strength(k, k))
                (axes[i], axes[k]) = (axes[k], axes[i]);
        }

        if (Strength(k, k) < Vanished)
            return 0;
        var pivot = Row(k);
        for (var i = k + 1; i < d; i++)
        {
            var row = Row(i);
            row[k] /= pivot[k];
            for (var j = k + 1; j < d; j++)
                row[j] -= row[k] * pivot[j];
        }

        return Math.Abs(pivot[k].High);
    }
}
