namespace Mse.Results;

/// <summary>Every metric, in the order of `metrics.csv`.</summary>
internal static class MetricCatalogue
{
    public static IReadOnlyList<Metric> All { get; } =
    [
        Rate("risk_mean", row => (row[Tally.StockLimit], row.Months)),
        Rate("risk_ever", row => (Math.Min(1, row[Tally.StockLimit]), 1)),
        new("risk_worst_year", MetricUnit.Share, Better.Lower),
        Rate("under_trigger", row => (row.Low, row.Months)),
        Rate("kobe_green", row => (row[Tally.KobeGreen], row.Months)) with
        {
            Better = Better.Higher,
        },
        Rate("overfishing", row => (row[Tally.Overfishing], row.Months)),
        Rate("z_above_reference", row => (row[Tally.ZAboveReference], row[Tally.ZMonths])),
        Mean(Average.MeanZRatio, MetricUnit.Ratio, Better.Lower),
        Mean(Average.MeanSsbRatio, MetricUnit.Ratio, Better.Higher),
        Mean(Average.FinalSsbRatio, MetricUnit.Ratio, Better.Higher),
        Rate("rebuilt", row => (row[Tally.BeforeRebuilding] < row.Months ? 1 : 0, 1)) with
        {
            Better = Better.Higher,
        },
        Duration("time_to_rebuild", row => (row[Tally.BeforeRebuilding], 1)),
        Mean(Average.MeanCatch, MetricUnit.CatchPerMonth, Better.Higher),
        Mean(Average.MeanLandings, MetricUnit.CatchPerMonth, Better.Higher),
        Mean(Average.ShortTermCatch, MetricUnit.CatchPerMonth, Better.Higher),
        Mean(Average.LongTermCatch, MetricUnit.CatchPerMonth, Better.Higher),
        Mean(Average.MeanCatchRatio, MetricUnit.Ratio, Better.Higher),
        Mean(Average.Aav, MetricUnit.Change, Better.Lower),
        Mean(Average.CatchChange, MetricUnit.Change, Better.Lower),
        Mean(Average.MeanEffort, MetricUnit.EffortPerMonth, Better.Higher),
        Mean(Average.MeanCatchRate, MetricUnit.CatchRate, Better.Higher),
        Rate("closed_share", row => (row[Tally.Closed], row.Months)),
        Duration("longest_closure", row => (row[Tally.LongestClosure], 1)),
        Rate("type_1", row => (row.Missed, row.Months)),
        Rate("type_1_severe", row => (row.MissedUnderLimit, row.Months)),
        Rate("type_2", row => (row.FalseAlarms, row.Months)),
        Conditional("miss_rate", row => (row.Missed, row.Low)),
        Conditional("severe_miss_rate", row => (row.MissedUnderLimit, row[Tally.StockLimit])),
        Conditional("false_alarm_rate", row => (row.FalseAlarms, row.Months - row.Low)),
        Duration("cut_delay", row => (row[Tally.BeforeCuts], row[Tally.DeclinesCut])),
        Conditional("missed_declines", row => (row[Tally.Declines] - row[Tally.DeclinesCut], row[Tally.Declines])),
        Conditional("failure_rate", row => (row[Tally.FailedFits], row[Tally.Fits])),
        Mean(Average.EstimateBias, MetricUnit.Ratio, Better.Neither),
        Mean(Average.EstimateError, MetricUnit.Ratio, Better.Lower),
        Rate("capped_share", row => (row[Tally.Capped], row.Months)),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(metric => metric.Name)];

    private static Dictionary<string, int> Places { get; } = Names.Index().ToDictionary(pair => pair.Item, pair => pair.Index);

    /// <summary>The place in <see cref="All"/> of a metric, or of the one that it repeats for a period.</summary>
    public static int PlaceOf(string name) =>
        Places.TryGetValue(name, out int place) || Places.TryGetValue(name.Split('[')[0], out place)
            ? place
            : throw new InputException($"there is no metric '{name}'. {Spelling.Suggest(name, Names)}");

    /// <summary>A name such as `mean_catch`, or `mean_catch[long]` for a period.</summary>
    public static Metric Named(string name) =>
        name.Split('[', 2) is [_, string period] ? InPeriod(All[PlaceOf(name)], period.TrimEnd(']')) : All[PlaceOf(name)];

    /// <summary>The metrics of a study: those of the whole run, then those of each period.</summary>
    public static Metric[] Of(IEnumerable<Period> periods, Scoring scoring = Scoring.Yearly) =>
        scoring == Scoring.Monthly
            ?
            [
                .. All.Where(metric => metric.Name is not ("aav" or "mean_landings" or "z_above_reference" or "mean_z_ratio"))
                    .Select(metric => metric with { IsMonthly = true }),
            ]
            : [.. All, .. periods.SelectMany(period => All.Where(IsForPeriods).Select(metric => InPeriod(metric, period.Name)))];

    private static bool IsForPeriods(Metric metric) => metric.Averaged is not (Average.ShortTermCatch or Average.LongTermCatch);

    private static Metric InPeriod(Metric metric, string period) =>
        metric with
        {
            Name = $"{metric.Name}[{period}]",
            Period = period,
        };

    private static Metric Rate(string name, Func<ScoreRow, (int, int)> counted) =>
        new(name, MetricUnit.Share, Better.Lower) { Counted = counted };

    private static Metric Conditional(string name, Func<ScoreRow, (int, int)> counted) =>
        Rate(name, counted) with
        {
            MayHaveNoOccasion = true,
        };

    private static Metric Duration(string name, Func<ScoreRow, (int, int)> counted) =>
        Rate(name, counted) with
        {
            Unit = MetricUnit.Months,
        };

    private static Metric Mean(Average score, MetricUnit unit, Better better) =>
        new(Words.Of(score), unit, better) { Averaged = score };
}
