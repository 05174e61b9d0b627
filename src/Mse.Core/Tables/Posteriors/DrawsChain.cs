namespace Mse.Core;

/// <summary>
/// One chain as its file holds it. A column is parsed when it is asked for, and has NaN where a value is missing.
/// </summary>
internal sealed record DrawsChain(
    string Format,
    string File,
    int Rows,
    IReadOnlyList<string> Names,
    Func<string, double[]> Column,
    Func<int, string, Location> Locate
)
{
    /// <summary>How many of the first rows are not draws from the posterior.</summary>
    public int Dropped { get; init; }

    /// <summary>What a column holds, if the file says that it is not numbers.</summary>
    public Func<string, string?> OtherContent { get; init; } = _ => null;

    /// <summary>A table whose headings may be renamed.</summary>
    public static DrawsChain FromTable(
        string format,
        string path,
        TableCells cells,
        TableOptions options,
        Converter<string, string> rename
    )
    {
        var table = new Table(path, cells with { Headings = Array.ConvertAll(cells.Headings, rename) }, options);
        return new DrawsChain(
            format,
            path,
            table.RowCount,
            table.Headings,
            name => table.NumbersWithGaps(name, Interval.Any),
            table.Locate
        )
        {
            OtherContent = name => !table.IsBlank(name) && table.Texts(name).All(IsWord) ? "text" : null,
        };
    }

    /// <summary>A binary file, which has no lines to point to.</summary>
    public static DrawsChain FromBinary(
        string format,
        string path,
        int rows,
        IReadOnlyList<string> names,
        Func<string, double[]> column
    ) => new(format, path, rows, names, column, (row, name) => new Location(path, 0, Invariant($"row {row + 1}, {name}")));

    private static bool IsWord(string cell) =>
        NumberCells.IsMissingMark(cell) || (!HeaderSearch.IsValue(cell) && !cell.StartsWith('#'));
}
