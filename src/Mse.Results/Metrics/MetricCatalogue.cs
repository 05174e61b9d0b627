namespace Mse.Results;

/// <summary>Every metric, in the order of `metrics.csv`.</summary>
internal static class MetricCatalogue
{
    public static IReadOnlyList<Metric> All { get; } =
    [
        Rate("risk_mean", "Risk", row => (row[Tally.StockLimit], row.Months),
            "Share of months with the spawning stock under its limit (ICES Prob1)."),
        Rate("risk_ever", "Risk, at least once", row => (Math.Min(1, row[Tally.StockLimit]), 1),
            "Share of futures in which the spawning stock is under its limit in at least one month (ICES Prob2)."),
        new("risk_worst_year", "Risk, worst year", MetricUnit.Share, Better.Lower,
            "Share of months with the spawning stock under its limit, in the year when that share is highest (ICES Prob3)."),
        Rate("under_trigger", "Under trigger", row => (row.Low, row.Months),
            "Share of months with the spawning stock under its trigger level."),
        Rate("kobe_green", "Kobe green", row => (row[Tally.KobeGreen], row.Months),
            "Share of months with the spawning stock at or above its reference level and the year's F at or under its own.")
            with { Better = Better.Higher },
        Rate("overfishing", "Overfishing", row => (row[Tally.Overfishing], row.Months),
            "Share of years with F above its reference level."),
        Rate("z_above_reference", "Z above reference", row => (row[Tally.ZAboveReference], row[Tally.ZMonths]),
            "Where there is predation, the share of years with total mortality above its reference level, such as Zmsy."),
        Mean(Average.MeanZRatio, "Mean Z", MetricUnit.Ratio, Better.Lower,
            "Where there is predation, a year's total mortality over its reference level, averaged over years."),
        Mean(Average.MeanSsbRatio, "Mean stock", MetricUnit.Ratio, Better.Higher,
            "Spawning stock over its reference level, averaged over months."),
        Mean(Average.FinalSsbRatio, "Final stock", MetricUnit.Ratio, Better.Higher,
            "Spawning stock over its reference level, averaged over the last year."),
        Rate("rebuilt", "Rebuilt", row => (row[Tally.BeforeRebuilding] < row.Months ? 1 : 0, 1),
            "Share of futures in which the spawning stock is at or above its reference level in at least one month.") with { Better = Better.Higher },
        Duration("time_to_rebuild", "Time to rebuild", row => (row[Tally.BeforeRebuilding], 1),
            "Mean months until the spawning stock first stands at its reference level; a future in which it never does counts the whole run."),

        Mean(Average.MeanCatch, "Mean catch", MetricUnit.CatchPerMonth, Better.Higher,
            "True catch a month, averaged over the run."),
        Mean(Average.ShortTermCatch, "Short-term catch", MetricUnit.CatchPerMonth, Better.Higher,
            Invariant($"True catch a month, averaged over the first {Scorer.ShortTermYears} years.")),
        Mean(Average.LongTermCatch, "Long-term catch", MetricUnit.CatchPerMonth, Better.Higher,
            "True catch a month, averaged over the later half of the years."),
        Mean(Average.MeanCatchRatio, "Relative catch", MetricUnit.Ratio, Better.Higher,
            "A future's catch over its own reference catch, such as MSY."),
        Mean(Average.Aav, "Catch variation", MetricUnit.Change, Better.Lower,
            "Average annual variation (AAV): the sum of the changes in catch from one year to the next, up or down, over the sum of the catches."),
        Mean(Average.CatchChange, "Catch change", MetricUnit.Change, Better.Lower,
            "Mean change in catch from one year to the next, up or down, over the earlier year; reopening after a year without catch counts as 100%. "
            + "A year with almost no catch makes it huge, so prefer AAV."),
        Mean(Average.MeanEffort, "Mean effort", MetricUnit.EffortPerMonth, Better.Higher,
            "True effort a month, averaged over the run."),
        Mean(Average.MeanCatchRate, "Mean catch rate", MetricUnit.CatchRate, Better.Higher,
            "A future's true catch over its true effort, averaged over the futures with any fishing."),
        Rate("closed_share", "Closed months", row => (row[Tally.Closed], row.Months),
            "Share of months with no fishing, closed seasons included."),
        Duration("longest_closure", "Longest closure", row => (row[Tally.LongestClosure], 1),
            "A future's longest run of months with no fishing, averaged over all futures."),

        Rate("type_1", "Type I error", row => (row.Missed, row.Months),
            "Share of months in which the stock is under its trigger level and the rule makes no cut."),
        Rate("type_1_severe", "Severe Type I error", row => (row.MissedUnderLimit, row.Months),
            "Share of months in which the stock is under its limit and the rule makes no cut."),
        Rate("type_2", "Type II error", row => (row.FalseAlarms, row.Months),
            "Share of months in which the stock is at target and the rule makes a cut."),
        Conditional("miss_rate", "Miss rate", row => (row.Missed, row.Low),
            "Of the months with the stock under its trigger level, the share in which the rule makes no cut."),
        Conditional("severe_miss_rate", "Severe miss rate", row => (row.MissedUnderLimit, row[Tally.StockLimit]),
            "Of the months with the stock under its limit, the share in which the rule makes no cut."),
        Conditional("false_alarm_rate", "False-alarm rate", row => (row.FalseAlarms, row.Months - row.Low),
            "Of the months with the stock at target, the share in which the rule makes a cut."),
        Duration("cut_delay", "Delay to first cut", row => (row[Tally.BeforeCuts], row[Tally.DeclinesCut]),
            "Mean months from the stock's fall under its trigger level until a cut is in force, over the declines that meet a cut."),
        Conditional("missed_declines", "Declines never cut", row => (row[Tally.Declines] - row[Tally.DeclinesCut], row[Tally.Declines]),
            "Share of falls under the trigger level that meet no cut before the stock is back or the run ends."),

        Conditional("failure_rate", "Failed assessments", row => (row[Tally.FailedFits], row[Tally.Fits]),
            "Share of the assessments inside the loop that failed, so that the fallback applied."),
        Mean(Average.EstimateBias, "Assessment bias", MetricUnit.Ratio, Better.Neither,
            "Estimated less true stock, both over the reference level and at the estimate's own date, on average; above zero is too hopeful."),
        Mean(Average.EstimateError, "Assessment error", MetricUnit.Ratio, Better.Lower,
            "Mean distance between estimated and true stock, both over the reference level."),
        Rate("capped_share", "Capped months", row => (row[Tally.Capped], row.Months),
            "Share of months in which F reached the model's cap, or effort its own, so that less was caught than was allowed."),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(metric => metric.Name)];

    private static Dictionary<string, int> Places { get; } = Names.Index().ToDictionary(pair => pair.Item, pair => pair.Index);

    /// <summary>The place in <see cref="All"/> of a metric, or of the one that it repeats for a period.</summary>
    public static int PlaceOf(string name) => Places.TryGetValue(name, out int place) || Places.TryGetValue(name.Split('[')[0], out place)
        ? place
        : throw new InputException($"there is no metric '{name}'. {Spelling.Suggest(name, Names)}");

    /// <summary>A name such as `mean_catch`, or `mean_catch[long]` for a period.</summary>
    public static Metric Named(string name) => name.Split('[', 2) is [_, string period] ? InPeriod(All[PlaceOf(name)], period.TrimEnd(']')) : All[PlaceOf(name)];

    /// <summary>The metrics of a study: those of the whole run, then those of each period.</summary>
    public static Metric[] Of(IEnumerable<Period> periods, Scoring scoring = Scoring.Yearly) => scoring == Scoring.Monthly
        ? [.. All.Where(metric => metric.Name is not ("aav" or "z_above_reference" or "mean_z_ratio")).Select(AsInReleaseOne)]
        : [.. All, .. periods.SelectMany(period => All.Where(IsForPeriods).Select(metric => InPeriod(metric, period.Name)))];

    private static bool IsForPeriods(Metric metric) => metric.Averaged is not (Average.ShortTermCatch or Average.LongTermCatch);

    private static Metric InPeriod(Metric metric, string period) => metric with
    {
        Name = $"{metric.Name}[{period}]",
        Title = $"{metric.Title} ({period})",
        Period = period,
    };

    private static Metric AsInReleaseOne(Metric metric) => metric.Name switch
    {
        "overfishing" => metric with { Title = "Overfishing (monthly)", Definition = "Share of months with that month's F above its reference level." },
        "kobe_green" => metric with { Title = "Kobe green (monthly)", Definition = metric.Definition.Replace("the year's", "that month's", StringComparison.Ordinal) },
        _ => metric with
        {
            Definition = metric.Definition.Replace("rule makes", "rule calls for", StringComparison.Ordinal)
                .Replace(" and at the estimate's own date", "", StringComparison.Ordinal),
        },
    };

    private static Metric Rate(string name, string title, Func<ScoreRow, (int, int)> counted, string definition) =>
        new(name, title, MetricUnit.Share, Better.Lower, definition) { Counted = counted };

    private static Metric Conditional(string name, string title, Func<ScoreRow, (int, int)> counted, string definition) =>
        Rate(name, title, counted, definition) with { MayHaveNoOccasion = true };

    private static Metric Duration(string name, string title, Func<ScoreRow, (int, int)> counted, string definition) =>
        Rate(name, title, counted, definition) with { Unit = MetricUnit.Months };

    private static Metric Mean(Average score, string title, MetricUnit unit, Better better, string definition) =>
        new(Words.Of(score), title, unit, better, definition) { Averaged = score };
}
