namespace Tentpole.Discrete;

/// <summary>An extendible log-concave (eLC) pmf: one whose logarithm is a concave function on R^d, read at the lattice. Immutable.</summary>
/// <remarks>
/// The property holds up to the rounding of the logarithms. Operations that keep it return an <see cref="ElcPmf"/>;
/// the others, such as <see cref="Pmf.Marginal"/>, return a plain <see cref="Pmf"/>.
/// </remarks>
public sealed class ElcPmf : Pmf
{
    /// <summary>Takes ownership of both buffers, changes no number, and trusts the caller that they are eLC.</summary>
    internal ElcPmf(RowList<int> sortedSupport, double[] logProbabilities) : base(sortedSupport, logProbabilities)
    {
    }

    /// <inheritdoc cref="Pmf.Given"/>
    public new ElcPmf Given(int axis, int value) => Slice(axis, value).ToElcPmf();

    /// <inheritdoc cref="Pmf.Product"/>
    public ElcPmf Product(ElcPmf other) => Masses.Times(other.Masses).ToElcPmf();
}
