using System.Runtime.InteropServices;
using Tentpole.Numerics;

namespace Tentpole.LogConcave;

/// <summary>Collects the gradient of one piece of a simplex after another, in a fixed number of shares that threads may fill.</summary>
internal sealed class MassLedger(int regionCount, int poleCount, int shareCount)
{
    private readonly Page[] pages = [.. Enumerable.Range(0, shareCount).Select(_ => new Page())];
    private readonly Crew crew = new();

    /// <summary>Fills one page for each share, then adds them up in an order that does not depend on the threads.</summary>
    public RegionMasses Collect(RowList<int> simplices, Action<int, Page> fill)
    {
        crew.Run(shareCount, share => fill(share, pages[share].Cleared()));
        var all = pages[0];
        foreach (var page in pages.AsSpan(1))
            all.Append(page);

        var byRegion = IndexLists.Group(CollectionsMarshal.AsSpan(all.Regions), regionCount);
        var (totals, starts, placeOf) = (new double[regionCount], new int[regionCount + 1], new int[poleCount]);
        List<int> poles = [];
        List<double> gradients = [];
        Array.Fill(placeOf, -1);
        for (var region = 0; region < regionCount; starts[++region] = poles.Count)
        {
            foreach (var entry in byRegion[region])
            {
                var corners = simplices.Row(all.Simplices[entry]);
                var parts = CollectionsMarshal.AsSpan(all.Parts).Slice(entry * corners.Length, corners.Length);
                for (var i = 0; i < corners.Length; i++)
                {
                    if (parts[i] == 0)
                        continue;
                    if (placeOf[corners[i]] < starts[region])
                    {
                        placeOf[corners[i]] = poles.Count;
                        poles.Add(corners[i]);
                        gradients.Add(0);
                    }

                    CollectionsMarshal.AsSpan(gradients)[placeOf[corners[i]]] += parts[i];
                    totals[region] += parts[i];
                }
            }
        }

        return new(totals, new(starts, [.. poles]), [.. gradients], all.Unplaced);
    }

    internal sealed class Page
    {
        public List<int> Regions { get; } = [];

        public List<int> Simplices { get; } = [];

        public List<double> Parts { get; } = [];

        public double Unplaced { get; set; }

        /// <summary>Records how the mass of a piece of a simplex divides among its corners.</summary>
        public void Add(int region, int simplex, ReadOnlySpan<double> parts)
        {
            Regions.Add(region);
            Simplices.Add(simplex);
            foreach (var part in parts)
                Parts.Add(part);
        }

        public void Append(Page other)
        {
            Regions.AddRange(other.Regions);
            Simplices.AddRange(other.Simplices);
            Parts.AddRange(other.Parts);
            Unplaced += other.Unplaced;
        }

        public Page Cleared()
        {
            Regions.Clear();
            Simplices.Clear();
            Parts.Clear();
            Unplaced = 0;
            return this;
        }
    }
}
