namespace Mse.Core;

/// <summary>The trimmed cells of one row that is not empty, and the line on which it starts.</summary>
internal readonly record struct TableRow(int Line, PackedCells Cells, bool StartsQuoted)
{
    public TableRow(int line, string[] cells, bool startsQuoted = false)
        : this(line, new PackedCells(cells), startsQuoted) { }

    public int Filled => Cells.Count(cell => cell.Length > 0);

    public string First => Cells.FirstOrDefault(cell => cell.Length > 0) ?? "";

    public static InputException TooManyCells(string path) =>
        new(
            new Location(path),
            Invariant(
                $"the table is over the limit of {Limits.TableCells:N0} cells. Remove unused rows and columns, or thin the draws."
            )
        );
}

/// <summary>Where a table's cells came from, which bears on how its numbers are read.</summary>
internal enum TableOrigin
{
    /// <summary>Commas or spaces between values: where the decimal mark is a comma, programs write neither.</summary>
    CommasOrSpaces,
    SemicolonsOrTabs,
    Workbook,
}

/// <summary>A table's headings, and rows that have a cell for each.</summary>
internal sealed record TableCells(string[] Headings, List<TableRow> Rows, TableOrigin Origin);
