namespace Tentpole.LogLinear;

/// <summary>A table of a junction tree. The root has parent −1 and an empty separator.</summary>
/// <param name="Shape">Its layout.</param>
/// <param name="Parent">The index of its parent, which is less than its own.</param>
/// <param name="Separator">The layout of the axes that it shares with its parent.</param>
/// <param name="ToSeparator">For each of its entries, the separator's entry.</param>
/// <param name="FromParent">For each of the parent's entries, the separator's entry.</param>
internal sealed record Clique(TableShape Shape, int Parent, TableShape Separator, int[] ToSeparator, int[] FromParent);

/// <summary>Marginal tables in a tree, where those that hold any one axis are connected. A listed table is a tree of one clique.</summary>
internal sealed class JunctionTree
{
    private readonly ILookup<int, int> holders;

    private JunctionTree(int[] sizes, (int[] Axes, int Parent)[] cliques)
    {
        (Sizes, Cliques) = (sizes, new Clique[cliques.Length]);
        foreach (var (c, (axes, parent)) in cliques.Index())
        {
            TableShape shape = new(axes, sizes), separator = new(parent < 0 ? [] : axes.Meet(cliques[parent].Axes), sizes);
            Cliques[c] = new(shape, parent, separator, shape.MapTo(separator), parent < 0 ? [] : Cliques[parent].Shape.MapTo(separator));
        }

        holders = cliques.SelectMany((clique, c) => clique.Axes.Select(axis => (axis, c))).ToLookup(pair => pair.axis, pair => pair.c);
    }

    /// <summary>The number of levels on each axis of the whole table.</summary>
    public int[] Sizes { get; }

    public Clique[] Cliques { get; }

    public static JunctionTree Listing(int[] axes, int[] sizes) => new(sizes, [(axes, -1)]);

    /// <summary>A tree on some axes with each set inside a clique, or null if it would have more than the given number of cells.</summary>
    public static JunctionTree? Covering(int[] axes, IEnumerable<int[]> sets, int[] sizes, double maxCells) =>
        Elimination.Cliques(axes, new(sizes.Length, sets), sizes, maxCells) is { } cliques ? new(sizes, cliques) : null;

    /// <summary>The first clique that holds a set, or −1.</summary>
    public int HomeOf(int[] set) => set.Length == 0 ? 0 : holders[set[0]].FirstOrDefault(c => set.IsWithin(Cliques[c].Shape.Axes), -1);

    /// <summary>One table for each clique, such that together they combine to the same function as the factors.</summary>
    public T[][] Gather<T>(IEnumerable<Factor<T>> factors, T identity, Func<T, T, T> combine)
    {
        var tables = Array.ConvertAll(Cliques, clique => new T[clique.Shape.Count]);
        Array.ForEach(tables, table => Array.Fill(table, identity));
        var map = new int[tables.Max(table => table.Length)];
        foreach (var factor in factors)
        {
            var home = HomeOf(factor.Axes);
            var table = tables[home];
            Cliques[home].Shape.MapTo(new(factor.Axes, Sizes), map);
            for (var entry = 0; entry < table.Length; entry++)
                table[entry] = combine(table[entry], factor.Values[map[entry]]);
        }

        return tables;
    }

    public IEnumerable<Factor<T>> Factors<T>(T[][] tables) => Cliques.Zip(tables, (clique, table) => new Factor<T>(clique.Shape.Axes, table));
}
