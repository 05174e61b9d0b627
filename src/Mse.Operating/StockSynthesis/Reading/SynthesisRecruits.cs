namespace Mse.Operating;

/// <summary>A report's stock-recruit curve, its yearly recruits, and where they settle.</summary>
internal sealed class SynthesisRecruits
{
    private const string Section = "SPAWN_RECRUIT";
    private const string Distribution = "RECRUITMENT_DIST";

    private readonly ReportText text;
    private readonly SynthesisNumbers numbers;
    private readonly ReportTable table;
    private readonly Dictionary<string, ReportRow> years = [];
    private readonly int function;
    private readonly int firstYear;

    // By morph: its season, its age, its years since spawning, and the years of that season gone by then.
    private readonly (int Season, int Age, int Lag, double Years)[] settlements;

    public SynthesisRecruits(ReportText text, SynthesisDefinitions definitions, SynthesisSeries series, SynthesisNumbers numbers)
    {
        this.text = text;
        this.numbers = numbers;
        firstYear = series.FirstYear;
        int start = text.Section(Section);
        ReportRow named = text.Row(text.Search("Function", start, 5) ?? start, Section);
        function = named.Integer(ReportTable.Find(named.Words, "Function:") + 1);
        CurveType = function switch
        {
            2 => "ricker",
            3 or 6 => "beverton_holt",
            4 => "mean",
            _ => throw named.Error(
                Invariant(
                    $"the stock-recruit curve is of type {function}, which Mse does not model. It reads Ricker (2), Beverton-Holt (3 and 6) and constant recruitment (4)."
                )
            ),
        };
        table = text.Table(Section, "Yr|Year", "exp_recr", "pred_recr");
        foreach (ReportRow row in table.Rows)
            years.TryAdd(row.Word(0), row);
        VirginSsb = Ssb(Row("Virg"));
        R0 = Row("Virg").Amount(table.Column("exp_recr"));
        if (!(VirginSsb > 0 && R0 > 0))
            throw Row("Virg").Error($"the unfished stock is empty. {ReportRow.Damaged}");
        double Required(params string[] starts) =>
            definitions.Parameter(starts)
            ?? throw text.Error(
                text.Section("PARAMETERS"),
                "PARAMETERS",
                $"there is no parameter {starts[0]}. {ReportRow.Damaged}"
            );

        // Its Ricker is R0 (S / S0) exp(b (1 - S / S0)), which gives exp(0.8 b) / 5 of R0 at a fifth of S0.
        Steepness =
            function == 4 ? 1
            : function == 2 ? Math.Exp(0.8 * Required("SR_Ricker")) / 5
            : Required("SR_BH");
        Sd = Required("SR_sigmaR");
        Autocorrelation = Required("SR_autocorr");
        settlements = ReadSettlements(definitions, series.SpawningSeason);
    }

    /// <summary>As a scenario names it.</summary>
    public string CurveType { get; }

    /// <summary>Whether SSB above its unfished level brings no more recruits.</summary>
    public bool IsCapped => function == 6;

    public double VirginSsb { get; }

    public double R0 { get; }

    public double Steepness { get; }

    public double Sd { get; }

    public double Autocorrelation { get; }

    /// <summary>The fewest and the most years between spawning and settling.</summary>
    public (int Least, int Most) Lags => (settlements.Min(one => one.Lag), settlements.Max(one => one.Lag));

    public ReportRow Row(int year) => Row(Invariant($"{year}"));

    public bool Has(int year) => years.ContainsKey(Invariant($"{year}"));

    /// <summary>Those spawned in a year. Before the first, those of the initial equilibrium.</summary>
    public double Recruits(int year) =>
        (year < firstYear && !Has(year) ? Row("Init") : Row(year)).Amount(table.Column("pred_recr"));

    /// <summary>The curve's value in a year, as printed.</summary>
    public double Expected(int year) => Row(year).Amount(table.Column("exp_recr"));

    /// <summary>What a regime or a forecast's setting multiplies that by.</summary>
    public double Regime(int year) => Row(year).Amount(table.Column("with_regime|with_env")) / Expected(year);

    public double Deviation(int year) => Row(year).Optional(table.Column("dev")) is var value and not double.NaN ? value : 0;

    /// <summary>The curve's value in a year, from its parameters. Stock Synthesis adds 0.1 to the SSB.</summary>
    public double Recomputed(int year) => Curve(VirginSsb).Recruits(Ssb(Row(year)) + 0.1);

    /// <summary>Recruits from an SSB, and those that replace themselves at an SSB per recruit.</summary>
    public (Func<double, double> Recruits, Func<double, double> AtEquilibrium) Curve(double unfishedSsb)
    {
        if (function == 4)
            return (_ => R0, _ => R0);
        if (function == 2)
        {
            Ricker ricker = Ricker.FromSteepness(Steepness, R0, unfishedSsb / R0);
            return (ricker.Recruits, ricker.EquilibriumRecruits);
        }

        BevertonHolt curve = BevertonHolt.FromSteepness(Steepness, R0, unfishedSsb);
        double most = IsCapped ? R0 : double.PositiveInfinity;
        return (ssb => Math.Min(most, curve.Recruits(ssb)), perRecruit => Math.Min(most, curve.EquilibriumRecruits(perRecruit)));
    }

    /// <summary>The benchmark's printed shares, divided between sexes and platoons as in another year.</summary>
    public Arrival[] BenchmarkArrivals(Arrival[] like, AgeSeason[] seasons)
    {
        AgeLayout layout = numbers.Layout;
        ReportTable printed = text.TableAt(
            text.Search($"{Distribution}_Bmark", text.Find(Distribution) ?? 0)
                ?? text.Search($"{Distribution}_BENCHMARK")
                ?? text.Section(Distribution),
            Distribution,
            "G_pattern",
            "Area",
            "Seas"
        );
        int[] key = [printed.Column("G_pattern"), printed.Column("Area"), printed.Column("settle_timing#|Seas")];
        int[] values =
        [
            .. ((string[])["Frac/sex", "recr_dist_F", "recr_dist_M", "Value"]).Select(printed.OptionalColumn).OfType<int>(),
        ];
        ILookup<(int, int, int), double> shares = printed
            .Rows.Where(row => printed.OptionalColumn("Used?") is not { } used || row.Integer(used) != 0)
            .ToLookup(
                row => (row.Integer(key[0]), row.Integer(key[1]) - 1, row.Integer(key[2])),
                row =>
                    values
                        .Where(column => column < row.Words.Length)
                        .Sum(column => row.Optional(column) is >= 0 and double share ? share : 0)
            );
        double total = shares.Sum(share => share.Sum());
        (int, int, int) EventOf(Arrival arrival) =>
            (
                numbers.Morphs[arrival.Cell / layout.Ages].Pattern,
                arrival.Area,
                numbers.Morphs[arrival.Cell / layout.Ages].Settlement
            );

        // Those that settle late in a season stand at its start, raised by the deaths that they are spared.
        double Raised(Arrival arrival) =>
            Math.Exp(seasons[layout.SeasonOf(arrival.Month)].M[arrival.Cell] * settlements[arrival.Cell / layout.Ages].Years);
        double Within(Arrival arrival) =>
            arrival.Share / like.Where(other => EventOf(other) == EventOf(arrival)).Sum(other => other.Share);
        return Array.ConvertAll(like, arrival =>
            arrival with
            {
                Share = shares[EventOf(arrival)].Sum() / total * Within(arrival) * Raised(arrival),
            }
        );
    }

    /// <summary>Those that settle in a year, from the numbers: printed shares need not be the ones in use.</summary>
    public Arrival[] Arrivals(int year)
    {
        AgeLayout layout = numbers.Layout;
        Dictionary<int, double[]> bySeason = settlements
            .Select(one => one.Season)
            .Distinct()
            .ToDictionary(season => season, season => numbers.In(year, season));
        List<Arrival> arrivals = [];
        for (int area = 0; area < layout.Areas; area++)
        {
            for (int morph = 0; morph < layout.Morphs; morph++)
            {
                (int season, int age, int lag, _) = settlements[morph];
                int cell = layout.Cell(morph, age);
                double share = bySeason[season][area * layout.Width + cell] / Recruits(year - lag);
                if (share is > 0 and < double.PositiveInfinity)
                    arrivals.Add(new Arrival(area, cell, layout.FirstMonthOf(season), lag, share));
            }
        }

        // Late settlers are raised by less than a season's deaths, so the shares cannot be far from 1.
        double total = arrivals.Sum(arrival => arrival.Share);
        bool raised = settlements.Any(one => one.Years > 0);
        return total > 0.999 && (raised || total < 1.001)
            ? [.. arrivals]
            : throw Row(year)
                .Error($"the recruits in NUMBERS_AT_AGE are {Figures.Number(total, 4)} times this year's. {ReportRow.Damaged}");
    }

    private double Ssb(ReportRow row) => row.Amount(table.Column("SpawnBio|spawn_bio"));

    private ReportRow Row(string year) =>
        years.GetValueOrDefault(year) ?? throw table.Headings.Error($"there is no row for {year}. {ReportRow.Damaged}");

    // Version 3.24 has none to read: its fish settle at age 0, as their birth season starts.
    private (int Season, int Age, int Lag, double Years)[] ReadSettlements(SynthesisDefinitions definitions, int spawningSeason)
    {
        (int, int, int, double) Of(int season, int age, double years) =>
            (season, age, age == 0 && season < spawningSeason ? 1 : age, years);
        if (definitions.Version.StartsWith("3.24", StringComparison.Ordinal))
            return Array.ConvertAll(numbers.Morphs, morph => Of(morph.BirthSeason - 1, 0, 0));
        ReportTable events = text.Table(Distribution, "settle_timing#", "Seas", "Age");
        return Array.ConvertAll(numbers.Morphs, morph =>
        {
            ReportRow row = events.Rows.FirstOrDefault(one => one.Integer(events.Column("settle_timing#")) == morph.Settlement)
                ?? throw events.Headings.Error(
                    Invariant($"there is no row for settlement {morph.Settlement}. {ReportRow.Damaged}")
                );
            return Of(
                row.Integer(events.Column("Seas"), 1, numbers.Layout.Seasons) - 1,
                row.Integer(events.Column("Age"), 0, numbers.Layout.Ages - 2),
                row.Amount(events.Column("Time_w/in_seas"))
            );
        });
    }
}
