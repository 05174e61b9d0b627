namespace Mse.Reporting;

/// <summary>What a report calls each metric, and how it defines it.</summary>
internal static class MetricWords
{
    private static readonly Dictionary<string, (string Title, string Definition)> ByName = new()
    {
        ["risk_mean"] = (Later("Risk"), Later("Share of months with the spawning stock under its limit (ICES Prob1).")),
        ["risk_ever"] = (
            Later("Risk, at least once"),
            Later("Share of futures in which the spawning stock is under its limit in at least one month (ICES Prob2).")
        ),
        ["risk_worst_year"] = (
            Later("Risk, worst year"),
            Later("Share of months with the spawning stock under its limit, in the year when that share is highest (ICES Prob3).")
        ),
        ["under_trigger"] = (Later("Under trigger"), Later("Share of months with the spawning stock under its trigger level.")),
        ["kobe_green"] = (
            Later("Kobe green"),
            Later("Share of months with the spawning stock at or above its reference level and the year's F at or under its own.")
        ),
        ["overfishing"] = (Later("Overfishing"), Later("Share of years with F above its reference level.")),
        ["z_above_reference"] = (
            Later("Z above reference"),
            Later("Where there is predation, the share of years with total mortality above its reference level, such as Zmsy.")
        ),
        ["mean_z_ratio"] = (
            Later("Mean Z"),
            Later("Where there is predation, a year's total mortality over its reference level, averaged over years.")
        ),
        ["mean_ssb_ratio"] = (Later("Mean stock"), Later("Spawning stock over its reference level, averaged over months.")),
        ["final_ssb_ratio"] = (
            Later("Final stock"),
            Later("Spawning stock over its reference level, averaged over the last year.")
        ),
        ["rebuilt"] = (
            Later("Rebuilt"),
            Later("Share of futures in which the spawning stock is at or above its reference level in at least one month.")
        ),
        ["time_to_rebuild"] = (
            Later("Time to rebuild"),
            Later(
                "Mean months until the spawning stock first stands at its reference level; "
                    + "a future in which it never does counts the whole run."
            )
        ),
        ["mean_catch"] = (Later("Mean catch"), Later("True catch, averaged over the run.")),
        ["mean_landings"] = (Later("Mean landings"), Later("The mean catch, less fish that are discarded and die.")),
        ["short_term_catch"] = (Later("Short-term catch"), Later("True catch, averaged over the first {years} years.")),
        ["long_term_catch"] = (Later("Long-term catch"), Later("True catch, averaged over the later half of the years.")),
        ["mean_catch_ratio"] = (Later("Relative catch"), Later("A future's catch over its own reference catch, such as MSY.")),
        ["aav"] = (
            Later("Catch variation"),
            Later(
                "Average annual variation (AAV): the sum of the changes in catch from one year to the next, up or down, "
                    + "over the sum of the catches."
            )
        ),
        ["catch_change"] = (
            Later("Catch change"),
            Later(
                "Mean change in catch from one year to the next, up or down, over the earlier year; "
                    + "reopening after a year without catch counts as 100%. A year with almost no catch makes it huge, "
                    + "so prefer AAV."
            )
        ),
        ["mean_effort"] = (Later("Mean effort"), Later("True effort a month, averaged over the run.")),
        ["mean_catch_rate"] = (
            Later("Mean catch rate"),
            Later("A future's true catch over its true effort, averaged over the futures with any fishing.")
        ),
        ["closed_share"] = (Later("Closed months"), Later("Share of months with no fishing, closed seasons included.")),
        ["longest_closure"] = (
            Later("Longest closure"),
            Later("A future's longest run of months with no fishing, averaged over all futures.")
        ),
        ["type_1"] = (
            Later("Type I error"),
            Later("Share of months in which the stock is under its trigger level and the rule makes no cut.")
        ),
        ["type_1_severe"] = (
            Later("Severe Type I error"),
            Later("Share of months in which the stock is under its limit and the rule makes no cut.")
        ),
        ["type_2"] = (Later("Type II error"), Later("Share of months in which the stock is at target and the rule makes a cut.")),
        ["miss_rate"] = (
            Later("Miss rate"),
            Later("Of the months with the stock under its trigger level, the share in which the rule makes no cut.")
        ),
        ["severe_miss_rate"] = (
            Later("Severe miss rate"),
            Later("Of the months with the stock under its limit, the share in which the rule makes no cut.")
        ),
        ["false_alarm_rate"] = (
            Later("False-alarm rate"),
            Later("Of the months with the stock at target, the share in which the rule makes a cut.")
        ),
        ["cut_delay"] = (
            Later("Delay to first cut"),
            Later(
                "Mean months from the stock's fall under its trigger level until a cut is in force, "
                    + "over the declines that meet a cut."
            )
        ),
        ["missed_declines"] = (
            Later("Declines never cut"),
            Later("Share of falls under the trigger level that meet no cut before the stock is back or the run ends.")
        ),
        ["failure_rate"] = (
            Later("Failed assessments"),
            Later("Share of the assessments inside the loop that failed, so that the fallback applied.")
        ),
        ["estimate_bias"] = (
            Later("Assessment bias"),
            Later(
                "Estimated less true stock, both over the reference level and at the estimate's own date, on average; "
                    + "above zero is too hopeful."
            )
        ),
        ["estimate_error"] = (
            Later("Assessment error"),
            Later("Mean distance between estimated and true stock, both over the reference level.")
        ),
        ["capped_share"] = (
            Later("Capped months"),
            Later(
                "Share of months in which F reached the model's cap, or effort its own, so that less was caught than was allowed."
            )
        ),
    };

    extension(Metric metric)
    {
        public string Title
        {
            get
            {
                string title = Language.Current.Translate(ByName[metric.Stem].Title);
                if (metric.Period is { } period)
                    return $"{title} ({period})";
                return metric is { IsMonthly: true, Name: "overfishing" or "kobe_green" } ? Say($"{title} (monthly)") : title;
            }
        }

        /// <summary>The title as it reads inside a sentence.</summary>
        public string Noun =>
            metric.Title.Split(' ', '-')[0] is "Type" or "Kobe" or "Z"
                ? metric.Title
                : char.ToLowerInvariant(metric.Title[0]) + metric.Title[1..];

        public string Definition =>
            metric switch
            {
                { IsMonthly: true, Name: "overfishing" } => Say("Share of months with that month's F above its reference level."),
                { IsMonthly: true, Name: "kobe_green" } => Say(
                    "Share of months with the spawning stock at or above its reference level and that month's F at or "
                        + "under its own."
                ),
                { IsMonthly: true } => AsInReleaseOne(DefinitionOf(metric.Stem)),
                _ => DefinitionOf(metric.Stem),
            };

        public bool IsPercent => metric.Unit is MetricUnit.Share or MetricUnit.Change;
    }

    private static string DefinitionOf(string stem) =>
        Sentence.Fill(
            ByName[stem].Definition,
            new Dictionary<string, string> { ["{years}"] = Whole(CatchScores.ShortTermYears) }
        );

    // In other languages the page's warning on that release says as much.
    private static string AsInReleaseOne(string definition) =>
        definition
            .Replace("rule makes", "rule calls for", StringComparison.Ordinal)
            .Replace(" and at the estimate's own date", "", StringComparison.Ordinal);
}
