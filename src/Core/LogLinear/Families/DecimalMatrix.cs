using System.Globalization;
using System.Numerics;

namespace Tentpole.LogLinear;

/// <summary>A real matrix as integers: a column of ones, then each column times the power of ten that makes its decimals whole.</summary>
internal sealed class DecimalMatrix
{
    public DecimalMatrix(RowList<double> matrix)
    {
        var (digits, width) = (Array.ConvertAll(matrix.Flat, Decimal), matrix.Width);
        int[] places = [.. Enumerable.Range(0, width).Select(j => Math.Max(0, Enumerable.Range(0, matrix.Count).Max(i => -digits[(i * width) + j].Exponent)))];
        Scales = [1, .. places.Select(count => BigInteger.Pow(10, count))];
        Rows = [.. digits.Chunk(width).Select(row => (BigInteger[])[1, .. row.Zip(places, (x, count) => x.Digits * BigInteger.Pow(10, x.Exponent + count))])];
    }

    public BigInteger[][] Rows { get; }

    /// <summary>What each column was multiplied by.</summary>
    public BigInteger[] Scales { get; }

    // The shortest decimal that reads back as the double, so that 0.1, 0.2 and 0.3 are evenly spaced, as their author meant.
    private static (BigInteger Digits, int Exponent) Decimal(double value)
    {
        var parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var decimals = parts[0].IndexOf('.', StringComparison.Ordinal) is >= 0 and var point ? parts[0].Length - point - 1 : 0;
        var exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        return (BigInteger.Parse(parts[0].Replace(".", "", StringComparison.Ordinal), CultureInfo.InvariantCulture), exponent - decimals);
    }
}
