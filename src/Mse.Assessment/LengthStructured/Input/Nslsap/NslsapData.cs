namespace Mse.Assessment;

/// <summary>NSLSAP's catch and survey files.</summary>
internal sealed class NslsapData
{
    /// <summary>The stems of the names that blocks are given.</summary>
    public const string FleetBlock = "fishery",
        SurveyBlock = "survey",
        RateBlock = "catch_rate";

    // At or under this, a catch is no fishing and an index is missing.
    private const double Nothing = 1e-11;

    private readonly NslsapFolder folder;
    private readonly LengthGrid grid;
    private readonly List<LengthRecord> records = [];
    private NslsapBlock[][][] fleetBlocks = [];

    public NslsapData(NslsapFolder folder, LengthGrid grid)
    {
        this.folder = folder;
        this.grid = grid;
        ReadCatch(folder.OpenForMode("CatchData", "CatchData_"));
        ReadSurveys(folder.Open(-22122, "Survey_Data"));
    }

    public int FleetCount { get; private set; }

    public int RateBlockCount { get; private set; }

    public int SurveyCatchabilityCount { get; private set; }

    public SelectivityForm[] FleetForms { get; private set; } = [];

    public SelectivityForm[] SurveyForms { get; private set; } = [];

    public HashSet<string> ArithmeticBlocks { get; } = [];

    public double SexLambda { get; private set; }

    /// <summary>For each year of data.</summary>
    public (double[] Shares, double SampleSize)[] Females { get; private set; } = [];

    /// <summary>The fitted years' records, by kind, source and time.</summary>
    public IEnumerable<LengthRecord> Records =>
        records
            .Where(record => record.Year >= folder.FirstYear && record.Year <= folder.LastYear)
            .OrderBy(record => (record.Kind, record.Source.Length))
            .ThenBy(record => record.Source, StringComparer.Ordinal)
            .ThenBy(record => (record.Year, record.Season));

    public static string FleetName(int fleet) => NslsapBlock.NameOf("fleet", fleet);

    private static double Cv(double stated) => stated > 0 ? stated : NslsapFolder.VagueSd;

    private static SelectivityForm[] ReadForms(NslsapTokens file, string whose, int least) =>
        [
            .. file.Integers(
                    file.Integer($"the number of {whose} selectivity blocks", least, NslsapFolder.MostSources),
                    "each block's selectivity option",
                    1,
                    4
                )
                .Select(code => (SelectivityForm)(code - 1)),
        ];

    private void ReadCatch(NslsapTokens file)
    {
        FleetCount = file.Integer("the number of fleets", 1, NslsapFolder.MostSources);
        int cells = FleetCount * folder.Steps;
        (int[] units, Range[] bins) = ReadUnitsAndBins(file, cells, "fleet and season");
        int[] compositions = file.Integers(cells, "the composition likelihoods", 1, 2);
        int[] totals = file.Integers(cells, "the catch likelihoods", 1, 7);
        int[] rates = file.Integers(cells, "the CPUE likelihoods", 1, 7);
        double[] compositionLambdas = file.Numbers(cells, "the composition lambdas", Interval.NonNegative);
        double[] lambdas = file.Numbers(cells, "the catch lambdas", Interval.NonNegative);
        double[] rateLambdas = file.Numbers(cells, "the CPUE lambdas", Interval.NonNegative);
        var rows = ReadRows(file, "catch", what =>
        {
            int year = ReadYear(file, what);
            int season = file.NextInteger($"the time step of {what}", 1, folder.Steps) - 1;
            int fleet = file.NextInteger($"the fleet of {what}", 1, FleetCount) - 1;
            int cell = fleet * folder.Steps + season;
            double[] values = file.Next(6, $"the catch, CV, CPUE, CPUE flag, CPUE CV and ESS of {what}", Interval.Any);
            var sampling = new LengthSampling((CatchUnit)units[cell], bins[cell], (LossForm)(totals[cell] - 1), lambdas[cell])
            {
                Composition = (CompositionForm)(compositions[cell] - 1),
                CompositionLambda = compositionLambdas[cell],
            };
            var record = new LengthRecord(RecordKind.Catch, FleetName(fleet), year, values[0], Cv(values[1]), "", sampling)
            {
                Season = season,
            };
            return (
                ReadLengths(file, what, record, values[5]),
                (Fleet: fleet, Cell: cell, Rate: values[2], IsRate: values[3] != 0, RateCv: Cv(values[4]))
            );
        });
        int[] useRates = file.Integers(cells, "whether to use each CPUE", 0, 1);
        RateBlockCount = ReadCatchabilities(file, "CPUE", RateBlock);
        NslsapBlock[][][] rateBlocks = NslsapTokens.Repeat(RateBlockCount > 0 ? folder.Steps : 0, _ =>
            folder.Blocks(file, "the CPUE catchability blocks", FleetCount, RateBlockCount)
        );
        FleetForms = ReadForms(file, "fleet", 1);
        fleetBlocks = NslsapTokens.Repeat(folder.Steps, _ =>
            folder.Blocks(file, "the fleet selectivity blocks", FleetCount, FleetForms.Length)
        );
        file.End();
        foreach ((LengthRecord row, (int fleet, int cell, double rate, bool isRate, double rateCv)) in rows)
        {
            int year = row.Year - folder.FirstDataYear;
            records.Add(row with { Selectivity = fleetBlocks[row.Season][year][fleet].Name(FleetBlock) });
            if (useRates[cell] == 0 || rate <= Nothing || RateBlockCount == 0)
                continue;
            folder.Note(
                true,
                "Catch rates are predicted from selectivity and the same year's weights, as documented. "
                    + "NSLSAP's own predictions of them are wrong."
            );
            folder.Note(
                !isRate,
                "Some CPUE values are flagged as effort. Like NSLSAP, Mse ignores that flag and fits them as catch rates."
            );
            var sampling = new LengthSampling(CatchUnit.Weight, bins[cell], (LossForm)(rates[cell] - 1), rateLambdas[cell]);
            records.Add(
                new LengthRecord(RecordKind.CatchRate, row.Source, row.Year, rate, rateCv, records[^1].Selectivity, sampling)
                {
                    Season = row.Season,
                    Catchability = rateBlocks[row.Season][year][fleet].Name(RateBlock),
                }
            );
        }

        if (!Records.Any())
        {
            throw new InputException(
                file.Here with
                {
                    Line = 0,
                },
                "no fitted year has a catch above 0, so nothing sets the size of the stock. Add the catches."
            );
        }
    }

    private void ReadSurveys(NslsapTokens file)
    {
        int count = file.Integer("the number of surveys", 1, NslsapFolder.MostSources);
        (int[] units, Range[] bins) = ReadUnitsAndBins(file, count, "survey");
        int[] used = file.Integers(count, "whether to use each survey", 0, 1);
        int[] compositions = file.Integers(count, "the composition likelihoods", 1, 2);
        int[] indices = file.Integers(count, "the index likelihoods", 1, 7);
        double[] compositionLambdas = file.Numbers(count, "the composition lambdas", Interval.NonNegative);
        double[] lambdas = file.Numbers(count, "the index lambdas", Interval.NonNegative);
        var rows = ReadRows(file, "survey", what =>
        {
            int year = ReadYear(file, what);
            int survey = file.NextInteger($"the survey of {what}", 1, count) - 1;
            double month = file.Next($"the month of {what}", new Interval(double.NegativeInfinity, 12));
            double[] values = file.Next(3, $"the index, CV and ESS of {what}", Interval.Any);
            var sampling = new LengthSampling(
                (CatchUnit)units[survey],
                bins[survey],
                (LossForm)(indices[survey] - 1),
                used[survey] * lambdas[survey]
            )
            {
                Composition = (CompositionForm)(compositions[survey] - 1),
                CompositionLambda = used[survey] * compositionLambdas[survey],
            };
            var record = new LengthRecord(
                RecordKind.Survey,
                NslsapBlock.NameOf("survey", survey),
                year,
                values[0],
                Cv(values[1]),
                "",
                sampling
            )
            {
                MonthsPassed = month < 0 ? null : month,
            };
            return (ReadLengths(file, what, record, values[2]), survey);
        });
        SexLambda = Math.Floor(file.Number("the sex-change lambda", Interval.NonNegative));
        int sexSurvey = file.Integer("the survey that gives the sex-change sample sizes", 1, count) - 1;
        double[] sampleSizes = new double[folder.DataYears];
        foreach ((LengthRecord row, _) in rows.Where(row => row.Extra == sexSurvey))
            sampleSizes[row.Year - folder.FirstDataYear] = row.SampleSize;
        Females =
        [
            .. folder
                .Rows(file, "the proportions female", labelled: false, row => file.Next(grid.Bins, row, new Interval(-1, 1)))
                .Zip(sampleSizes),
        ];
        folder.Note(
            SexLambda > 0 && rows.Count(row => row.Extra == sexSurvey) < folder.DataYears,
            "The survey that gives the sex-change sample sizes misses some years. "
                + "NSLSAP then shifts them to the wrong years; Mse matches them by year."
        );
        SurveyCatchabilityCount = ReadCatchabilities(file, "survey", SurveyBlock);
        NslsapBlock[][] catchabilities = folder.Blocks(file, "the survey catchability blocks", count, SurveyCatchabilityCount);
        int[] links = file.Integers(count, "the fleet whose selectivity each survey uses", -9999, FleetCount);
        SurveyForms = ReadForms(file, "survey", 0);
        NslsapBlock[][] selectivities = folder.Blocks(file, "the survey selectivity blocks", count, SurveyForms.Length);
        file.End();
        foreach ((LengthRecord row, int survey) in rows)
        {
            int year = row.Year - folder.FirstDataYear;
            int season = grid.Locate(row.MonthsPassed ?? 0).Season;
            string selectivity =
                links[survey] > 0
                    ? fleetBlocks[season][year][links[survey] - 1].Name(FleetBlock)
                    : selectivities[year][survey].Name(SurveyBlock);
            records.Add(row with { Selectivity = selectivity, Catchability = catchabilities[year][survey].Name(SurveyBlock) });
            folder.Note(
                row.MonthsPassed == 12 || (folder.Steps == 1 && row.MonthsPassed % 3 != 0),
                "Surveys see the stock at the end of their stated month. "
                    + "NSLSAP mistimes month 12 and, in an annual model, all but the starts of quarters."
            );
        }
    }

    private (int[] Units, Range[] Bins) ReadUnitsAndBins(NslsapTokens file, int count, string whose)
    {
        int[] units = file.Integers(count, $"the unit of each {whose}", 0, 1);
        int[] firsts = file.Integers(count, $"the first bin of each {whose}", 1, grid.Bins);
        string what = $"the last bin of each {whose}";
        return (
            units,
            file.Item(what, () =>
                NslsapTokens.Repeat(count, place => (firsts[place] - 1)..file.NextInteger(what, firsts[place], grid.Bins))
            )
        );
    }

    private static (LengthRecord Record, T Extra)[] ReadRows<T>(
        NslsapTokens file,
        string kind,
        Func<string, (LengthRecord Record, T Extra)> read
    )
    {
        Dictionary<(string, int, int), int> lines = [];
        return
        [
            .. NslsapTokens
                .Repeat(file.Integer($"the number of {kind} records", 0, int.MaxValue), place =>
                {
                    string what = Invariant($"{kind} record {place + 1}");
                    (LengthRecord record, T extra) = file.Item(what, () => read(what));
                    return record.Value <= Nothing || lines.TryAdd((record.Source, record.Year, record.Season), file.Here.Line)
                        ? (record, extra)
                        : throw file.Error(
                            Invariant($"{what} is for the same source and time as the one on line ")
                                + Invariant($"{lines[(record.Source, record.Year, record.Season)]}. Keep one.")
                        );
                })
                .Where(row => row.record.Value > Nothing),
        ];
    }

    private int ReadYear(NslsapTokens file, string what) =>
        file.NextInteger($"the year of {what}", folder.FirstDataYear, folder.LastDataYear);

    private LengthRecord ReadLengths(NslsapTokens file, string what, LengthRecord record, double sampleSize)
    {
        double[] counts = file.Next(grid.Bins, $"the lengths of {what}", Interval.Any);
        if (sampleSize < 1 || record.Value <= Nothing)
            return record;
        return counts[record.Sampling.Bins] is var fitted && fitted.Min() >= 0 && Interval.Positive.Contains(fitted.Sum())
            ? record with
            {
                Lengths = Array.ConvertAll(counts, count => Math.Max(0, count)),
                SampleSize = sampleSize,
            }
            : throw file.Error(
                $"{what} has a sample size, but its lengths are missing or all 0. Give them, or set its ESS to -1."
            );
    }

    private int ReadCatchabilities(NslsapTokens file, string whose, string stem)
    {
        int[] methods = file.Integers(
            file.Integer($"the number of {whose} catchability blocks", 0, NslsapFolder.MostSources),
            "each block's catchability method",
            1,
            2
        );
        ArithmeticBlocks.UnionWith(
            methods.Index().Where(method => method.Item == 2).Select(method => NslsapBlock.NameOf(stem, method.Index))
        );
        return methods.Length;
    }
}
