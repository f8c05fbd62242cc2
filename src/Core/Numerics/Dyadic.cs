using System.Numerics;

namespace Tentpole.Numerics;

/// <summary>The exact number Mantissa·2^Exponent. Every finite double is one.</summary>
internal readonly record struct Dyadic(BigInteger Mantissa, int Exponent)
{
    public static Dyadic Of(double value)
    {
        var (mantissa, exponent) = Split(value);
        return new(mantissa, exponent);
    }

    /// <summary>The odd mantissa and the exponent of a finite double; (0, 0) for zero.</summary>
    public static (long Mantissa, int Exponent) Split(double value)
    {
        if (value == 0)
            return (0, 0);
        var exponent = Math.ILogB(value) - 52;
        var mantissa = (long)Math.ScaleB(value, -exponent);
        var zeros = BitOperations.TrailingZeroCount(mantissa);
        return (mantissa >> zeros, exponent + zeros);
    }

    public static Dyadic operator +(Dyadic a, Dyadic b) => a.Exponent <= b.Exponent
        ? new(a.Mantissa + (b.Mantissa << (b.Exponent - a.Exponent)), a.Exponent)
        : b + a;

    /// <summary>The nearest double.</summary>
    public double ToDouble()
    {
        var size = BigInteger.Abs(Mantissa);
        var excess = (int)Math.Max(0, size.GetBitLength() - 62);

        // The last bit remembers whether anything was cut off, so that the conversion rounds only once.
        var top = (long)(size >> excess) | (excess > 0 && BigInteger.TrailingZeroCount(size) < excess ? 1L : 0L);
        return Mantissa.Sign * Math.ScaleB(top, Exponent + excess);
    }
}
