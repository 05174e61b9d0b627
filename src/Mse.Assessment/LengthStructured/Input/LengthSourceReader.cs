namespace Mse.Assessment;

/// <summary>Reads `fleets` and `surveys` and their tables into records.</summary>
internal sealed class LengthSourceReader
{
    private static readonly string[] Reserved =
    [
        "year",
        "month",
        "catch",
        "effort",
        "catch_rate",
        "recruits",
        "post_recruits",
        "catch_numbers",
        "catch_lengths",
    ];

    private readonly Node root;
    private readonly Node data;
    private readonly LengthGrid grid;
    private readonly string[] fleets;
    private readonly string[] surveys;
    private readonly List<LengthRecord> records = [];
    private readonly HashSet<(RecordKind, string, int, int)> seen = [];
    private readonly HashSet<string> blocksOfOtherYears = [];

    // The years that the file asks for. Rows outside them are not judged.
    private readonly (int First, int Last) stated;

    public LengthSourceReader(Node root, LengthGrid grid)
    {
        this.root = root;
        data = root["data"];
        this.grid = grid;
        string[] Names(Node block) => [.. block.Entries().Select(entry => LengthReader.Name(entry.Name, entry.Value))];
        fleets = Names(root["fleets"]);
        surveys = Names(root.Block("surveys"));
        if (surveys.FirstOrDefault(name => fleets.Contains(name) || Reserved.Contains(name)) is { } taken)
            throw root["surveys"][taken].Error($"the name '{taken}' is taken. Choose another.");
        Selectivities = fleets.Concat(surveys).ToDictionary(name => name, _ => SelectivityForm.Logistic);
        foreach ((string name, Node form) in root.Block("selectivity").Entries())
            Selectivities[LengthReader.Name(name, form)] = Words.Read<SelectivityForm>(form);
        Table catches = Table.Read(data["catch"]);
        int[] years = catches.RowYears();
        FirstYear = root.Block("years").Optional("from")?.Integer(1, 9999) ?? years.Min();
        LastYear = root.Block("years").Optional("to")?.Integer(1, 9999) ?? years.Max();
        stated = (
            root.Block("years").Optional("from") is null ? 1 : FirstYear,
            root.Block("years").Optional("to") is null ? 9999 : LastYear
        );
        if (LastYear <= FirstYear || LastYear - FirstYear >= Limits.Years)
            throw (root.Optional("years") ?? data["catch"]).Error(
                Invariant($"the model needs 2 to {Limits.Years} years, and has {FirstYear} to {LastYear}. Check the years.")
            );
        if (Enumerable.Range(FirstYear, LastYear - FirstYear + 1).Except(years).FirstOrDefault() is > 0 and int gap)
            throw new InputException(
                new Location(catches.File),
                Invariant($"there is no row for {gap}. Give its catch, which is 0 if there was no fishing.")
            );
        ReadCatches(catches.Between(FirstYear, LastYear), years);
        if (surveys.Length > 0 && Table.Read(data["surveys"]) is var indices)
            ReadSurveys(indices.Between(stated.First, stated.Last), indices.RowYears());
        ReadBlocks();
    }

    public int FirstYear { get; }

    public int LastYear { get; }

    public Dictionary<string, SelectivityForm> Selectivities { get; }

    public HashSet<string> ArithmeticBlocks { get; } = [];

    public List<(string Survey, int Year)> Zeros { get; } = [];

    /// <summary>The fitted years' records, by kind, source and time.</summary>
    public IEnumerable<LengthRecord> Records =>
        records
            .Where(record => record.Year >= FirstYear && record.Year <= LastYear)
            .OrderBy(record =>
                (
                    record.Kind,
                    Array.IndexOf(record.Kind == RecordKind.Survey ? surveys : fleets, record.Source),
                    record.Year,
                    record.Season
                )
            );

    private static double Needed(double[] column, Table table, int row, string heading, string what) =>
        double.IsNaN(column[row])
            ? throw new InputException(table.Locate(row, heading), $"this row needs {what}. Give it in the column '{heading}'.")
            : column[row];

    private void ReadCatches(Table table, int[] allYears)
    {
        Dictionary<string, Source[]> settings = fleets.ToDictionary(name => name, name => ReadFleet(name, root["fleets"][name]));
        NoteOtherYears(settings.Values.SelectMany(seasons => seasons), allYears);
        int[] years = table.RowYears();
        int[] seasons = table.Seasons(grid);
        string[] names = table.Names("fleet", fleets);
        double[] totals = table.Numbers("catch", Interval.NonNegative);
        double[] cvs = table.NumbersWithGaps("cv", Interval.Positive);
        double[] rates = table.Optional("catch_rate", Interval.Positive);
        double[] rateCvs = table.Optional("catch_rate_cv", Interval.Positive);
        double[] sizes = table.Optional("sample_size", Interval.NonNegative);
        var lengths = new LengthSamples(root, "catch_lengths", grid, stated, samples =>
            samples.Names("fleet", fleets).Zip(samples.RowYears(), samples.Seasons(grid))
        );
        for (int row = 0; row < table.RowCount; row++)
        {
            Source fleet = settings[names[row]][seasons[row]];
            RefuseRepeat(table, row, (RecordKind.Catch, names[row], years[row], seasons[row]));
            if (totals[row] == 0 && rates[row] > 0)
                throw new InputException(table.Locate(row, "catch_rate"), "there is a catch rate but no catch. Leave it blank.");
            if (totals[row] == 0)
                continue;
            var record = new LengthRecord(
                RecordKind.Catch,
                names[row],
                years[row],
                totals[row],
                Needed(cvs, table, row, "cv", "a CV"),
                fleet.Selectivity(years[row]),
                fleet.Sampling
            )
            {
                Season = seasons[row],
            };
            records.Add(lengths.Attach(record, sizes[row], table.Locate(row, "sample_size")));
            if (double.IsNaN(rates[row]))
                continue;
            double cv = Needed(rateCvs, table, row, "catch_rate_cv", "the CV of its catch rate");
            records.Add(
                record with
                {
                    Kind = RecordKind.CatchRate,
                    Value = rates[row],
                    Cv = cv,
                    Sampling = fleet.Rate,
                    Catchability = fleet.Catchability(years[row]),
                }
            );
        }

        lengths.ThrowIfLeft("a catch above 0");
        if (!Records.Any())
            throw data["catch"]
                .Error("no fitted year has a catch above 0, so nothing sets the size of the stock. Add the catches.");
    }

    private void ReadSurveys(Table table, int[] allYears)
    {
        Dictionary<string, Source> settings = surveys.ToDictionary(
            name => name,
            name => ReadSource(name, name, root["surveys"][name], root["surveys"][name])
        );
        NoteOtherYears(settings.Values, allYears);
        HashSet<string> leavingOutZeros = [.. surveys.Where(name => SurveyZeros.AreLeftOut(root["surveys"][name]))];
        var months = new Interval(1, 13);
        Dictionary<string, double?> usual = surveys.ToDictionary(
            name => name,
            name => root["surveys"][name]["month"] is var month && month.Is("all") ? (double?)null : month.Number(months)
        );
        int[] years = table.RowYears();
        string[] names = table.Names("survey", surveys);
        double[] indices = table.NumbersWithGaps("index", Interval.NonNegative);
        double[] cvs = table.NumbersWithGaps("cv", Interval.Positive);
        double[] taken = table.Optional("month", months);
        double[] sizes = table.Optional("sample_size", Interval.NonNegative);
        var lengths = new LengthSamples(root, "survey_lengths", grid, stated, samples =>
            samples.Names("survey", surveys).Zip(samples.RowYears(), new int[samples.RowCount])
        );
        for (int row = 0; row < table.RowCount; row++)
        {
            Source survey = settings[names[row]];
            RefuseRepeat(table, row, (RecordKind.Survey, names[row], years[row], 0));
            if (indices[row] == 0)
            {
                if (!leavingOutZeros.Contains(names[row]))
                    throw SurveyZeros.Refusal(table.Locate(row, "index"), names[row]);
                Zeros.Add((names[row], years[row]));
                lengths.LeaveOut(names[row], years[row]);
            }

            if (!(indices[row] > 0))
                continue;
            var record = new LengthRecord(
                RecordKind.Survey,
                names[row],
                years[row],
                indices[row],
                Needed(cvs, table, row, "cv", "a CV"),
                survey.Selectivity(years[row]),
                survey.Sampling
            )
            {
                MonthsPassed = (double.IsNaN(taken[row]) ? usual[names[row]] : taken[row]) - 1,
                Catchability = survey.Catchability(years[row]),
            };
            records.Add(lengths.Attach(record, sizes[row], table.Locate(row, "sample_size")));
        }

        lengths.ThrowIfLeft("an index");
    }

    // A block of years that are not fitted may stay in the file.
    private void NoteOtherYears(IEnumerable<Source> sources, int[] allYears)
    {
        int[] others = [.. allYears.Where(year => year < FirstYear || year > LastYear).Distinct()];
        blocksOfOtherYears.UnionWith(
            sources.SelectMany(source => others.Select(source.Selectivity).Concat(others.Select(source.Catchability)))
        );
    }

    private void RefuseRepeat(Table table, int row, (RecordKind, string, int, int) key)
    {
        if (!seen.Add(key))
            throw new InputException(table.Locate(row, "year"), "an earlier row is for the same source and time. Keep one.");
    }

    // `seasons` lays changes over the fleet's settings. A season has its own catchability unless the file joins them.
    private Source[] ReadFleet(string name, Node block) =>
        [
            .. Enumerable
                .Range(1, grid.Seasons)
                .Select(season =>
                {
                    Node? changes = block.Block("seasons").Optional(Invariant($"{season}"));
                    string catchability = grid.Seasons == 1 ? name : Invariant($"{name}_{season}");
                    Source plain = ReadFleetSeason(name, catchability, block);
                    if (changes is null)
                        return plain;
                    Node merged = block.Without("seasons").Merge(changes);
                    Source changed = ReadFleetSeason(name, catchability, merged);
                    merged.ReportUnknownKeys();
                    return changed;
                }),
        ];

    private Source ReadFleetSeason(string name, string catchability, Node block)
    {
        Node rate = block.Block("catch_rate");
        Source source = ReadSource(name, catchability, block, rate);
        LengthSampling fishing = block.Optional("f_walk") is not { } walk
            ? source.Sampling
            : source.Sampling with
            {
                WalkSd = walk["sd"].Number(Interval.Positive),
                WalkLambda = Lambda(walk),
            };
        return source with
        {
            Sampling = fishing,
            Rate = new LengthSampling(CatchUnit.Weight, fishing.Bins, Likelihood(rate), Lambda(rate)),
        };
    }

    private Source ReadSource(string name, string catchability, Node block, Node index)
    {
        int first = block.Optional("first_bin")?.Integer(1, grid.Bins) ?? 1;
        int last = block.Optional("last_bin")?.Integer(first, grid.Bins) ?? grid.Bins;
        Node lengths = block.Block("lengths");
        var sampling = new LengthSampling(
            Words.Read<CatchUnit>(block["unit"]),
            (first - 1)..last,
            Likelihood(block),
            Lambda(block)
        )
        {
            Composition = lengths.Optional("likelihood") is { } form
                ? Words.Read<CompositionForm>(form)
                : CompositionForm.Multinomial,
            CompositionLambda = Lambda(lengths),
        };
        return new Source(
            sampling,
            sampling,
            block.Optional("selectivity") is { } blocks
                ? LengthReader.Schedule(blocks, FirstYear, word => word.Choice(Selectivities.Keys))
                : _ => name,
            index.Optional("catchability") is { } periods
                ? LengthReader.Schedule(periods, FirstYear, word => LengthReader.Name(word.Text(), word))
                : _ => catchability
        );
    }

    private void ReadBlocks()
    {
        foreach ((string name, Node form) in root.Block("selectivity").Entries())
        {
            if (!records.Any(record => record.Selectivity == name) && !blocksOfOtherYears.Contains(name))
                form.Report($"no data use the block '{name}'. Name it as a fleet's or a survey's 'selectivity', or remove it.");
        }

        string[] used = [.. records.Select(record => record.Catchability).Where(name => name.Length > 0).Distinct()];
        foreach ((string name, Node mean) in root.Block("catchability").Entries())
        {
            if (!used.Contains(name) && !blocksOfOtherYears.Contains(name))
                mean.Report($"no data use the block '{name}'. {Spelling.Suggest(name, used)}");
            if (mean.Choice("geometric", "arithmetic") == "arithmetic")
                ArithmeticBlocks.Add(name);
        }
    }

    private static LossForm Likelihood(Node block) =>
        block.Optional("likelihood") is { } form ? Words.Read<LossForm>(form) : LossForm.Lognormal;

    private static double Lambda(Node block) => block.Optional("weight")?.Number(Interval.NonNegative) ?? 1;

    private sealed record Source(
        LengthSampling Sampling,
        LengthSampling Rate,
        Func<int, string> Selectivity,
        Func<int, string> Catchability
    );
}
