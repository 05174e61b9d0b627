namespace Mse.Core;

/// <summary>Posterior draws: a row a draw, a column a quantity. Elements of a vector are named like `ssb[1984]`.</summary>
internal sealed class Draws
{
    private readonly Func<string, double[]> column;
    private readonly Func<int, string, Location> locate;

    private Draws(string file, int count, IReadOnlyList<string> names, Func<string, double[]> column, Func<int, string, Location> locate) =>
        (File, Count, Names, this.column, this.locate) = (file, count, names, column, locate);

    public string File { get; }

    public int Count { get; }

    public IReadOnlyList<string> Names { get; }

    /// <summary>Reads the draws that a YAML value names: a path, or a map with `file` and reading options.</summary>
    public static Draws Read(Node source)
    {
        Node file = source.IsMap ? source["file"] : source;
        string path = file.FilePath();
        byte[] bytes = source.Context.Files.Read(path, file.Location);
        if (!bytes.AsSpan().StartsWith("PAR1"u8))
        {
            Table table = Table.Read(source);
            return new Draws(path, table.RowCount, table.Headings, name => table.NumbersWithGaps(name, Interval.Any), table.Locate);
        }

        Frame frame = ParquetFile.Read(bytes, path);
        if (frame.RowCount == 0) throw file.Error($"'{path}' has no rows.");
        string[] numeric = [.. frame.Columns.Keys.Where(name => frame.Columns[name] is not string[])];
        return new Draws(
            path,
            frame.RowCount,
            numeric,
            name => frame.Columns[name] as double[] ?? Array.ConvertAll(frame.Integers(name), value => (double)value),
            (row, name) => new Location(path, 0, Invariant($"row {row + 1}, {name}")));
    }

    /// <summary>Reads one entry of a column map, which is a column's name.</summary>
    public double[] Column(Node mapping, Interval allowed) => Column(mapping.Text(), allowed, mapping.Location);

    public double[] Column(string name, Interval allowed, Location namedAt)
    {
        if (!Names.Contains(name)) throw new InputException(namedAt, $"'{File}' has no column '{name}'. {Spelling.Suggest(name, Names)}");
        double[] values = column(name);
        int bad = Array.FindIndex(values, value => !allowed.Contains(value));
        return bad < 0 ? values : throw new InputException(locate(bad, name), Invariant($"expected {allowed}, found {values[bad]}. Correct this draw or remove its row."));
    }
}
