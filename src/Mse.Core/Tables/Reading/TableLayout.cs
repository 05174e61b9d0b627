using System.Text.RegularExpressions;

namespace Mse.Core;

/// <summary>
/// Turns rows into a rectangle under its headings, without titles, row names and footnotes. It refuses what could be misread.
/// </summary>
internal static partial class TableLayout
{
    /// <summary>The separator is a zero for a workbook or a single column.</summary>
    public static TableCells Arrange(List<TableRow> rows, TableOrigin origin, char separator, string path, TableOptions options)
    {
        if (rows.Count < 2)
            throw new InputException(
                new Location(path),
                $"the table {(rows.Count == 0 ? "is empty" : "has one row")}. "
                    + "It needs a row of headings and at least one row of values."
            );
        int header = HeaderSearch.Find(rows, options)
            ?? throw new InputException(
                new Location(path, options.HeaderRow ?? rows[0].Line),
                "no headings were found above the values. "
                    + "Add a row of column names (not behind a #), or give its line beside 'file', as in 'header_row: 3'."
            );
        if (options.HeaderRow is null && header > 0)
            RefuseTwoHeaders(rows[header - 1], rows[header], path);
        string[] headings = [.. rows[header].Cells.Select(heading => Spaces().Replace(heading, " "))];
        List<TableRow> body = Body(rows, header, path);
        if (HasUnnamedRowNames(body, headings.Length, separator))
            headings = ["", .. headings];
        CheckWidths(body, headings, separator, path);

        int[] named = [.. Enumerable.Range(0, headings.Length).Where(column => headings[column].Length > 0)];
        if (named.Length < body.Max(row => row.Cells.Count))
            body = body.ConvertAll(row => new TableRow(row.Line, Array.ConvertAll(named, column => row.Cells[column])))
                .FindAll(row => row.First.Length > 0);
        return body.Count > 0
            ? new TableCells(Array.ConvertAll(named, column => headings[column]), body, origin)
            : throw new InputException(
                new Location(path, rows[header].Line),
                "there are no values under these headings. Add at least one row."
            );
    }

    private static void RefuseTwoHeaders(TableRow upper, TableRow lower, string path)
    {
        if (
            upper.Line + 1 == lower.Line
            && upper.Cells.Count == lower.Cells.Count
            && upper.Filled >= Math.Max(2, lower.Filled)
            && !HeaderSearch.HasValue(upper)
        )
        {
            throw new InputException(
                new Location(path, upper.Line),
                Invariant($"lines {upper.Line} and {lower.Line} could both be the headings. Remove a row of units or groups, ")
                    + Invariant($"or set 'header_row: {upper.Line}' or 'header_row: {lower.Line}' beside 'file'.")
            );
        }
    }

    // Leaves out a row of units under the headings, and notes that an empty row sets apart from the values.
    private static List<TableRow> Body(List<TableRow> rows, int header, string path)
    {
        int first = header + 1;
        int end = rows.Count;
        if (first < end && IsUnits(rows[first]) && rows.Skip(first + 1).Any(HeaderSearch.HasValue))
            first++;
        int notes = rows.FindLastIndex(row => HeaderSearch.HasValue(row) || row.Filled > 1) + 1;
        if (notes > first && notes < end && rows[header].Filled > 1 && rows[notes].Line > rows[notes - 1].Line + 1)
            end = notes;
        if (first >= end)
            throw new InputException(
                new Location(path, rows[header].Line),
                "there are no values under these headings. Add at least one row."
            );
        return Summary().IsMatch(rows[end - 1].First)
            ? throw new InputException(
                new Location(path, rows[end - 1].Line),
                $"this row ('{rows[end - 1].First}') sums up the others and is not data. Remove it, or start it with #."
            )
            : rows[first..end];
    }

    // Words and dashes, with no figure among them. A row of NA is data.
    private static bool IsUnits(TableRow row) =>
        row.Cells.All(cell => cell is "-" || (cell is not [>= '0' and <= '9', ..] && !HeaderSearch.IsValue(cell)));

    // R's write.table gives row names no heading. An unquoted decimal comma looks the same, so commas need the quotes as proof.
    private static bool HasUnnamedRowNames(List<TableRow> body, int headings, char separator) =>
        body.TrueForAll(row => row.Cells.Count == headings + 1)
        && body.Exists(row => row.Cells[^1].Length > 0)
        && (
            body.TrueForAll(row => row.StartsQuoted && IsRowName(row.Cells[0], separator))
            || (separator != ',' && body.Select((row, index) => row.Cells[0] == Invariant($"{index + 1}")).All(counts => counts))
        );

    private static bool IsRowName(string cell, char separator) => separator != ',' || cell.All(char.IsAsciiDigit);

    private static void CheckWidths(List<TableRow> body, string[] headings, char separator, string path)
    {
        int needed = Array.FindLastIndex(headings, heading => heading.Length > 0) + 1;
        int first = Array.FindIndex(headings, heading => heading.Length > 0);
        bool even = body.TrueForAll(row => row.Cells.Count == body[0].Cells.Count);
        foreach (TableRow row in body)
        {
            int width = row.Cells.Count;
            bool padded =
                width > needed && (width == headings.Length || (even && row.Cells.Skip(needed).All(cell => cell.Length == 0)));
            if (width != needed && !padded)
                throw new InputException(
                    new Location(path, row.Line),
                    Invariant($"this row has {width} values for {needed} headings. {Remedy(width > needed, separator)}")
                );
            for (int column = first; column < Math.Min(width, headings.Length); column++)
            {
                if (headings[column].Length == 0 && HeaderSearch.IsValue(row.Cells[column]))
                    throw new InputException(
                        new Location(path, row.Line),
                        Invariant($"'{row.Cells[column]}' stands in column {column + 1}, ")
                            + "which has no heading. Name the column or clear it."
                    );
            }
        }
    }

    private static string Remedy(bool tooMany, char separator) =>
        (tooMany, separator) switch
        {
            (true, ',') => "A comma inside a number splits it: write decimals with a point, "
                + "put such numbers in quotes, or save with semicolons.",
            (true, _) => "Give every column a heading, put a value that holds the separator in quotes, "
                + "or set 'separator' or 'header_row' beside 'file'.",
            (false, ' ') =>
                "With spaces between values, write NA where one is missing, and put a heading of several words in quotes.",
            _ => "Complete the row, or start a note with #. "
                + "If the wrong headings were taken, set 'header_row' or 'separator' beside 'file'.",
        };

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex("^((grand )?totals?|sum|mean|average|median):?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Summary();
}
