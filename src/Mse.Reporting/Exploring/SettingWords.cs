namespace Mse.Reporting;

/// <summary>The name and the unit of each number of a procedure. One that is not known goes by its key.</summary>
internal static class SettingWords
{
    private static readonly string OfAdvice = Later("share of the last advice");
    private static readonly string OfQuota = Later("share of a quota");
    private static readonly string Months = Later("months");

    // A level takes the unit of its quantity.
    private static readonly Dictionary<string, (string Name, string Unit)> Known = new()
    {
        ["rule.max_effort"] = (Later("Most effort"), ""),
        ["rule.min_effort"] = (Later("Least effort"), ""),
        ["rule.trigger"] = (Later("Trigger"), ""),
        ["rule.limit"] = (Later("Limit"), ""),
        ["rule.smoothing"] = (Later("Smoothing"), Later("weight of the newest value")),
        ["rule.recovery"] = (Later("Recovery"), Later("rise of the index in a closed month")),
        ["rule.effort"] = (Later("Effort"), ""),
        ["rule.catch_per_year"] = (Later("Catch limit"), ""),
        ["rule.f_per_year"] = (Later("Fishing mortality"), ""),
        ["rule.f_target_per_year"] = (Later("Target F"), ""),
        ["rule.f_ratio"] = (Later("Target F"), Later("× reference")),
        ["rule.min_f_ratio"] = (Later("Least F"), Later("× reference")),
        ["rule.percentile"] = (Later("Percentile"), Later("of the estimate's uncertainty")),
        ["rule.harvest_rate"] = (Later("Harvest rate"), Later("catch a year for a unit of the index")),
        ["rule.multiplier"] = (Later("Multiplier"), Later("× the catch")),
        ["rule.target"] = (Later("Target index"), ""),
        ["rule.at_target"] = (Later("Advice at the target"), ""),
        ["rule.gain"] = (Later("Gain"), Later("strength of the response")),
        ["rule.reopen_at"] = (Later("Advice on reopening"), ""),
        ["rule.months"] = (Later("Span of the index"), Months),
        ["rule.lag"] = (Later("Lag"), Months),
        ["lag"] = (Later("Lag"), Months),
        ["every"] = (Later("Time between decisions"), Months),
        ["initial"] = (Later("Advice before the start"), ""),
        ["limits.max_increase"] = (Later("Largest rise"), OfAdvice),
        ["limits.max_decrease"] = (Later("Largest fall"), OfAdvice),
        ["limits.floor"] = (Later("Lowest advice"), ""),
        ["limits.cap"] = (Later("Highest advice"), ""),
        ["limits.max_effort"] = (Later("Most effort"), ""),
        ["limits.banking"] = (Later("Banking"), OfQuota),
        ["limits.borrowing"] = (Later("Borrowing"), OfQuota),
        ["limits.minimum_size"] = (Later("Minimum size"), Later("in the stock's unit of length")),
        ["limits.closed_months"] = (Later("Closed months"), Later("1 is January")),
        ["fallback.value"] = (Later("Advice when a fit fails"), ""),
        ["fallback.last_advice_times"] = (Later("Advice when a fit fails"), OfAdvice),
        ["estimator.sd"] = (Later("Assessment error"), Later("log standard deviation")),
        ["estimator.bias"] = (Later("Assessment bias"), Later("× the truth")),
        ["estimator.autocorrelation"] = (Later("Persistence of the error"), Later("correlation from year to year")),
    };

    public static string Name(Setting setting) =>
        Known.TryGetValue(setting.Stem, out (string Name, string) words) ? Language.Current.Translate(words.Name)
        : FleetOf(setting) is { } fleet ? Say($"Share of {fleet}")
        : setting.Stem.Replace("rule.settings.", "", StringComparison.Ordinal);

    public static string Unit(Setting setting, RuleShape? shape, StudyDescription study)
    {
        if (setting.IsTimesMsy)
        {
            string multiple = study.IsAtMsy ? Say("× the MSY level") : Say("× reference");
            return double.IsNaN(setting.Level)
                ? multiple
                : $"{multiple} = {Number(setting.Level, 4)} {RuleDiagram.Unit(setting.Quantity, study)}";
        }

        if ((setting.Quantity ?? (setting.Stem is "rule.trigger" or "rule.limit" ? shape?.XAxis : null)) is { } axis)
            return RuleDiagram.Unit(axis, study);
        string unit = FleetOf(setting) is null ? Known.GetValueOrDefault(setting.Stem, ("", "")).Item2 : OfQuota;
        return unit == "" ? "" : Language.Current.Translate(unit);
    }

    private static string? FleetOf(Setting setting) => setting.Stem.Split('.', 2) is ["allocation", var fleet] ? fleet : null;
}
