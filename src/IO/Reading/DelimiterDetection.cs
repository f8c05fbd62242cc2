namespace Tentpole.IO;

/// <summary>Finds what separates the cells, from the first lines of a file.</summary>
internal static class DelimiterDetection
{
    private const int LinesToStudy = 100;

    public static Delimiter Detect(List<string> head, bool? decimalComma)
    {
        if (head is [['s', 'e', 'p', '=', var hinted], ..])
            return new(hinted.ToString());

        List<string> lines =
            [.. head.Where(line => !string.IsNullOrWhiteSpace(line) && !DelimitedRows.IsDecoration(line)).Take(LinesToStudy)];
        if (lines.Exists(line => line[0] != '#'))
            lines.RemoveAll(line => line.StartsWith("# ", StringComparison.Ordinal));
        var commas = Best(lines, Delimiter.Comma);

        // A comma may be a decimal mark, so it gives way to any separator that leaves each comma inside a number.
        var marks = Best(lines, Delimiter.Tab, Delimiter.Semicolon, Delimiter.Bar);
        if (marks is not null && !(commas?.Agreeing > marks.Agreeing && marks.HasStrayComma))
            return marks.Delimiter;
        if (Best(lines, Delimiter.Spaces, Delimiter.WideSpaces) is { } spaces && (commas is null || !spaces.HasStrayComma))
            return spaces.Delimiter;
        return commas is null || IsOneColumnOfDecimals(lines, decimalComma) ? Delimiter.None : Delimiter.Comma;
    }

    /// <summary>The delimiter that gives the most lines one width above 1, if that is at least half of them.</summary>
    private static Trial? Best(List<string> lines, params Delimiter[] delimiters) =>
        delimiters.Select(delimiter => Try(delimiter, lines)).OfType<Trial>().MaxBy(trial => trial.Agreeing);

    private static Trial? Try(Delimiter delimiter, List<string> lines)
    {
        if (!lines.Exists(line => line.Contains(delimiter.Mark, StringComparison.Ordinal)))
            return null;
        List<string> cells = [];
        List<string[]> rows = [.. lines.Where(line => delimiter.TrySplit(line, cells)).Select(_ => cells.ToArray())];

        // Titles come first, so the later lines decide.
        var later = rows[(rows.Count / 2)..].FindAll(row => row.Length > 1);
        var headerSplits = !delimiter.IsAligned && rows is [{ Length: > 1 }, ..] && rows.Count <= 2;
        if (!headerSplits && (later.Count == 0 || 2 * later.Count < rows.Count - (rows.Count / 2)))
            return null;
        var width = Cell.Commonest(later.Select(row => row.Length));
        var hasStrayComma = later.Exists(row => row.Any(cell => cell.Contains(',') && !Cell.IsNumber(cell)));
        return new(delimiter, rows.Count(row => row.Length == width), hasStrayComma);
    }

    private static bool IsOneColumnOfDecimals(List<string> lines, bool? decimalComma)
    {
        var numbers = lines.SkipWhile(line => !line.Contains(',') && !Cell.IsNumber(line.Trim())).Select(line => line.Trim()).ToList();
        var canBeDecimals = numbers.TrueForAll(line => Cell.IsMissing(line) || NumberSyntax.Parse(line, decimalComma: true) is not null);
        if (decimalComma == false || !canBeDecimals)
            return false;

        var hasOneName = numbers.Count < lines.Count;
        if (decimalComma is null && hasOneName && numbers.TrueForAll(line => line.Contains(',')))
        {
            throw new InvalidInputException(
                $"{Text.Quote(numbers[0])} could be one number, or two under a title. Give --decimal comma or --decimal point.");
        }

        return decimalComma == true || hasOneName;
    }

    private sealed record Trial(Delimiter Delimiter, int Agreeing, bool HasStrayComma);
}
