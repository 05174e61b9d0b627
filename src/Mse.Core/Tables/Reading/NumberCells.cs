using System.Collections.Frozen;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Mse.Core;

/// <summary>
/// Reads a table's numbers.
/// The decimal mark is the stated one, else the one that the column shows, else the one that the file shows.
/// </summary>
internal sealed partial class NumberCells(TableCells table, TableOptions options, string path)
{
    private static readonly FrozenSet<string> MissingMarks = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "",
        "NA",
        "N/A",
        "#N/A",
        "<NA>",
        "NaN",
        "null",
        "-",
        "–",
        "—",
        "."
    );

    private readonly double[] missingCodes = [.. options.Missing.Select(code => Parse(code, '.') ?? double.NaN)];
    private Marks? fileMarks;

    [Flags]
    private enum Marks
    {
        None = 0,
        Point = 1,
        Comma = 2,
    }

    public static bool IsMissingMark(string cell) => MissingMarks.Contains(cell);

    public bool IsMissing(string cell) => IsMissing(cell, Parse(cell, options.DecimalMark ?? '.'));

    /// <summary>A column in some of the table's rows, with NaN where a value is missing.</summary>
    public double[] Read(IReadOnlyList<TableRow> rows, int column, Interval allowed, bool mayHaveGaps)
    {
        char mark = options.DecimalMark ?? FindMark(column);
        return
        [
            .. rows.Select(row =>
            {
                string cell = row.Cells[column];
                double? value = Parse(cell, mark);
                if (IsMissing(cell, value))
                    return mayHaveGaps ? double.NaN : throw Error(row, column, $"the value is missing. Give {allowed}.");
                return value is { } number && allowed.Contains(number)
                    ? number
                    : throw Error(row, column, $"expected {allowed}, found '{cell}'. {Remedy(cell, mark, mayHaveGaps)}");
            }),
        ];
    }

    // Thousands may be set apart by the other mark, a space or an apostrophe, always in threes.
    private static double? Parse(string cell, char mark)
    {
        char other = mark == '.' ? ',' : '.';
        if (cell.AsSpan().ContainsAny(other, ' ', '\''))
        {
            Match grouped = Grouped().Match(cell);
            if (
                !grouped.Success
                || grouped.Groups["group"].Value[0] == mark
                || grouped.Groups["mark"].Value.Contains(other, StringComparison.Ordinal)
            )
                return null;
            cell = cell.Replace(grouped.Groups["group"].Value, "", StringComparison.Ordinal);
        }

        return double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : null;
    }

    // The mark that a cell proves, by being a number under that mark alone.
    private static Marks Proves(string cell) =>
        !cell.AsSpan().ContainsAny('.', ',')
            ? Marks.None
            : (Parse(cell, '.'), Parse(cell, ',')) switch
            {
                (not null, null) => Marks.Point,
                (null, not null) => Marks.Comma,
                _ => Marks.None,
            };

    // `missing: 0` would blank the true zeros of every other column.
    private static string Remedy(string cell, char mark, bool mayHaveGaps)
    {
        if (Parse(cell, mark) is null && Proves(cell) != Marks.None)
            return "Its decimal mark is not the one that 'decimal' states.";
        if (!mayHaveGaps)
            return "Correct it.";
        if (Parse(cell, mark) == 0)
            return "Correct it. If it stands for a missing value, leave the cell blank.";
        string code = cell.StartsWith('#') ? $"\"{cell}\"" : cell;
        return $"Correct it. If it stands for a missing value, leave the cell blank or set 'missing: {code}' beside 'file'.";
    }

    private bool IsMissing(string cell, double? value) =>
        IsMissingMark(cell)
        || options.Missing.Contains(cell)
        || (value is { } code && Array.Exists(missingCodes, missing => missing == code));

    private char FindMark(int column)
    {
        if (
            table.Origin != TableOrigin.SemicolonsOrTabs
            && !table.Rows.Exists(row => row.Cells[column].Contains(',', StringComparison.Ordinal))
            && (table.Origin == TableOrigin.Workbook || !FileMarks().HasFlag(Marks.Comma) || ColumnMarks(column) == Marks.Point)
        )
        {
            return '.';
        }

        Marks marks = ColumnMarks(column);
        if (marks == (Marks.Point | Marks.Comma))
        {
            TableRow comma = table.Rows.Find(row => Proves(row.Cells[column]) == Marks.Comma);
            TableRow point = table.Rows.Find(row => Proves(row.Cells[column]) == Marks.Point);
            throw Error(
                comma,
                column,
                Invariant($"'{comma.Cells[column]}' has a decimal comma, ")
                    + Invariant($"and '{point.Cells[column]}' on line {point.Line} a point. Use one mark.")
            );
        }

        int open = table.Rows.FindIndex(row =>
            Parse(row.Cells[column], '.') is { } point && Parse(row.Cells[column], ',') is { } comma && !point.Equals(comma)
        );
        if (open < 0)
            return marks == Marks.Comma ? ',' : '.';

        // A workbook's true numbers say nothing of how its text was typed.
        if (table.Origin == TableOrigin.Workbook)
            marks &= Marks.Comma;
        else if (marks == Marks.None)
            marks = FileMarks();
        string cell = table.Rows[open].Cells[column];
        return marks switch
        {
            Marks.Point => '.',
            Marks.Comma => ',',
            _ => throw Error(
                table.Rows[open],
                column,
                Invariant($"'{cell}' could be {Parse(cell, '.')} or {Parse(cell, ',')}. ")
                    + "Set 'decimal: point' for the first or 'decimal: comma' for the second, beside 'file'."
            ),
        };
    }

    private Marks ColumnMarks(int column) => table.Rows.Aggregate(Marks.None, (marks, row) => marks | Proves(row.Cells[column]));

    // A month such as 01.2019 is no evidence. Where commas or spaces separate values, a point needs none.
    private Marks FileMarks() =>
        fileMarks ??=
            table.Origin == TableOrigin.CommasOrSpaces && !table.Rows.Exists(row => row.Cells.HasComma)
                ? Marks.Point
                : Enumerable
                    .Range(0, table.Headings.Length)
                    .Where(column => table.Headings[column].ToUpperInvariant() is not ("MONTH" or "DATE"))
                    .Aggregate(Marks.None, (marks, column) => marks | ColumnMarks(column));

    private InputException Error(TableRow row, int column, string message) =>
        new(new Location(path, row.Line, table.Headings[column]), message);

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}(?<group>[., '])[0-9]{3}(\\k<group>[0-9]{3})*((?<mark>[.,])[0-9]*)?$")]
    private static partial Regex Grouped();
}
