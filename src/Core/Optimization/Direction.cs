using System.Numerics.Tensors;

namespace Tentpole.Optimization;

/// <summary>Unit vectors from subgradients, whose squares may overflow or underflow.</summary>
internal static class Direction
{
    /// <summary>Scales a finite vector to length 1, unless it is zero. Returns whether it did.</summary>
    public static bool Normalize(Span<double> vector)
    {
        var largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(vector));
        if (largest == 0)
            return false;
        TensorPrimitives.Divide(vector, largest, vector);
        TensorPrimitives.Divide(vector, TensorPrimitives.Norm<double>(vector), vector);
        return true;
    }
}
