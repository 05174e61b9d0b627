namespace Mse.Core;

/// <summary>A user's table: headings and rows of text, each row with its line. Every tabular input comes through here.</summary>
internal sealed class Table
{
    private readonly TableCells cells;
    private readonly TableOptions options;
    private readonly HeadingIndex index;
    private readonly NumberCells numbers;

    public Table(string file, TableCells cells, TableOptions options)
    {
        (File, this.cells, this.options) = (file, cells, options);
        index = new HeadingIndex(cells.Headings, file);
        numbers = new NumberCells(cells, options, file);
    }

    public string File { get; }

    public IReadOnlyList<string> Headings => cells.Headings;

    public int RowCount => cells.Rows.Count;

    /// <summary>Whether there is a column for <see cref="Months"/>.</summary>
    public bool IsMonthly => Has("month") || Has("date");

    /// <summary>Reads the table that a YAML value names: a path, or a map with `file` and reading options.</summary>
    public static Table Read(Node source)
    {
        Node file = source.IsMap ? source["file"] : source;
        TableOptions options = TableOptions.Read(source);
        return Parse(source.Context.Files.Read(file.FilePath(), file.Location), file.FilePath(), options);
    }

    public static Table Read(string path, InputFiles files, Location? namedAt = null) => Parse(files.Read(path, namedAt), path, TableOptions.None);

    public static Table Parse(byte[] bytes, string path, TableOptions options) => new(
        path, Workbook.Is(bytes)
            ? Workbook.Read(bytes, path, options)
            : DelimitedText.Read(TextFile.Decode(bytes, path, options.Encoding), path, options), options);

    public bool Has(string heading) => index.Has(heading);

    /// <summary>Where a cell stands, for an error about it.</summary>
    public Location Locate(int row, string heading) => new(File, cells.Rows[row].Line, heading);

    public string[] Texts(string heading, Location? namedAt = null)
    {
        int column = index.Find(heading, namedAt);
        return [.. cells.Rows.Select(row => row.Cells[column])];
    }

    /// <summary>A column in which every row has a number.</summary>
    public double[] Numbers(string heading, Interval allowed, Location? namedAt = null)
    {
        double[] values = NumbersWithGaps(heading, allowed, namedAt);
        int gap = Array.FindIndex(values, double.IsNaN);
        return gap < 0 ? values : throw new InputException(Locate(gap, heading), $"the value is missing. Give {allowed}.");
    }

    /// <summary>A column with NaN where a value is missing.</summary>
    public double[] NumbersWithGaps(string heading, Interval allowed, Location? namedAt = null) => numbers.Read(index.Find(heading, namedAt), allowed);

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
                throw new InputException(
                    Locate(row, "year"), Invariant($"expected {years[row - 1] + 1}, found {years[row]}. Give a row for every year, oldest first."));
        }

        return years;
    }

    /// <summary>Each row's month, from a `month` or `date` column, or from `year` with the month's number or name.</summary>
    public Month[] Months()
    {
        string heading = Has("date") && !(Has("month") && Has("year")) ? "date" : "month";
        string[] texts = Texts(heading);
        if (Has("year") && MonthCells.NumberOf(texts[0]) > 0)
        {
            return [.. Integers("year", 1, 9999).Select((year, row) => MonthCells.NumberOf(texts[row]) is > 0 and int number
                ? new Month(year, number)
                : throw new InputException(Locate(row, heading), $"expected a month's name like the rows above, found '{texts[row]}'."))];
        }

        if (Has("year") && texts[0].Length < 6) return [.. Integers("year", 1, 9999).Zip(Integers(heading, 1, 12), (year, number) => new Month(year, number))];
        Month[] months = MonthCells.Read(texts, options.DayFirst, row => Locate(row, heading));
        int clash = Has("year") ? Integers("year", 1, 9999).Zip(months).ToList().FindIndex(row => row.First != row.Second.Year) : -1;
        return clash < 0
            ? months
            : throw new InputException(Locate(clash, "year"), $"this is not the year of '{texts[clash]}'. Correct one, or rename the 'year' column.");
    }
}
