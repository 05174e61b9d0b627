namespace Mse.Operating;

/// <summary>
/// A parsed Stock Synthesis report, which gives any of its years as Mse's own biology. It is large, and is not kept.
/// </summary>
internal sealed class SynthesisRun
{
    private readonly SynthesisLife life;
    private readonly ILookup<(int Year, int Sex, int Pattern, int Birth), ReportRow> listedFecundity;

    public SynthesisRun(string path, InputFiles files, Location namedAt)
    {
        Text = SynthesisFiles.Open(path, files, namedAt);
        Definitions = new SynthesisDefinitions(Text);
        Series = new SynthesisSeries(Text, Definitions);
        Numbers = new SynthesisNumbers(Text, Definitions, Series);
        Recruits = new SynthesisRecruits(Text, Definitions, Series, Numbers);
        life = new SynthesisLife(Text, Definitions, Series, Numbers);
        Gears = new SynthesisGears(Text, Definitions, Series, Numbers);
        Spawning = FindSpawning();

        // Its columns are the year, season, sex, growth pattern, birth season and fleet, and fleet -2 is fecundity.
        ReportText? listed = SynthesisFiles.Beside(path, "wtatage.ss_new", files);
        listedFecundity = Enumerable
            .Range(0, listed?.LineCount ?? 0)
            .Select(line => listed!.Row(line, ""))
            .Where(row => row.Words.Length >= 6 + Layout.Ages && row.Words[5] == "-2" && row.Optional(0) >= Series.LastYear)
            .ToLookup(row => (row.Integer(0), row.Integer(2), row.Integer(3), row.Integer(4)));
    }

    public ReportText Text { get; }

    public SynthesisDefinitions Definitions { get; }

    public SynthesisSeries Series { get; }

    public SynthesisNumbers Numbers { get; }

    public SynthesisRecruits Recruits { get; }

    public SynthesisGears Gears { get; }

    public AgeLayout Layout => Numbers.Layout;

    public Spawning Spawning { get; }

    /// <summary>Whether there is a first forecast year with a spawning stock.</summary>
    public bool HasForecast =>
        Series.LastForecastYear > Series.LastYear && Numbers.Has(Series.LastYear + 1) && Series.Ssb(Series.LastYear + 1) > 0;

    /// <summary>What a one-sex model multiplies its SSB by. The report does not say, so its last SSB must show it.</summary>
    private double SpawnerShare => field = field > 0 ? field : FindSpawnerShare();

    /// <param name="year">Of the assessment or its forecast.</param>
    /// <param name="releaseMortality">By fleet, of fish under a minimum size. Null for a fleet's own.</param>
    public AgeBiology Biology(int year, double?[]? releaseMortality = null) =>
        new(
            Layout,
            Seasons(year, releaseMortality),
            Fecundities(year).Select(row => row.Times(SpawnerShare)).MinBy(row => SsbError(year, row))!,
            Spawning,
            Recruits.Arrivals(year)
        );

    /// <summary>The averages that the folder's reference points use.</summary>
    public AgeBiology Benchmark()
    {
        int year = Series.FirstYear - 3;
        AgeSeason[] seasons = Seasons(year, null);

        // There, fish move at the rate of their age before their birthday.
        double[] Younger(double[] shares) =>
            [.. shares.Select((share, cell) => cell % Layout.Ages == 0 ? share : shares[cell - 1])];
        seasons[^1] = seasons[^1] with
        {
            Moves = Array.ConvertAll(seasons[^1].Moves, move => move with { Shares = Younger(move.Shares) }),
        };
        Arrival[] arrivals = Recruits.BenchmarkArrivals(Recruits.Arrivals(Series.LastYear), seasons);
        return new AgeBiology(Layout, seasons, Fecundities(year)[0].Times(SpawnerShare), Spawning, arrivals);
    }

    /// <summary>The first of January, before its recruits, with the year classes that have yet to settle.</summary>
    public AgeStart Start(int year)
    {
        double[] numbers = Numbers.In(year, 0);
        foreach (Arrival arrival in Recruits.Arrivals(year).Where(arrival => arrival.Month == 0))
            numbers[arrival.Area * Layout.Width + arrival.Cell] = 0;
        return new AgeStart(numbers, HasRecruits: false, Series.Ssb(Math.Max(Series.FirstYear, year - 1)), EarlierClasses(year));
    }

    public double[] EarlierClasses(int year) =>
        [.. Enumerable.Range(1, Recruits.Lags.Most).Select(lag => Recruits.Recruits(year - lag))];

    /// <summary>By fleet, per month.</summary>
    public double[] F(int year, int season) => [.. Series.Fleets.Select((_, fleet) => Series.F(fleet, year, season) / 12)];

    /// <summary>
    /// What the year's own recruits add to its SSB. The assessment's years leave that out, and its forecast does not.
    /// </summary>
    public double SsbOfNewRecruits(int year, double[] fecundity) =>
        year > Series.LastYear || Definitions.SpawningYears > 0
            ? 0
            : Recruits
                .Arrivals(year)
                .Where(arrival => arrival.Lag == 0 && arrival.Month == Spawning.Month)
                .Sum(arrival => arrival.Share * Recruits.Recruits(year) * fecundity[arrival.Cell]);

    private AgeSeason[] Seasons(int year, double?[]? releaseMortality) =>
        [
            .. Enumerable
                .Range(0, Layout.Seasons)
                .Select(season => new AgeSeason(
                    life.M(year, season),
                    life.Weights(year, season),
                    [.. Series.Fleets.Select((fleet, place) => Gears.Gear(fleet, year, season, releaseMortality?[place]))],
                    life.Moves[season]
                )),
        ];

    private Spawning FindSpawning()
    {
        double months = 12 * Definitions.SpawningYears;
        int whole = Math.Min((int)Math.Min(12, months + 1e-3), Layout.SeasonMonths[Series.SpawningSeason] - 1);
        double rest = months - whole;
        return new Spawning(Layout.FirstMonthOf(Series.SpawningSeason) + whole, rest > 1e-3 ? rest / 12 : 0);
    }

    // Some versions print wrong rows from the last year on. So there are two candidates: wtatage.ss_new's row, and the
    // report's last one that is not all zeros.
    private double[][] Fecundities(int year)
    {
        double[]? Row(Func<int, double[]?> ofFemales)
        {
            double[]?[] morphs =
            [
                .. Numbers.Morphs.Select((morph, place) => morph.Sex == 1 ? ofFemales(place) : new double[Layout.Ages]),
            ];
            return morphs.Contains(null) ? null : Layout.Row(morph => morphs[morph]!);
        }

        double[]? Listed(SynthesisMorph morph) =>
            listedFecundity[(year, 1, morph.Pattern, morph.BirthSeason)].FirstOrDefault() is { } row
                ? [.. Enumerable.Range(6, Layout.Ages).Select(row.Amount)]
                : null;
        double[]? printed = Row(morph => Gears.Fecundities(morph, year).FirstOrDefault(row => row.Sum() > 0));
        double[][] found = [.. new[] { Row(morph => Listed(Numbers.Morphs[morph])), printed }.OfType<double[]>()];
        return found.Length > 0
            ? found
            : throw Text.Error(
                Text.Section("AGE_SELEX"),
                "AGE_SELEX",
                Invariant($"there is no row Fecund for {year}. {ReportRow.Damaged}")
            );
    }

    private double FindSpawnerShare()
    {
        if (Numbers.Morphs.Any(morph => morph.Sex == 2) || Definitions.Parameter("FracFemale") is not (> 0 and double females))
            return 1;
        double Error(double share) => Fecundities(Series.LastYear).Min(row => SsbError(Series.LastYear, row.Times(share)));
        return Error(females) < Error(1) ? females : 1;
    }

    // Σ N exp(-Z t) x fecundity, against the printed SSB.
    private double SsbError(int year, double[] fecundity)
    {
        int season = Series.SpawningSeason;
        double[] numbers = Numbers.In(year, season);
        double ssb = -SsbOfNewRecruits(year, fecundity);
        for (int area = 0; area < Layout.Areas; area++)
        {
            double[] z = life.M(year, season);
            foreach (int fleet in Definitions.SpawningYears > 0 ? Layout.FleetsIn[area] : [])
                z =
                [
                    .. z.Zip(Gears.Gear(Series.Fleets[fleet], year, season).Killed, (rate, killed) =>
                        rate + Series.F(fleet, year, season) * killed
                    ),
                ];
            ssb += z.Select(
                    (rate, cell) =>
                        numbers[area * Layout.Width + cell] * Math.Exp(-rate * Definitions.SpawningYears) * fecundity[cell]
                )
                .Sum();
        }

        return Math.Abs(ssb / Series.Ssb(year) - 1);
    }
}
