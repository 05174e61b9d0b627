using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Mse.Core;

/// <summary>Finds what separates the values of a text table, and splits its rows.</summary>
internal static partial class DelimitedText
{
    // Decoded text never holds a zero.
    private const char OneColumn = '\0';

    public static TableCells Read(string text, string path, TableOptions options)
    {
        Match declared = SeparatorLine().Match(text);
        char? stated = options.Separator ?? (declared.Success ? declared.Groups[1].Value[0] : null);
        text = Comment().Replace(text[declared.Length..], "");
        if (stated is { } known)
            return Arrange(Split(text, known, path), known, path, options);

        char separator = FindSeparator(text, options);
        List<TableRow> rows = Split(text, separator, path);
        return separator == '\t' ? ArrangeTabs(rows, text, path, options) : Arrange(rows, separator, path, options);
    }

    // The first candidate that most rows of values have, outside quotes, and that also splits the headings.
    private static char FindSeparator(string text, TableOptions options)
    {
        string[] lines =
        [
            .. Lines(text)
                .Take(200)
                .Select(line =>
                    Quoted().Replace(line, cell => string.Concat(cell.Value.Split('"', '\t', ';', ',', ' '))).Trim(' ')
                ),
        ];
        string[] values = Array.FindAll(lines, line => line.Any(char.IsAsciiDigit)) is [_, ..] figures
            ? figures
            : Array.FindAll(lines, line => line.Length > 0);
        foreach (char separator in "\t;, ")
        {
            if (2 * values.Count(line => line.Contains(separator, StringComparison.Ordinal)) < values.Length)
                continue;
            StringSplitOptions trim =
                StringSplitOptions.TrimEntries | (separator == ' ' ? StringSplitOptions.RemoveEmptyEntries : 0);
            List<TableRow> rows =
            [
                .. lines
                    .Select((line, index) => new TableRow(index + 1, line.Split([separator, '\t'], trim)))
                    .Where(row => row.First.Length > 0),
            ];
            if (HeaderSearch.Find(rows, options) is not { } header || rows[header].Cells.Count > 1)
                return separator;
            if (separator == '\t' && rows[header].First.Contains(' ', StringComparison.Ordinal))
                return separator;
        }

        return OneColumn;
    }

    // Tabs that only line columns up, or are mixed with spaces, count as spaces.
    private static TableCells ArrangeTabs(List<TableRow> rows, string text, string path, TableOptions options)
    {
        try
        {
            return Arrange(rows, '\t', path, options);
        }
        catch (InputException withTabs)
        {
            try
            {
                return Arrange(Split(text, ' ', path), '\t', path, options);
            }
            catch (InputException)
            {
                throw new InputException(withTabs.Errors);
            }
        }
    }

    private static TableCells Arrange(List<TableRow> rows, char separator, string path, TableOptions options) =>
        TableLayout.Arrange(
            rows,
            separator is ',' or ' ' or OneColumn ? TableOrigin.CommasOrSpaces : TableOrigin.SemicolonsOrTabs,
            separator,
            path,
            options
        );

    private static List<TableRow> Split(string text, char separator, string path)
    {
        long cells = text.AsSpan().Count('\n') + (separator == ' ' ? Word().Count(text) : text.AsSpan().Count(separator));
        if (cells > Limits.TableCells)
            throw TableRow.TooManyCells(path);
        List<TableRow> rows = [];
        void Add(int line, string[] raw)
        {
            string[] values = Array.ConvertAll(raw, cell => Unquote(cell, separator, raw.Length, new Location(path, line)));
            if (Array.Exists(values, value => value.Length > 0))
                rows.Add(new TableRow(line, values, raw is [['"', ..], ..]));
        }

        if (separator is not (' ' or OneColumn))
            SplitFields(text, separator, path, Add);
        else
        {
            foreach ((int index, string line) in Lines(text).Index())
                Add(index + 1, separator == ' ' ? [.. Word().Matches(line).Select(word => word.Value)] : [line]);
        }

        return rows;
    }

    // One at a time, so that a large text is not held twice.
    private static IEnumerable<string> Lines(string text)
    {
        using var reader = new StringReader(text);
        while (reader.ReadLine() is { } line)
            yield return line;
    }

    private static void SplitFields(string text, char separator, string path, Action<int, string[]> add)
    {
        int line = 1;
        try
        {
            using SepReader reader = Sep.New(separator)
                .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
                .FromText(text);
            foreach (SepReader.Row row in reader)
            {
                add(line, row[..].ToStringsArray());
                line += 1 + row.Span.Count('\n');
            }
        }
        catch (NotSupportedException)
        {
            throw new InputException(
                new Location(path, line),
                "this row is over the limit of 16 million letters. Look for a quotation mark that is never closed."
            );
        }
    }

    // A stray quotation mark, such as an inch sign or a ditto, would swallow whole rows as one cell.
    private static string Unquote(string cell, char separator, int width, Location location)
    {
        bool hasBreak = cell.Contains('\n', StringComparison.Ordinal);
        cell = cell.Trim();
        bool quoted = cell is ['"', .., '"'];
        if (hasBreak && (!quoted || cell.AsSpan().Count(separator) >= Math.Max(1, width - 1)))
            throw new InputException(
                location,
                "a quotation mark (\") opens here and runs into the next rows. Close it or remove it."
            );
        return quoted ? cell[1..^1].Replace("\"\"", "\"", StringComparison.Ordinal).Trim() : cell;
    }

    [GeneratedRegex("^\"?sep=([,;\t|])\"?(?=\n)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SeparatorLine();

    // A line that starts with #, unless that is a spreadsheet's error or a heading of its own.
    [GeneratedRegex("^ *#(?!N/A|DIV/0!|REF!|VALUE!|NUM!|NAME\\?|NULL!|#*[,;]).*", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex("\"[^\"\n]*\"(?!\\S)|\\S+")]
    private static partial Regex Word();
}
