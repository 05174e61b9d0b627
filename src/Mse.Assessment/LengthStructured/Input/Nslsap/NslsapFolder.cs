namespace Mse.Assessment;

/// <summary>A folder of NSLSAP's input files, and what its control file says of their sizes.</summary>
internal sealed class NslsapFolder
{
    /// <summary>The most fleets, surveys or blocks of one kind.</summary>
    public const int MostSources = 1000;

    /// <summary>The sd that NSLSAP takes where one is zero or less.</summary>
    public static readonly double VagueSd = Math.Sqrt(9.21044);

    private readonly InputFiles files;
    private readonly Location namedAt;
    private readonly string folder;
    private readonly IReadOnlyList<string> paths;

    public NslsapFolder(string folder, InputFiles files, Location namedAt)
    {
        this.folder = folder;
        this.files = files;
        this.namedAt = namedAt;
        paths = files.List(folder, namedAt);
        NslsapTokens control = Open(999, "Control");
        Steps = control.Integer("the time steps in a year", 1, 12);
        DataYears = control.Integer("the number of years", 2, Limits.Years);
        Seasons = control.Integer("the number of seasons", Steps, Steps == 1 ? 12 : Steps);
        int[] months = control.Integers(Seasons, "the months in each season", 1, 12);
        if (Steps > 1 && months.Sum() != 12)
            throw control.Error("the months of the seasons must add up to 12.");
        StepMonths = Steps == 1 ? [12] : months;
        FirstDataYear = control.Integer("the first year of data", 1, 9999 - Limits.Years);
        FirstYear = control.Integer("the first year to fit", FirstDataYear, LastDataYear - 1);
        LastYear = control.Integer("the last year to fit", FirstYear + 1, LastDataYear);
        Constants = control.Integer("whether to include likelihood constants", 0, 1) == 1;
        Cohort = control.Integer("the cohort to track", -9999, 9999);
        control.End();
        Note(
            FirstYear > FirstDataYear,
            "The fit starts after the first year of data. NSLSAP then reads the wrong years' inputs; Mse reads the right ones."
        );
    }

    public int Steps { get; }

    /// <summary>The length of the lists by season, which an annual model also has.</summary>
    public int Seasons { get; }

    public int[] StepMonths { get; }

    public int DataYears { get; }

    public int FirstDataYear { get; }

    public int LastDataYear => FirstDataYear + DataYears - 1;

    public int FirstYear { get; }

    public int LastYear { get; }

    /// <summary>The fitted years among the years of data.</summary>
    public Range Fitted => (FirstYear - FirstDataYear)..(LastYear - FirstDataYear + 1);

    public bool Constants { get; }

    public int Cohort { get; }

    public List<string> Notes { get; } = [];

    private string Mode => Steps == 1 ? "Year" : "Season";

    public void Note(bool applies, string note)
    {
        if (applies && !Notes.Contains(note))
            Notes.Add(note);
    }

    /// <summary>Opens the annual or the seasonal version of a file. Each stem is a spelling that is in use.</summary>
    public NslsapTokens OpenForMode(params string[] stems) =>
        Open(-22122, [.. stems.Select(stem => stem + Mode), .. stems.Select(stem => $"{Mode}/{stem.TrimEnd('_')}")]);

    /// <summary>
    /// Opens the file with one of these names in any letter case, as near the top of the folder as it is found.
    /// </summary>
    public NslsapTokens Open(int checkNumber, params string[] names)
    {
        string[] found =
        [
            .. paths
                .Where(path => names.Any(name => path.EndsWith($"/{name}.dat", StringComparison.OrdinalIgnoreCase)))
                .GroupBy(path => path.Count(letter => letter == '/'))
                .MinBy(depth => depth.Key)
                ?? Enumerable.Empty<string>(),
        ];
        if (found.Length == 0)
        {
            throw new InputException(
                namedAt,
                $"there is no file {names[0]}.DAT in '{folder}' or below it. "
                    + "Name the folder that holds all of NSLSAP's input files."
            );
        }

        byte[] bytes = files.Read(found[0], namedAt);
        return found.FirstOrDefault(other => !files.Read(other, namedAt).AsSpan().SequenceEqual(bytes)) is { } rival
            ? throw new InputException(
                namedAt,
                $"'{found[0]}' and '{rival}' differ, and either could be meant. Remove or rename one."
            )
            : new NslsapTokens(found[0], bytes, checkNumber);
    }

    /// <summary>Reads a row for each year of data.</summary>
    public T[] Rows<T>(NslsapTokens file, string what, bool labelled, Func<string, T> read) =>
        NslsapTokens.Repeat(DataYears, year =>
        {
            string row = Invariant($"{what} of {FirstDataYear + year}");
            return file.Item(row, () =>
            {
                if (labelled)
                    file.Next($"the year that starts {row}", Interval.Any);
                return read(row);
            });
        });

    /// <summary>Reads a row of block numbers for each year. A number need not name a block unless some data use it.</summary>
    public NslsapBlock[][] Blocks(NslsapTokens file, string what, int columns, int count) =>
        Rows(file, what, labelled: true, row =>
            NslsapTokens.Repeat(columns, _ => new NslsapBlock(file.NextInteger(row, -9999, Math.Max(1, count)), count, file.Here))
        );
}

/// <summary>A cell of a table of time blocks.</summary>
internal readonly record struct NslsapBlock(int Number, int Count, Location Location)
{
    public static string NameOf(string stem, int place) => Invariant($"{stem}_{place + 1}");

    public string Name(string stem) =>
        Number >= 1 && Number <= Count
            ? NameOf(stem, Number - 1)
            : throw new InputException(
                Location,
                Invariant($"data use block {Number} of this row, and there are {Count} blocks. Correct the block or the count.")
            );
}
