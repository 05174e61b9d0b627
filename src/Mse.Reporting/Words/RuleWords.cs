namespace Mse.Reporting;

/// <summary>What each rule does, in a sentence or two for a manager.</summary>
internal static class RuleWords
{
    /// <summary>Null for a type that has no words here. The report then names it, with its settings.</summary>
    public static string? Summary(RuleTerms rule, PolicyTerms policy) =>
        Summary(rule) is { } own ? Join([own, .. OfFleets(policy)]) : null;

    public static IEnumerable<Assumption> Assumptions(PolicyTerms policy)
    {
        string interval = Counted.Months(policy.Every);
        yield return new(Say("timing"), Say($"advice every {interval}, from data up to {Counted.Months(policy.Lag)} before"));
        if (policy.ClosedMonths.Count > 0)
            yield return new(Say("closed months"), string.Join(", ", policy.ClosedMonths));
        if (policy.Fleets.Allocation.Count > 0)
            yield return new(
                Say("allocation"),
                string.Join(", ", policy.Fleets.Allocation.Select(fleet => $"{fleet.Key} {Percent(fleet.Value)}"))
            );
        if (policy.Fleets.ClosedAreas.Count > 0)
            yield return new(Say("closed areas"), string.Join(", ", policy.Fleets.ClosedAreas));
        if (policy.Fleets.LimitsLandings)
            yield return new(Say("quota"), Say("limits landings, and dead discards come on top"));
        if (policy.LiftedUnderLimit)
            yield return new(Say("under the limit"), Say("the floor and the limit on cuts do not apply"));
        if (policy.LiftedUnderTrigger)
            yield return new(Say("under the trigger"), Say("the limits on change do not apply"));
        if (policy.Fallback is { } fallback)
            yield return new(Say("when a fit fails"), Fallback(fallback));
    }

    /// <summary>A procedure's stored settings, with those that are worded here in the language in use.</summary>
    public static IEnumerable<Assumption> Assumptions(ProcedureDescription procedure)
    {
        Assumption[] worded = procedure.Policy is { } policy ? [.. Assumptions(policy)] : [];
        return [.. (procedure.Assumptions ?? []).SkipLast(worded.Length), .. worded];
    }

    private static string? Summary(RuleTerms rule) =>
        rule.Type switch
        {
            "constant_effort" => Keeps(Control.EffortPerMonth, rule.Numbers["effort"]),
            "constant_catch" => Keeps(Control.CatchPerYear, rule.Numbers["catch_per_year"]),
            "constant_f" when rule.Control == Control.FPerYear => Keeps(Control.FPerYear, rule.Numbers["f_per_year"]),
            "constant_f" => Say(
                $"Sets the catch that a fishing mortality of {Number(rule.Numbers["f_per_year"]):f} a year would take from the "
                    + $"estimated stock."
            ),
            "catch_rate" => CatchRate(rule),
            "hockey_stick" or "percentile" => HockeyStick(rule),
            "ices" => Ices(rule),
            "chr" => HarvestRate(rule),
            "index_target" => IndexTarget(rule),
            "index_slope" => IndexSlope(rule),
            "program" => Say($"Follows the program '{rule.Texts["command"]}', with settings {rule.Texts["settings"]}."),
            _ => rule.Texts.ContainsKey("plugin") ? Say($"Follows the rule '{rule.Type}', supplied as C# code.") : null,
        };

    private static IEnumerable<string> OfFleets(PolicyTerms policy)
    {
        FleetRules rules = policy.Fleets;
        if (rules.LimitsLandings)
            yield return Say("The quota limits landings.");
        string[] shares = [.. rules.Allocation.Select(fleet => Say($"{Percent(fleet.Value):share} to {fleet.Key:fleet}"))];
        if (shares.Length > 0)
            yield return Say($"It gives {Listed(shares)}.");
        if (rules.MinimumSize > 0)
            yield return Say($"Fish under a length of {Number(rules.MinimumSize, 4):length} are released.");
        if (rules.ClosedAreas is [string area])
            yield return Say($"It closes area {area}.");
        else if (rules.ClosedAreas.Count > 0)
            yield return Say($"It closes areas {Listed(rules.ClosedAreas):areas}.");
        if (policy.Banking > 0)
            yield return Say($"The fleet banks {Percent(policy.Banking):share} of every second quota.");
        if (policy.Borrowing > 0)
            yield return Say($"The fleet borrows {Percent(policy.Borrowing):share} on every second quota.");
    }

    private static string Fallback(FallbackTerms fallback) =>
        fallback.Value switch
        {
            0 => Say("close the fishery"),
            { } advice => Say($"advise {Number(advice, 4)}"),
            _ => fallback.Times == 1 ? Say("keep the last advice") : Say($"the last advice x {Number(fallback.Times, 9)}"),
        };

    private static string Amount(Control control, double value) =>
        control switch
        {
            Control.EffortPerMonth => Say($"an effort of {Number(value, 4)} a month"),
            Control.CatchPerYear => Say($"a catch of {Number(value, 4)} a year"),
            _ => Say($"a fishing mortality of {Number(value)} a year"),
        };

    private static string Setting(RuleTerms rule, string key) => Number(rule.Numbers[key], 4);

    private static string Keeps(Control control, double amount) =>
        Say($"Keeps {Amount(control, amount)}, whatever the state of the stock.");

    private static string CatchRate(RuleTerms rule)
    {
        string effort = Setting(rule, "max_effort");
        string trigger = Setting(rule, "trigger");
        string limit = Setting(rule, "limit");
        return Join(
            rule.Texts.TryGetValue("series", out string? series)
                ? Say(
                    $"Allows an effort of {effort} a month, capped by the quarter, "
                        + $"while the smoothed {series} is at least {trigger}."
                )
                : Say(
                    $"Allows an effort of {effort} a month, capped by the quarter, "
                        + $"while the smoothed catch rate is at least {trigger}."
                ),
            rule.Numbers["min_effort"] > 0
                ? Say($"Below that, effort falls in a straight line to {Setting(rule, "min_effort"):least} at {limit}.")
                : Say($"Below that, effort falls in a straight line to a closure at {limit}.")
        );
    }

    private static string HockeyStick(RuleTerms rule)
    {
        string limit = Setting(rule, "limit");
        return Join(
            Say(
                $"Sets the catch for {Setting(rule, "f_ratio"):ratio} times the reference F while the estimated stock is at "
                    + $"least {Setting(rule, "trigger")} of its reference level."
            ),
            rule.Numbers["min_f_ratio"] > 0
                ? Say(
                    $"Below that, F falls in a straight line to {Setting(rule, "min_f_ratio"):least} times the reference "
                        + $"at {limit}."
                )
                : Say($"Below that, F falls in a straight line to a closure at {limit}."),
            rule.Numbers.GetValueOrDefault("percentile", 50) == 50
                ? ""
                : Say($"Stock and catch are taken at percentile {Setting(rule, "percentile")} of their uncertainty.")
        );
    }

    private static string Ices(RuleTerms rule)
    {
        string limit = Setting(rule, "limit");
        return Join(
            Say(
                $"Sets the catch for a fishing mortality of {Number(rule.Numbers["f_target_per_year"]):f} a year while the "
                    + $"forecast SSB is at least {Setting(rule, "trigger")}."
            ),
            Say("Below that, F falls in proportion to the SSB."),
            rule.Texts["under_limit"] switch
            {
                "zero" => Say($"Under {limit} the fishery closes."),
                "regain" => Say(
                    $"Under {limit} the catch is cut until the stock would regain that level in a year, if need be to zero."
                ),
                _ => "",
            },
            rule.Texts["intermediate_year"] == "status_quo"
                ? Say("The forecast keeps last year's F until the advice begins.")
                : ""
        );
    }

    private static string HarvestRate(RuleTerms rule) =>
        Join(
            Say(
                $"Sets a catch of {Number(rule.Numbers["harvest_rate"] * rule.Numbers["multiplier"], 4):rate} times the latest "
                    + $"{rule.Texts["series"]}."
            ),
            Say($"Once that index is under {Setting(rule, "trigger")}, this rate falls in proportion to it.")
        );

    private static string IndexTarget(RuleTerms rule)
    {
        string amount = Amount(rule.Control, rule.Numbers["at_target"]);
        return Join(
            Say(
                $"Sets {amount} when {rule.Texts["series"]}, averaged over {rule.Texts["months"]} months, "
                    + $"is at {Setting(rule, "target")}, and follows it up and down."
            ),
            Say($"Lower advice is scored as a cut once the index is under {Setting(rule, "trigger")}.")
        );
    }

    private static string IndexSlope(RuleTerms rule) =>
        Join(
            Say(
                $"Changes the last advice by {Setting(rule, "gain")} times the yearly trend in {rule.Texts["series"]} over "
                    + $"{rule.Texts["months"]} months."
            ),
            rule.Numbers.TryGetValue("reopen_at", out double amount)
                ? Say($"After a closure it reopens at {Amount(rule.Control, amount)}, once the fall has ended.")
                : Say("After a closure it reopens at half the last advice above zero, once the fall has ended.")
        );
}
