namespace Mse.Reporting;

/// <summary>What a report calls each metric, and how it defines it.</summary>
internal static class MetricWords
{
    private static readonly Dictionary<string, (string Title, string Definition)> ByName = new()
    {
        ["risk_mean"] = ("Risk", "Share of months with the spawning stock under its limit (ICES Prob1)."),
        ["risk_ever"] = (
            "Risk, at least once",
            "Share of futures in which the spawning stock is under its limit in at least one month (ICES Prob2)."
        ),
        ["risk_worst_year"] = (
            "Risk, worst year",
            "Share of months with the spawning stock under its limit, in the year when that share is highest (ICES Prob3)."
        ),
        ["under_trigger"] = ("Under trigger", "Share of months with the spawning stock under its trigger level."),
        ["kobe_green"] = (
            "Kobe green",
            "Share of months with the spawning stock at or above its reference level and the year's F at or under its own."
        ),
        ["overfishing"] = ("Overfishing", "Share of years with F above its reference level."),
        ["z_above_reference"] = (
            "Z above reference",
            "Where there is predation, the share of years with total mortality above its reference level, such as Zmsy."
        ),
        ["mean_z_ratio"] = (
            "Mean Z",
            "Where there is predation, a year's total mortality over its reference level, averaged over years."
        ),
        ["mean_ssb_ratio"] = ("Mean stock", "Spawning stock over its reference level, averaged over months."),
        ["final_ssb_ratio"] = ("Final stock", "Spawning stock over its reference level, averaged over the last year."),
        ["rebuilt"] = (
            "Rebuilt",
            "Share of futures in which the spawning stock is at or above its reference level in at least one month."
        ),
        ["time_to_rebuild"] = (
            "Time to rebuild",
            "Mean months until the spawning stock first stands at its reference "
                + "level; a future in which it never does counts the whole run."
        ),
        ["mean_catch"] = ("Mean catch", "True catch a month, averaged over the run."),
        ["mean_landings"] = ("Mean landings", "The mean catch, less fish that are discarded and die."),
        ["short_term_catch"] = (
            "Short-term catch",
            Invariant($"True catch a month, averaged over the first {Scorer.ShortTermYears} years.")
        ),
        ["long_term_catch"] = ("Long-term catch", "True catch a month, averaged over the later half of the years."),
        ["mean_catch_ratio"] = ("Relative catch", "A future's catch over its own reference catch, such as MSY."),
        ["aav"] = (
            "Catch variation",
            "Average annual variation (AAV): the sum of the changes in catch "
                + "from one year to the next, up or down, over the sum of the catches."
        ),
        ["catch_change"] = (
            "Catch change",
            "Mean change in catch from one year to the next, up or down, "
                + "over the earlier year; reopening after a year without catch counts as 100%. "
                + "A year with almost no catch makes it huge, so prefer AAV."
        ),
        ["mean_effort"] = ("Mean effort", "True effort a month, averaged over the run."),
        ["mean_catch_rate"] = (
            "Mean catch rate",
            "A future's true catch over its true effort, averaged over the futures with any fishing."
        ),
        ["closed_share"] = ("Closed months", "Share of months with no fishing, closed seasons included."),
        ["longest_closure"] = ("Longest closure", "A future's longest run of months with no fishing, averaged over all futures."),
        ["type_1"] = ("Type I error", "Share of months in which the stock is under its trigger level and the rule makes no cut."),
        ["type_1_severe"] = (
            "Severe Type I error",
            "Share of months in which the stock is under its limit and the rule makes no cut."
        ),
        ["type_2"] = ("Type II error", "Share of months in which the stock is at target and the rule makes a cut."),
        ["miss_rate"] = (
            "Miss rate",
            "Of the months with the stock under its trigger level, the share in which the rule makes no cut."
        ),
        ["severe_miss_rate"] = (
            "Severe miss rate",
            "Of the months with the stock under its limit, the share in which the rule makes no cut."
        ),
        ["false_alarm_rate"] = (
            "False-alarm rate",
            "Of the months with the stock at target, the share in which the rule makes a cut."
        ),
        ["cut_delay"] = (
            "Delay to first cut",
            "Mean months from the stock's fall under its trigger level "
                + "until a cut is in force, over the declines that meet a cut."
        ),
        ["missed_declines"] = (
            "Declines never cut",
            "Share of falls under the trigger level that meet no cut before the stock is back or the run ends."
        ),
        ["failure_rate"] = (
            "Failed assessments",
            "Share of the assessments inside the loop that failed, so that the fallback applied."
        ),
        ["estimate_bias"] = (
            "Assessment bias",
            "Estimated less true stock, both over the reference level and at "
                + "the estimate's own date, on average; above zero is too hopeful."
        ),
        ["estimate_error"] = (
            "Assessment error",
            "Mean distance between estimated and true stock, both over the reference level."
        ),
        ["capped_share"] = (
            "Capped months",
            "Share of months in which F reached the model's cap, or effort its own, so that less was caught than was allowed."
        ),
    };

    extension(Metric metric)
    {
        public string Title
        {
            get
            {
                string title = ByName[metric.Stem].Title;
                if (metric.Period is { } period)
                    return $"{title} ({period})";
                return metric is { IsMonthly: true, Name: "overfishing" or "kobe_green" } ? $"{title} (monthly)" : title;
            }
        }

        public string Definition => metric.IsMonthly ? Monthly(metric.Name) : ByName[metric.Stem].Definition;
    }

    private static string Monthly(string name) =>
        name switch
        {
            "overfishing" => "Share of months with that month's F above its reference level.",
            "kobe_green" => ByName[name].Definition.Replace("the year's", "that month's", StringComparison.Ordinal),
            _ => ByName[name]
                .Definition.Replace("rule makes", "rule calls for", StringComparison.Ordinal)
                .Replace(" and at the estimate's own date", "", StringComparison.Ordinal),
        };
}
