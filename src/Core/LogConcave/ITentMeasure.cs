using Tentpole.Geometry;

namespace Tentpole.LogConcave;

/// <summary>What the exponential of a tent is summed or integrated against: the lattice points of the poles' hull, or its volume.</summary>
internal interface ITentMeasure
{
    /// <summary>Distinct points that span R^d.</summary>
    RowList<double> Poles { get; }

    /// <summary>The poles in the coordinates that a <see cref="RegionTree"/> splits: an affine image of <see cref="Poles"/>.</summary>
    RowList<double> Chart { get; }

    /// <summary>Whether each pole is an atom of mass 1. Atoms belong to no region.</summary>
    bool PolesAreAtoms { get; }

    /// <summary>The measure as one region.</summary>
    IRegions Whole();

    /// <summary>The measure split into regions that are small where the given triangulation is fine.</summary>
    IRegions Split(Triangulation triangulation);

    /// <summary>The measure split anew into regions that share a tent's mass, or null if no tent can outgrow the first split.</summary>
    IRegions? SplitAgain(TentEvaluation tent) => null;
}

/// <summary>A fixed partition of a measure, apart from its atoms at the poles. One caller at a time.</summary>
internal interface IRegions
{
    /// <summary>Integrates the exponential of the function that interpolates the heights on the triangulation.</summary>
    RegionMasses Integrate(Triangulation triangulation, double[] heights);
}
