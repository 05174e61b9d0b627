namespace Mse.Assessment;

/// <summary>Reads the tidy tables: `data`, with a row for each year and age, and `indices`, with a row for each year.</summary>
internal sealed class AgeTables
{
    public const string FBeforeSpawning = "f_before_spawning";
    public const string MBeforeSpawning = "m_before_spawning";
    public const string LandedShare = "landed_share";

    private readonly Node source;
    private readonly Table table;
    private readonly int firstYear;
    private readonly int firstAge;
    private readonly HashSet<string> used = new(["year", "age", ""], StringComparer.OrdinalIgnoreCase);
    private readonly List<string> notes = [];

    // [year][age]
    private readonly int[][] rows;

    private AgeTables(Node source)
    {
        this.source = source;
        table = Table.Read(source);
        int[] years = table.RowYears();
        int[] ages = table.Integers("age", 0, Limits.Bins, source.Location);
        firstYear = years.Min();
        firstAge = ages.Min();
        if (years.Max() - firstYear >= Limits.Years || ages.Max() - firstAge is < 1 or >= AgeReader.MostAges)
            throw source.Error(Invariant($"the model takes 2 to {AgeReader.MostAges} ages, and at most {Limits.Years} years."));
        rows =
        [
            .. Enumerable
                .Range(firstYear, years.Max() - firstYear + 1)
                .Select(_ => Enumerable.Repeat(-1, ages.Max() - firstAge + 1).ToArray()),
        ];
        for (int row = 0; row < years.Length; row++)
        {
            ref int place = ref rows[years[row] - firstYear][ages[row] - firstAge];
            if (place >= 0)
                throw new InputException(
                    table.Locate(row, "age"),
                    Invariant($"age {ages[row]} comes twice in {years[row]}. Keep one row.")
                );
            place = row;
        }

        for (int year = 0; year < rows.Length; year++)
        {
            if (Array.IndexOf(rows[year], -1) is >= 0 and int age)
                throw new InputException(
                    new Location(table.File),
                    Invariant($"there is no row for age {firstAge + age} in {firstYear + year}. Give every age in every year.")
                );
        }
    }

    public static AgeData Read(Node root) => new AgeTables(root["data"]).ReadModel(root);

    private AgeData ReadModel(Node root)
    {
        AgeData model = AgeForm.Read(root, firstAge, rows[0].Length);
        AgeSeries catches = model.Series[0] with
        {
            Samples = Samples(AgeSeries.CatchName, Column(AgeSeries.CatchName, Interval.NonNegative)),
        };
        model = model with { FirstYear = firstYear, Series = [catches] };
        AgeSeries[] surveys = [.. root["surveys"].Entries().Select(entry => ReadSurvey(entry.Name, entry.Value, model, root))];
        double[][] m = Known("m_per_year", new Interval(0, 10));
        double[][] maturity = Known("maturity", Interval.Share);
        double[][] stockWeight = Known("stock_weight", Interval.NonNegative);
        AgeSeries[] weighed = [catches, .. surveys.Where(survey => survey.Measures == AgeIndex.ExploitableBiomass)];
        double[][] catchWeight = Known("catch_weight", Interval.NonNegative, year =>
            weighed.Any(series => series.Samples[year] is not null)
        );
        double[][] Optional(string name, double usual, Func<int, bool>? isNeeded = null) =>
            table.Has(name)
                ? Known(name, Interval.Share, isNeeded)
                : [.. rows.Select(year => Array.ConvertAll(year, _ => usual))];
        double[][] fBefore = Optional(FBeforeSpawning, 0);
        double[][] mBefore = Optional(MBeforeSpawning, 0);
        double[][] landed = Optional(LandedShare, 1, year => catches.Samples[year] is not null);
        if (root.Optional("indices") is not null && surveys.All(survey => survey.IsAtAge))
            notes.Add("Nothing reads the table 'indices', as no survey measures biomass.");
        string[] unread = [.. table.Headings.Where(heading => !used.Contains(heading))];
        if (unread.Length > 0)
            notes.Add(
                $"Nothing reads the column {Words.Listed(unread)} of {Path.GetFileName(table.File)}. {Spelling.Suggest(unread[0], [FBeforeSpawning, MBeforeSpawning, LandedShare])}".Trim()
            );
        return model with
        {
            Years =
            [
                .. rows.Select(
                    (_, year) =>
                        new AgeYear(
                            m[year],
                            maturity[year],
                            stockWeight[year],
                            catchWeight[year],
                            fBefore[year],
                            mBefore[year],
                            landed[year]
                        )
                ),
            ],
            Series = [catches, .. surveys],
            CatchMultipliers = ReadMultipliers(root.Block("catch").Block("multipliers"), model),
            Notes = notes,
        };
    }

    // A year's entry is `estimate`, for one multiplier of its own, or a list of groups by age.
    private static Dictionary<int, string?[]> ReadMultipliers(Node block, AgeData model)
    {
        Dictionary<int, string?[]> multipliers = [];
        foreach ((string name, Node groups) in block.Entries())
        {
            int year = new Node(groups.Context, groups.Location, name).Integer(
                model.FirstYear,
                model.FirstYear + model.FishedYears - 1
            );
            if (groups.IsNumber)
                throw groups.Error(
                    $"write 'estimate' here. To fix it, add 'parameters: {{\"catch_multiplier[{name}]\": {groups.Text()}}}'."
                );
            multipliers[year] = AgeForm.Groups(groups.Is("estimate") ? null : groups, name, model.Ages, _ => 0, mayLack: true);
        }

        return multipliers;
    }

    private AgeSeries ReadSurvey(string name, Node block, AgeData model, Node root)
    {
        AgeForm.RequireName(name, block);
        AgeIndex measures = AgeForm.Measures(block);
        bool isTimed = measures is AgeIndex.Numbers or AgeIndex.Biomass;
        double time = (isTimed ? block["time"] : block.Optional("time"))?.Number(Interval.Share) ?? 0.5;
        double[][] values =
            measures == AgeIndex.Numbers ? Column(name, Interval.NonNegative, block) : Index(name, root["indices"], block);
        int[] seen = [.. Enumerable.Range(0, values[0].Length).Where(age => values.Any(year => year[age] >= 0))];
        if (!values.Any(year => year.Any(value => value > 0)))
            throw block.Error($"'{name}' has no value above zero. Fill it in, or remove this survey.");
        Range ages =
            measures == AgeIndex.Numbers && block.Optional("ages") is { } stated
                ? AgeForm.Ages(stated, firstAge, model.Ages)
                : seen[0]..(seen[^1] + 1);
        return AgeForm.Survey(name, block, model, ages) with
        {
            Time = time,
            Samples = Samples(name, Array.ConvertAll(values, year => year[ages])),
        };
    }

    private double[][] Index(string name, Node file, Node survey)
    {
        Table indices = Table.Read(file);
        double[] values = indices.NumbersWithGaps(name, Interval.NonNegative, survey.Location);
        double[][] byYear = [.. rows.Select(_ => new[] { double.NaN })];
        foreach ((int row, int year) in indices.Years().Index().Where(row => !double.IsNaN(values[row.Index])))
        {
            if (year < firstYear || year >= firstYear + rows.Length)
                throw new InputException(
                    indices.Locate(row, name),
                    Invariant(
                        $"'data' has no rows for {year}. Add that year's weights, M and maturity there, or remove this value."
                    )
                );
            byYear[year - firstYear][0] = values[row];
        }

        return byYear;
    }

    private AgeSample?[] Samples(string name, double[][] values)
    {
        notes.AddRange(AgeReader.NoteOfZeros(name, values));
        return Array.ConvertAll(values, year => AgeSample.Of(year));
    }

    private double[][] Column(string name, Interval allowed, Node? namedAt = null)
    {
        used.Add(name);
        double[] values = table.NumbersWithGaps(name, allowed, (namedAt ?? source).Location);
        return Array.ConvertAll(rows, year => Array.ConvertAll(year, row => values[row]));
    }

    // A column with no gaps in the years that need it, by default all.
    private double[][] Known(string name, Interval allowed, Func<int, bool>? isNeeded = null)
    {
        double[][] values = Column(name, allowed);
        foreach (int year in Enumerable.Range(0, rows.Length).Where(isNeeded ?? (_ => true)))
        {
            if (Array.FindIndex(values[year], double.IsNaN) is >= 0 and int age)
                throw new InputException(
                    table.Locate(rows[year][age], name),
                    Invariant($"there is no value for age {firstAge + age} in {firstYear + year}. Give one.")
                );
        }

        return values;
    }
}
