namespace Mse.Operating;

/// <summary>
/// All that an operating model keeps of one Stock Synthesis run. Loading it recomputes the last year and the first forecast
/// year, and refuses a folder that Mse's dynamics do not reproduce.
/// </summary>
internal sealed class SynthesisFolder
{
    /// <summary>A hundred times what six printed figures leave.</summary>
    public const double Tolerance = 1e-3;

    private const double IndexTolerance = 0.02;

    private readonly List<string> notes = [];

    /// <param name="run">The report.</param>
    /// <param name="resampledYears">How many of its last years the future's biology is drawn from.
    /// With 1, it is the forecast's.</param>
    /// <param name="releaseMortality">By fleet name, of fish under a minimum size. Null for the fleet's own.</param>
    public SynthesisFolder(SynthesisRun run, int resampledYears, Func<string, double?> releaseMortality)
    {
        SynthesisSeries series = run.Series;
        SynthesisRecruits recruits = run.Recruits;
        Path = run.Text.Path;
        Version = run.Definitions.Version;
        FirstYear = series.FirstYear;
        LastYear = series.LastYear;
        Fleets = Array.ConvertAll(series.Fleets, fleet => fleet.Name);
        Sexes = run.Numbers.Morphs.Max(morph => morph.Sex);
        HasEmpiricalWeights = run.Definitions.HasEmpiricalWeights;
        SsbIsWeight =
            HasEmpiricalWeights
            || (run.Definitions.Parameter("Eggs/kg_inter") == 1 && run.Definitions.Parameter("Eggs/kg_slope") == 0);

        int futureYear = run.HasForecast ? LastYear + 1 : LastYear;
        var last = new SynthesisReplay(run, LastYear);
        Agreements = [last.Compare(), .. run.HasForecast ? [new SynthesisReplay(run, futureYear).Compare()] : (Agreement[])[]];
        foreach (Agreement year in Agreements)
            Require(year.Ssb.Or(year.Catch).Or(year.Numbers).Or(year.Biomass), year.Year);
        Require(
            Gap.Of(recruits.Recomputed(LastYear), recruits.Expected(LastYear), recruits.Row(LastYear), "the curve's recruitment"),
            LastYear
        );
        Start = run.HasForecast
            ? run.Start(futureYear)
            : new AgeStart(last.Stock.Numbers, HasRecruits: false, series.Ssb(LastYear), run.EarlierClasses(LastYear + 1));

        AgeBiology future = run.Biology(futureYear, [.. Fleets.Select(releaseMortality)]);
        int years = Math.Min(resampledYears, LastYear - FirstYear + 1);
        Years =
            years == 1
                ? [future]
                : [.. Enumerable.Range(LastYear - years + 1, years).Select(year => WithBiologyOf(run, year, future, futureYear))];
        Indices = SynthesisIndex.ReadAll(run, future, futureYear, notes);
        Recruitment = new SynthesisRecruitment(
            recruits.CurveType,
            recruits.IsCapped,
            recruits.R0,
            recruits.VirginSsb,
            recruits.Steepness,
            recruits.Sd,
            recruits.Autocorrelation,
            recruits.Deviation(LastYear),
            recruits.Lags.Least
        );

        int[] past = [.. Enumerable.Range(FirstYear, LastYear - FirstYear + 1)];
        double[][][] ByFleet(Func<int, int, int, double> value) =>
            Array.ConvertAll(past, year =>
                Fleets
                    .Select((_, fleet) => Layout.SeasonMonths.Select((_, season) => value(fleet, year, season)).ToArray())
                    .ToArray()
            );
        F = ByFleet(series.F);
        Catch = ByFleet(series.Dead);
        Numbers = [.. past.Reverse().TakeWhile(run.Numbers.Has).Reverse().Select(year => run.Numbers.In(year, 0))];
        Ssb = Array.ConvertAll(past, series.Ssb);
        Recruits = Array.ConvertAll(past, recruits.Recruits);
        Note(run, futureYear);
    }

    /// <summary>Of its report.</summary>
    public string Path { get; }

    public string Version { get; }

    public int FirstYear { get; }

    public int LastYear { get; }

    public AgeLayout Layout => Years[0].Layout;

    public string[] Fleets { get; }

    public int Sexes { get; }

    public bool HasEmpiricalWeights { get; }

    /// <summary>False where SSB counts eggs.</summary>
    public bool SsbIsWeight { get; }

    public Agreement[] Agreements { get; }

    /// <summary>On the first of January after the last year.</summary>
    public AgeStart Start { get; }

    public AgeBiology[] Years { get; }

    public IReadOnlyList<SynthesisIndex> Indices { get; }

    public SynthesisRecruitment Recruitment { get; }

    /// <summary>[year][fleet][season], as a rate per year.</summary>
    public double[][][] F { get; }

    /// <summary>[year][fleet][season], of all that died.</summary>
    public double[][][] Catch { get; }

    /// <summary>By area and cell, on the first of January of the last years that the report has.</summary>
    public double[][] Numbers { get; }

    /// <summary>By year.</summary>
    public double[] Ssb { get; }

    /// <summary>By the year of their spawning.</summary>
    public double[] Recruits { get; }

    /// <summary>Where a future will differ from the folder, in whole sentences.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>By year: the sum of the fleets' F.</summary>
    public double[] YearlyF =>
        Array.ConvertAll(F, year => year.Sum(fleet => fleet.Zip(Layout.SeasonMonths, (f, months) => f * months / 12).Sum()));

    /// <summary>The fleets' mean F in the last years, by month. Years after the last with any fishing do not count.</summary>
    public FleetUse Use(int years)
    {
        double[][][] recent = [.. F.Take(Array.FindLastIndex(YearlyF, f => f > 0) + 1).TakeLast(years)];
        if (recent.Length == 0)
            throw new InputException(new Location(Path), "no fleet has ever fished, so there is nothing to share an F by.");
        double[][] months =
        [
            .. Fleets.Select(
                (_, fleet) =>
                    Enumerable.Range(0, 12).Select(month => recent.Average(year => year[fleet][Layout.SeasonOf(month)])).ToArray()
            ),
        ];
        return FleetUse.Of(months);
    }

    private static void Require(Gap gap, int year)
    {
        if (gap.Size > Tolerance)
            throw new InputException(
                gap.Location,
                Invariant(
                    $"from this report's own numbers and F in {year}, Mse finds {Figures.Number(gap.Ours, 6)} for {gap.What}, and the report has {Figures.Number(gap.Printed, 6)}. "
                )
                    + "The file is damaged, or the model does something that Mse does not. "
                    + "Check that wtatage.ss_new is beside it, and from the same run."
            );
    }

    // Selectivity and the recruits' shares stay the future's.
    private static AgeBiology WithBiologyOf(SynthesisRun run, int year, AgeBiology future, int futureYear)
    {
        AgeBiology past = run.Biology(year);
        Gear Reweighted(Gear gear, SynthesisFleet fleet, int season) =>
            gear.Reweighted(run.Gears.Weights(fleet, year, season).Over(run.Gears.Weights(fleet, futureYear, season)));
        AgeSeason Season(AgeSeason own, int season) =>
            own with
            {
                Gears =
                [
                    .. future.Seasons[season].Gears.Zip(run.Series.Fleets, (gear, fleet) => Reweighted(gear, fleet, season)),
                ],
            };
        return past with { Seasons = [.. past.Seasons.Select(Season)], Arrivals = future.Arrivals };
    }

    private void Note(SynthesisRun run, int futureYear)
    {
        if (run.Definitions.RetroYear < LastYear)
            notes.Add(Invariant($"It is a retrospective run, which saw no data after {run.Definitions.RetroYear}."));
        if (Agreements[^1].Landings is { Size: > Tolerance } landings)
            notes.Add(
                Invariant($"In {futureYear}, {landings.What} differ from the report's by {Figures.Percent(landings.Size)}.")
            );
        foreach (SynthesisIndex index in Indices.Where(index => index.Gap.Size > IndexTolerance))
            notes.Add(
                $"The index {index.Name} is reproduced only to {Figures.Percent(index.Gap.Size)}, "
                    + $"so it may jump by that much where the future begins."
            );
        double regime = run.Recruits.Has(futureYear) ? run.Recruits.Regime(futureYear) : 1;
        ForecastRecruitShare = Math.Abs(regime - 1) > 0.01 ? regime : null;
    }

    /// <summary>The first forecast year's recruits over the curve's, where a regime or a setting makes them differ.</summary>
    public double? ForecastRecruitShare { get; private set; }
}

/// <summary>A folder's stock-recruit curve, on Mse's scales.</summary>
/// <param name="Type">As a scenario names it.</param>
/// <param name="IsCapped">Whether there are never more recruits than <paramref name="R0"/>.</param>
/// <param name="R0">Unfished recruits.</param>
/// <param name="VirginSsb">The SSB that gives them.</param>
/// <param name="Steepness">Their share at a fifth of it.</param>
/// <param name="Sd">Of the log deviations.</param>
/// <param name="Autocorrelation">Between years.</param>
/// <param name="LastDeviation">Of the last year.</param>
/// <param name="KnownYears">How many of the future's first years gain recruits that the assessment has estimated.</param>
internal sealed record SynthesisRecruitment(
    string Type,
    bool IsCapped,
    double R0,
    double VirginSsb,
    double Steepness,
    double Sd,
    double Autocorrelation,
    double LastDeviation,
    int KnownYears
);
