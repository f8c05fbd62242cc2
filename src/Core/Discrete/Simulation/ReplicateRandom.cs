namespace Tentpole.Discrete;

/// <summary>One replicate's own stream of uniform numbers, by the SplitMix64 generator.</summary>
/// <remarks>A seed of <see cref="Random"/> has 31 bits, so some of the replicates of a large simulation would share one.</remarks>
internal struct ReplicateRandom(int seed, int size, int index)
{
    private ulong state = Mix(Mix((uint)seed) ^ (((ulong)(uint)size << 32) | (uint)index));

    /// <summary>A number from 0 up to, but not including, 1.</summary>
    public double Next() => (Mix(state += 0x9E3779B97F4A7C15) >> 11) / (double)(1L << 53);

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
