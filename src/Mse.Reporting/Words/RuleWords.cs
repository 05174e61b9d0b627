using static Mse.Core.Figures;

namespace Mse.Reporting;

/// <summary>What each rule does, in a sentence or two for a manager.</summary>
internal static class RuleWords
{
    /// <summary>Null for a type that has no words here. The report then names it, with its settings.</summary>
    public static string? Summary(RuleTerms rule) =>
        rule.Type switch
        {
            "constant_effort" => Keeps(Control.EffortPerMonth, rule.Numbers["effort"]),
            "constant_catch" => Keeps(Control.CatchPerYear, rule.Numbers["catch_per_year"]),
            "constant_f" when rule.Control == Control.FPerYear => Keeps(Control.FPerYear, rule.Numbers["f_per_year"]),
            "constant_f" => $"Sets the catch that {Amount(Control.FPerYear, rule.Numbers["f_per_year"])} "
                + "would take from the estimated stock.",
            "catch_rate" => CatchRate(rule.Numbers, rule.Texts.GetValueOrDefault("series", "catch rate")),
            "hockey_stick" or "percentile" => HockeyStick(rule.Numbers),
            "ices" => Ices(rule),
            "chr" => HarvestRate(rule),
            "index_target" => IndexTarget(rule),
            "index_slope" => IndexSlope(rule),
            "program" => $"Follows the program '{rule.Texts["command"]}', with settings {rule.Texts["settings"]}.",
            _ => rule.Texts.ContainsKey("plugin") ? $"Follows the rule '{rule.Type}', supplied as C# code." : null,
        };

    /// <summary>What a procedure lays down for the fleets, as sentences to follow its rule's.</summary>
    public static string Summary(PolicyTerms policy) =>
        Summary(policy.Fleets)
        + (policy.Banking > 0 ? $" The fleet banks {Percent(policy.Banking)} of every second quota." : "")
        + (policy.Borrowing > 0 ? $" The fleet borrows {Percent(policy.Borrowing)} on every second quota." : "");

    private static string Summary(FleetRules rules) =>
        (rules.LimitsLandings ? " The quota limits landings." : "")
        + (
            rules.Allocation.Count > 0
                ? $" It gives {Words.Listed([.. rules.Allocation.Select(fleet => $"{Percent(fleet.Value)} to {fleet.Key}")])}."
                : ""
        )
        + (rules.MinimumSize > 0 ? $" Fish under a length of {Number(rules.MinimumSize, 4)} are released." : "")
        + (
            rules.ClosedAreas.Count > 0
                ? $" It closes {(rules.ClosedAreas.Count > 1 ? "areas" : "area")} {Words.Listed(rules.ClosedAreas)}."
                : ""
        );

    public static IEnumerable<Assumption> Assumptions(PolicyTerms policy)
    {
        yield return new("timing", $"advice every {Months(policy.Every)}, from data up to {Months(policy.Lag)} before");
        if (policy.ClosedMonths.Count > 0)
            yield return new("closed months", string.Join(", ", policy.ClosedMonths));
        if (policy.Fleets.Allocation.Count > 0)
            yield return new(
                "allocation",
                string.Join(", ", policy.Fleets.Allocation.Select(fleet => $"{fleet.Key} {Percent(fleet.Value)}"))
            );
        if (policy.Fleets.ClosedAreas.Count > 0)
            yield return new("closed areas", string.Join(", ", policy.Fleets.ClosedAreas));
        if (policy.Fleets.LimitsLandings)
            yield return new("quota", "limits landings, and dead discards come on top");
        if (policy.LiftedUnderLimit)
            yield return new("under the limit", "the floor and the limit on cuts do not apply");
        if (policy.LiftedUnderTrigger)
            yield return new("under the trigger", "the limits on change do not apply");
        if (policy.Fallback is { } fallback)
            yield return new("when a fit fails", Fallback(fallback.Times, fallback.Value));
    }

    private static string Months(int count) => Invariant($"{count} month{(count == 1 ? "" : "s")}");

    private static string Fallback(double times, double? value) =>
        value switch
        {
            0 => "close the fishery",
            { } advice => $"advise {Number(advice, 4)}",
            _ => times == 1 ? "keep the last advice" : Invariant($"the last advice x {times}"),
        };

    private static string Amount(Control control, double value) =>
        control switch
        {
            Control.EffortPerMonth => $"an effort of {Number(value, 4)} a month",
            Control.CatchPerYear => $"a catch of {Number(value, 4)} a year",
            _ => $"a fishing mortality of {Number(value)} a year",
        };

    private static string Keeps(Control control, double value) =>
        $"Keeps {Amount(control, value)}, whatever the state of the stock.";

    private static string CatchRate(IReadOnlyDictionary<string, double> numbers, string index)
    {
        string least = numbers["min_effort"] > 0 ? Number(numbers["min_effort"], 4) : "a closure";
        return $"Allows {Amount(Control.EffortPerMonth, numbers["max_effort"])}, capped by the quarter, "
            + $"while the smoothed {index} is at least {Number(numbers["trigger"], 4)}. "
            + $"Below that, effort falls in a straight line to {least} at {Number(numbers["limit"], 4)}.";
    }

    private static string HockeyStick(IReadOnlyDictionary<string, double> numbers)
    {
        string least = numbers["min_f_ratio"] > 0 ? Invariant($"{numbers["min_f_ratio"]:G4} times the reference") : "a closure";
        double percentile = numbers.GetValueOrDefault("percentile", 50);
        return Invariant($"Sets the catch for {numbers["f_ratio"]:G4} times the reference F ")
            + Invariant($"while the estimated stock is at least {numbers["trigger"]:G4} of its reference level. ")
            + Invariant($"Below that, F falls in a straight line to {least} at {numbers["limit"]:G4}.")
            + (
                percentile == 50
                    ? ""
                    : Invariant($" Stock and catch are taken at percentile {percentile:G4} of their uncertainty.")
            );
    }

    private static string Ices(RuleTerms rule)
    {
        IReadOnlyDictionary<string, double> numbers = rule.Numbers;
        string underLimit = rule.Texts["under_limit"] switch
        {
            "zero" => $" Under {Number(numbers["limit"], 4)} the fishery closes.",
            "regain" =>
                $" Under {Number(numbers["limit"], 4)} the catch is cut until the stock would regain that level in a year, if need be to zero.",
            _ => "",
        };
        return $"Sets the catch for {Amount(Control.FPerYear, numbers["f_target_per_year"])} while the forecast SSB is at least {Number(numbers["trigger"], 4)}. "
            + $"Below that, F falls in proportion to the SSB.{underLimit}"
            + (
                rule.Texts["intermediate_year"] == "status_quo"
                    ? " The forecast keeps last year's F until the advice begins."
                    : ""
            );
    }

    private static string HarvestRate(RuleTerms rule) =>
        $"Sets a catch of {Number(rule.Numbers["harvest_rate"] * rule.Numbers["multiplier"], 4)} times the latest {rule.Texts["series"]}. "
        + $"Once that index is under {Number(rule.Numbers["trigger"], 4)}, this rate falls in proportion to it.";

    private static string IndexTarget(RuleTerms rule) =>
        $"Sets {Amount(rule.Control, rule.Numbers["at_target"])} when "
        + $"{rule.Texts["series"]}, averaged over {rule.Texts["months"]} months, "
        + $"is at {Number(rule.Numbers["target"], 4)}, and follows it up and down. "
        + $"Lower advice is scored as a cut once the index is under {Number(rule.Numbers["trigger"], 4)}.";

    private static string IndexSlope(RuleTerms rule)
    {
        string reopening = rule.Numbers.TryGetValue("reopen_at", out double level)
            ? Amount(rule.Control, level)
            : "half the last advice above zero";
        return Invariant($"Changes the last advice by {rule.Numbers["gain"]:G4} times the yearly trend ")
            + $"in {rule.Texts["series"]} over {rule.Texts["months"]} months. "
            + $"After a closure it reopens at {reopening}, once the fall has ended.";
    }
}
