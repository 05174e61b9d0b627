namespace Mse.Reporting;

/// <summary>A table as lines for a terminal, without its cells' notes.</summary>
internal static class PlainTable
{
    private const int NarrowestWrap = 10;
    private const int WidestWords = 40;

    public static IEnumerable<string> Lines(ReportTable table)
    {
        Shaped[] columns =
        [
            .. table.Columns.Select((column, place) => Shape(column, [.. table.Rows.Select(row => row.Cells[place].Text)])),
        ];
        string Line(Func<Shaped, string?> cell) =>
            string.Join("  ", columns.Select(column => column.Pad(cell(column) ?? ""))).TrimEnd();
        for (int line = 0; line < columns.Max(column => column.Heading.Count); line++)
            yield return Line(column => column.Heading.ElementAtOrDefault(line));
        yield return Line(column => new string('-', column.Width));
        for (int row = 0; row < table.Rows.Count; row++)
        {
            for (int line = 0; line < columns.Max(column => column.Cells[row].Count); line++)
                yield return Line(column => column.Cells[row].ElementAtOrDefault(line));
        }
    }

    private static Shaped Shape(Column column, string[] cells)
    {
        List<string>[] wrapped = Array.ConvertAll(cells, cell => Wrap(cell, WidestWords));
        int width = wrapped.SelectMany(lines => lines).Select(line => line.Length).Append(NarrowestWrap).Max();
        List<string> heading = Wrap(column.Unit.Length > 0 ? $"{column.Title} ({column.Unit})" : column.Title, width);
        return new Shaped(heading, wrapped, column.Numeric);
    }

    private static List<string> Wrap(string text, int width)
    {
        List<string> lines = [];
        string printable = string.Concat(text.Select(mark => char.IsControl(mark) ? ' ' : mark));
        foreach (string word in printable.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && lines[^1].Length + 1 + word.Length <= width)
                lines[^1] += " " + word;
            else
                lines.Add(word);
        }

        return lines;
    }

    private sealed record Shaped(List<string> Heading, List<string>[] Cells, bool IsNumeric)
    {
        public int Width { get; } =
            Cells.SelectMany(lines => lines).Concat(Heading).Select(line => line.Length).DefaultIfEmpty().Max();

        public string Pad(string text) => IsNumeric ? text.PadLeft(Width) : text.PadRight(Width);
    }
}
