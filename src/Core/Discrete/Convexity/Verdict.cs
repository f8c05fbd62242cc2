using System.Diagnostics.CodeAnalysis;

namespace Tentpole.Discrete;

/// <summary>The answer of a test: yes, or no with a witness that the caller can check. Immutable.</summary>
public sealed class Verdict<TWitness>
    where TWitness : class
{
    internal Verdict(TWitness? witness) => Witness = witness;

    /// <summary>Whether the property holds, within the test's tolerance.</summary>
    [MemberNotNullWhen(false, nameof(Witness))]
    public bool Holds => Witness is null;

    /// <summary>Why the property fails, or null if it holds.</summary>
    public TWitness? Witness { get; }

    /// <inheritdoc/>
    public override string ToString() => Holds ? "yes" : $"no: {Witness}";
}
