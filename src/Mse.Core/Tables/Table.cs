using System.Globalization;
using nietras.SeparatedValues;

namespace Mse.Core;

/// <summary>A user's table: headings and rows of text, each row with its line. Every tabular input comes through here.</summary>
internal sealed class Table
{
    private readonly List<(int Line, string[] Cells)> rows;

    private Table(string file, IReadOnlyList<string> headings, List<(int Line, string[] Cells)> rows) =>
        (File, Headings, this.rows) = (file, headings, rows);

    public string File { get; }

    public IReadOnlyList<string> Headings { get; }

    public int RowCount => rows.Count;

    /// <summary>Reads the table that a YAML value names: a path, or a map with `file` and reading options.</summary>
    public static Table Read(Node source)
    {
        Node file = source.IsMap ? source["file"] : source;
        return Read(file.FilePath(), source.Context.Files, file.Location);
    }

    public static Table Read(string path, InputFiles files, Location? namedAt = null)
    {
        using SepReader reader = Sep.New(',').Reader(options => options with { HasHeader = false, Unescape = true, DisableColCountCheck = true, Trim = SepTrim.All })
            .FromText(TextFile.Decode(files.Read(path, namedAt)));
        List<(int Line, string[] Cells)> rows = [];
        foreach (SepReader.Row row in reader) rows.Add((row.LineNumberFrom, row[..].ToStringsArray()));
        if (rows.Count < 2) throw new InputException(new Location(path), "the table needs a row of headings and at least one row of values.");
        foreach ((int line, string[] cells) in rows)
        {
            if (cells.Length != rows[0].Cells.Length)
                throw new InputException(new Location(path, line), Invariant($"this row has {cells.Length} values for {rows[0].Cells.Length} headings."));
        }

        return new Table(path, rows[0].Cells, rows[1..]);
    }

    public bool Has(string heading) => Find(heading) >= 0;

    /// <summary>Where a cell stands, for an error about it.</summary>
    public Location Locate(int row, string heading) => new(File, rows[row].Line, heading);

    public string[] Texts(string heading, Location? namedAt = null)
    {
        int column = Find(heading);
        if (column < 0) throw new InputException(namedAt ?? new Location(File), $"'{File}' has no column '{heading}'. {Spelling.Suggest(heading, Headings)}");
        return [.. rows.Select(row => row.Cells[column])];
    }

    /// <summary>A column in which every row has a number.</summary>
    public double[] Numbers(string heading, Interval allowed, Location? namedAt = null)
    {
        double[] values = NumbersWithGaps(heading, allowed, namedAt);
        int gap = Array.FindIndex(values, double.IsNaN);
        return gap < 0 ? values : throw new InputException(Locate(gap, heading), $"the value is missing. Give {allowed}.");
    }

    /// <summary>A column with NaN where a value is missing.</summary>
    public double[] NumbersWithGaps(string heading, Interval allowed, Location? namedAt = null) =>
        [.. Texts(heading, namedAt).Select((cell, row) =>
            cell is "" or "NA" or "-" ? double.NaN
            : double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && allowed.Contains(value) ? value
            : throw new InputException(Locate(row, heading), $"expected {allowed}, found '{cell}'. Leave the cell blank if the value is missing."))];

    public int[] Integers(string heading, int min, int max, Location? namedAt = null) =>
        [.. Numbers(heading, new Interval(min, max), namedAt).Select((value, row) =>
            double.IsInteger(value) ? (int)value : throw new InputException(Locate(row, heading), Invariant($"expected a whole number, found {value}.")))];

    /// <summary>The `year` column, in which no year comes twice.</summary>
    public int[] Years()
    {
        int[] years = Integers("year", 1, 9999);
        HashSet<int> seen = [];
        int repeat = Array.FindIndex(years, year => !seen.Add(year));
        return repeat < 0 ? years : throw new InputException(Locate(repeat, "year"), Invariant($"{years[repeat]} comes twice. Keep one row a year."));
    }

    /// <summary>The `year` column, in which each year follows the last.</summary>
    public int[] ConsecutiveYears()
    {
        int[] years = Years();
        if (years.Length > Limits.Years) throw new InputException(new Location(File), Invariant($"the table has more years than the limit of {Limits.Years}."));
        for (int row = 1; row < years.Length; row++)
        {
            if (years[row] != years[row - 1] + 1)
                throw new InputException(Locate(row, "year"), Invariant($"expected {years[row - 1] + 1}, found {years[row]}. Give a row for every year, oldest first."));
        }

        return years;
    }

    /// <summary>Each row's month, from a `month` column alone or with a `year` column.</summary>
    public Month[] Months() =>
        Has("year")
            ? [.. Integers("year", 1, 9999).Zip(Integers("month", 1, 12), (year, number) => new Month(year, number))]
            : [.. Texts("month").Select((cell, row) =>
                Month.TryParse(cell, out Month month) ? month : throw new InputException(Locate(row, "month"), $"expected a month such as 2019-01, found '{cell}'."))];

    private int Find(string heading)
    {
        List<string> all = [.. Headings];
        int exact = all.IndexOf(heading);
        return exact >= 0 ? exact : all.FindIndex(other => other.Equals(heading, StringComparison.OrdinalIgnoreCase));
    }
}
