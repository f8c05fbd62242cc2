namespace Tentpole.IO;

/// <summary>The start of a stream, held back to be studied before the whole is read once.</summary>
internal sealed class Lookahead<T>
{
    private const int Length = 1000;
    private readonly IEnumerator<T> rest;

    public Lookahead(IEnumerable<T> items)
    {
        rest = items.GetEnumerator();
        while (Head.Count < Length && rest.MoveNext())
            Head.Add(rest.Current);
    }

    public List<T> Head { get; } = [];

    /// <summary>All items from the given one on. It can be enumerated only once.</summary>
    public IEnumerable<T> From(int start)
    {
        using (rest)
        {
            for (var i = start; i < Head.Count; i++)
                yield return Head[i];
            while (Head.Count == Length && rest.MoveNext())
                yield return rest.Current;
        }
    }
}
