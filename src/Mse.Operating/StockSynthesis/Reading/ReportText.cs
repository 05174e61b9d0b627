namespace Mse.Operating;

/// <summary>One of Stock Synthesis's text files: lines of words, in sections that start with their name.</summary>
internal sealed class ReportText
{
    // Notes stand between a section's name and its headings.
    private const int MostNotes = 150;

    private readonly string[] lines;
    private readonly Dictionary<string, int> firstWords = new(StringComparer.Ordinal);

    public ReportText(string path, string text)
    {
        Path = path;
        lines = text.Split('\n');
        for (int line = 0; line < lines.Length; line++)
        {
            ReadOnlySpan<char> words = lines[line].AsSpan().TrimStart();
            if (words.Length > 0 && char.IsLetter(words[0]))
                firstWords.TryAdd(
                    words[..(words.IndexOfAny(' ', '\t', '(') is >= 0 and int end ? end : words.Length)].ToString(),
                    line
                );
        }
    }

    public string Path { get; }

    public int LineCount => lines.Length;

    /// <summary>Whether its last line is whole.</summary>
    public bool IsWhole => lines[^1].Trim().Length == 0;

    /// <summary>Lines count from 0.</summary>
    public ReportRow Row(int line, string section) =>
        new(new Location(Path, line + 1, section), lines[line].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>The first line that starts with a word, or null.</summary>
    public int? Find(string word) => firstWords.TryGetValue(word, out int line) ? line : null;

    /// <summary>The first line that starts with one of these words, or null.</summary>
    public ReportRow? Line(string section, params string[] words) =>
        words.Select(Find).FirstOrDefault(line => line is not null) is { } found ? Row(found, section) : null;

    /// <summary>The first line, from one on, that holds some text.</summary>
    public int? Search(string text, int from = 0, int count = int.MaxValue)
    {
        int line = Array.FindIndex(lines, from, Math.Min(count, lines.Length - from), one =>
            one.Contains(text, StringComparison.OrdinalIgnoreCase)
        );
        return line < 0 ? null : line;
    }

    public int Section(string name) =>
        Find(name)
        ?? throw Error(
            lines.Length - 1,
            name,
            "the file ends here without this section. It is cut off, or the section was switched off: run the model again with full reports, set in starter.ss."
        );

    /// <summary>A section's table, whose headings are the first line with these. Each may be several, as in `Yr|Year`.</summary>
    public ReportTable Table(string section, params string[] headings) => TableAt(Section(section), section, headings);

    public ReportTable TableAt(int start, string section, params string[] headings)
    {
        for (int line = start; line < Math.Min(lines.Length, start + MostNotes); line++)
        {
            ReportRow row = Row(line, section);
            if (headings.All(heading => ReportTable.Find(row.Words, heading) >= 0))
                return new ReportTable(row, RowsFrom(line + 1, section));
        }

        throw Error(
            start,
            section,
            $"no line here has the headings {string.Join(", ", headings.Select(heading => heading.Split('|')[0]))}. {ReportRow.Damaged}"
        );
    }

    /// <summary>Up to a blank line, or one that starts with #.</summary>
    public List<ReportRow> RowsFrom(int first, string section)
    {
        List<ReportRow> rows = [];
        for (int line = first; line < lines.Length - 1; line++)
        {
            ReportRow row = Row(line, section);
            if (row.Words is [] or [['#', ..], ..])
                return rows;
            rows.Add(row);
        }

        throw Error(
            lines.Length - 1,
            section,
            "the file ends inside this table, so it is cut off. Copy it again, or run the model again."
        );
    }

    public InputException Error(int line, string section, string message) => new(new Location(Path, line + 1, section), message);
}
