namespace Mse.Core;

/// <summary>A user's table: headings and rows of text, each row with its line. Every tabular input comes through here.</summary>
internal sealed class Table
{
    private const string Year = "year";

    private readonly TableCells cells;
    private readonly TableOptions options;
    private readonly HeadingIndex index;
    private readonly NumberCells numbers;

    public Table(string file, TableCells cells, TableOptions options)
        : this(file, cells, options, new NumberCells(cells, options, file)) { }

    private Table(string file, TableCells cells, TableOptions options, NumberCells numbers)
    {
        File = file;
        this.cells = cells;
        this.options = options;
        this.numbers = numbers;
        index = new HeadingIndex(cells.Headings, file);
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
        return options.Explaining(() =>
            Parse(source.Context.Files.Read(file.FilePath(), file.Location), file.FilePath(), options)
        );
    }

    public static Table Read(string path, InputFiles files, Location? namedAt = null) =>
        Parse(files.Read(path, namedAt), path, TableOptions.None);

    public static Table Parse(byte[] bytes, string path, TableOptions options) =>
        new(
            path,
            Workbook.Is(bytes)
                ? Workbook.Read(bytes, path, options)
                : DelimitedText.Read(TextFile.Decode(bytes, path, options.Encoding), path, options),
            options
        );

    public bool Has(string heading) => index.Has(heading);

    /// <summary>Where a cell stands, for an error about it.</summary>
    public Location Locate(int row, string heading) => new(File, cells.Rows[row].Line, heading);

    public string[] Texts(string heading, Location? namedAt = null)
    {
        int column = index.Find(heading, namedAt);
        return [.. cells.Rows.Select(row => row.Cells[column])];
    }

    /// <summary>Whether every cell of a column is missing.</summary>
    public bool IsBlank(string heading, Location? namedAt = null) => Texts(heading, namedAt).All(numbers.IsMissing);

    /// <summary>A column in which every row has a number.</summary>
    public double[] Numbers(string heading, Interval allowed, Location? namedAt = null) =>
        options.Explaining(() => numbers.Read(cells.Rows, index.Find(heading, namedAt), allowed, mayHaveGaps: false));

    /// <summary>A column with NaN where a value is missing.</summary>
    public double[] NumbersWithGaps(string heading, Interval allowed, Location? namedAt = null) =>
        options.Explaining(() => numbers.Read(cells.Rows, index.Find(heading, namedAt), allowed, mayHaveGaps: true));

    public int[] Integers(string heading, int min, int max, Location? namedAt = null) =>
        [
            .. Numbers(heading, new Interval(min, max), namedAt)
                .Select(
                    (value, row) =>
                        double.IsInteger(value)
                            ? (int)value
                            : throw new InputException(
                                Locate(row, heading),
                                Invariant($"expected a whole number, found {value}.")
                            )
                ),
        ];

    /// <summary>The same table with only some rows, in the order given. Nothing in the others is judged.</summary>
    public Table Only(IEnumerable<int> rows) =>
        new(File, cells with { Rows = [.. rows.Select(row => cells.Rows[row])] }, options, numbers);

    /// <summary>The rows of the years that are wanted.</summary>
    public Table InYears(Func<int, bool> wanted) =>
        Only(RowYears().Index().Where(row => wanted(row.Item)).Select(row => row.Index));

    /// <summary>
    /// The table as if it had no other years, whose rows then say nothing of its decimal mark either.
    /// One with no years stays whole.
    /// </summary>
    public Table Between(int firstYear, int lastYear) =>
        Has(Year) ? new Table(File, InYears(year => year >= firstYear && year <= lastYear).cells, options) : this;

    /// <summary>The `year` column. A fishing year such as 2000/01 counts as its first.</summary>
    public int[] RowYears()
    {
        int?[] fishing = Array.ConvertAll(Texts(Year), YearCells.FishingYear);
        var plain = new Queue<int>(
            Only(Enumerable.Range(0, RowCount).Where(row => fishing[row] is null)).Integers(Year, 1, 9999)
        );
        return Array.ConvertAll(fishing, year => year ?? plain.Dequeue());
    }

    /// <summary>The same, in a table whose rows also have a month.</summary>
    public int[] CalendarYears() =>
        Array.FindIndex(Texts(Year), cell => YearCells.FishingYear(cell) is not null) is >= 0 and int row
            ? throw new InputException(
                Locate(row, Year),
                "a fishing year does not say in which of its two years a month falls. Give the calendar year."
            )
            : Integers(Year, 1, 9999);

    /// <summary>The `year` column, in which no year comes twice.</summary>
    public int[] Years()
    {
        int[] years = RowYears();
        HashSet<int> seen = [];
        int repeat = Array.FindIndex(years, year => !seen.Add(year));
        return repeat < 0
            ? years
            : throw new InputException(Locate(repeat, Year), Invariant($"{years[repeat]} comes twice. Keep one row a year."));
    }

    /// <summary>The rows from the oldest year to the newest, which must leave no year out.</summary>
    public Table YearByYear()
    {
        int[] years = Years();
        if (years.Length > Limits.Years)
            throw new InputException(
                new Location(File),
                Invariant($"the table has more years than the limit of {Limits.Years}.")
            );
        int[] rows = [.. Enumerable.Range(0, RowCount).OrderBy(row => years[row])];
        foreach ((int earlier, int later) in rows.Zip(rows.Skip(1)).Where(pair => years[pair.Second] > years[pair.First] + 1))
            throw new InputException(
                Locate(later, Year),
                Invariant($"there is no row for {years[earlier] + 1}. Give a row for every year.")
            );
        return Only(rows);
    }

    /// <summary>Each row's month, from a `month` or `date` column, or from `year` with the month's number or name.</summary>
    public Month[] Months()
    {
        string heading = Has("date") && !(Has("month") && Has("year")) ? "date" : "month";
        string[] texts = Texts(heading);
        if (Has("year") && MonthCells.NumberOf(texts[0]) > 0)
        {
            return
            [
                .. CalendarYears()
                    .Select(
                        (year, row) =>
                            MonthCells.NumberOf(texts[row]) is > 0 and int number
                                ? new Month(year, number)
                                : throw new InputException(
                                    Locate(row, heading),
                                    $"expected a month's name like the rows above, found '{texts[row]}'."
                                )
                    ),
            ];
        }

        if (Has("year") && texts[0].Length < 6)
            return [.. CalendarYears().Zip(Integers(heading, 1, 12), (year, number) => new Month(year, number))];
        Month[] months = options.Explaining(() => MonthCells.Read(texts, options.DayFirst, row => Locate(row, heading)));
        int clash = Has("year") ? CalendarYears().Zip(months).ToList().FindIndex(row => row.First != row.Second.Year) : -1;
        return clash < 0
            ? months
            : throw new InputException(
                Locate(clash, "year"),
                $"this is not the year of '{texts[clash]}'. Correct one, or rename the 'year' column."
            );
    }
}
