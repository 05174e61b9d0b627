using System.Text.RegularExpressions;

namespace Mse.Core;

/// <summary>Tells a table's headings from the titles above them and the values below.</summary>
internal static partial class HeaderSearch
{
    private const int RowsSearched = 100;

    /// <summary>The place of the headings among the rows, or null if there are none.</summary>
    public static int? Find(List<TableRow> rows, TableOptions options)
    {
        if (options.HeaderRow is { } line)
            return rows.FindIndex(row => row.Line == line) is >= 0 and int stated ? stated : null;
        int[] widths = [.. rows.Take(RowsSearched).Where(HasValue).Select(row => row.Filled).Order()];
        if (widths.Length == 0)
            return rows.Count > 0 ? 0 : null;
        int usual = widths[widths.Length / 2];

        // Row names may have no heading, so headings can be one short.
        bool IsWide(int row) =>
            rows[row].Filled + (rows[row].Cells[0].Length == 0 ? 1 : 0) >= Math.Max(usual - 1, Math.Min(usual, 2));
        int[] above =
        [
            .. Enumerable
                .Range(0, Math.Clamp(rows.Count - 1, 0, RowsSearched))
                .TakeWhile(row => !IsValue(rows[row].First) || IsTitle(rows[row], usual)),
        ];
        int[] words = [.. above.Where(row => !HasValue(rows[row]) && HasValue(rows[row + 1]))];
        int[] wide = [.. words.Where(IsWide)];
        if (wide.Length > 0)
            return wide[^1] == above[^1] && above.Length < rows.Count - 1 ? wide[^1] : wide[0];

        // Headings may be numbers, such as the lengths of a size sample, after a first one that is a word.
        return above.Where(IsWide).Concat(words).Cast<int?>().FirstOrDefault();
    }

    public static bool HasValue(TableRow row) => row.Cells.Any(IsValue);

    /// <summary>Whether a cell looks like a number, a date or a missing value, and not like a name.</summary>
    public static bool IsValue(string cell) =>
        cell.Length > 0 && (Figure().IsMatch(cell) || NumberCells.IsMissingMark(cell) || MonthCells.NamesMonthAndYear(cell));

    // A year or a date alone above a wider table.
    private static bool IsTitle(TableRow row, int usual) => usual > 2 && row.Cells.Count == 1;

    [GeneratedRegex(@"^[-+]?[.,]?[0-9][-–+0-9.,'/: eETZMm]*$")]
    private static partial Regex Figure();
}
