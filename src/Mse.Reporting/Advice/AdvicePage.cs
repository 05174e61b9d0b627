namespace Mse.Reporting;

/// <summary>Advice for people: the answer first, then each step of the sum. It keeps the scenario's own units.</summary>
internal sealed class AdvicePage(AdviceRecord advice, AdviceBasis basis, ReportStep? per)
{
    private readonly Units units = basis.Units;

    private Decision Latest => advice.Decisions[^1];

    private string Unit =>
        advice.Control switch
        {
            Control.EffortPerMonth => Display.AMonth(units.Effort),
            Control.CatchPerYear when basis.Policy.Fleets.LimitsLandings => Say(
                $"{StoredWords.Of(units.Catch):unit} of landings a year"
            ),
            Control.CatchPerYear => Display.AYear(units.Catch),
            _ => Say("F a year"),
        };

    public ReportPage Page()
    {
        string[] flag = advice.ExceptionalCircumstances is { Flagged: true } check ? [Circumstances(check)] : [];
        return SectionPages.Of(
            "page",
            Say($"Advice from {advice.ComingMonths[0].Month}: {advice.Scenario}"),
            Sections(),
            [.. flag, .. advice.Warnings]
        );
    }

    private static string Figure(double value) => Number(value, 5);

    private static Section Comparison(ExceptionalCircumstances check)
    {
        static string[] Row(Indicator one) =>
            [one.Name, Figure(one.Observed), Figure(one.Median), Span(Figure(one.Low), Figure(one.High))];
        string[] headings = [Say("Indicator"), Say("Observed"), Say("Simulated median"), Say("95% of futures")];
        return new Section(Say("Exceptional circumstances"), Circumstances(check))
        {
            Tables = [new TextTable(Say("Data against simulations"), headings, [.. check.Indicators.Select(Row)])],
        };
    }

    private static string Circumstances(ExceptionalCircumstances check) =>
        Join(
            check.Flagged
                ? Say(
                    "Exceptional circumstances: the latest data lie outside what was simulated, "
                        + "so review the procedure before following it."
                )
                : Say("The latest data lie within what was simulated."),
            Say(
                $"Of {check.Futures} futures, {Whole(Math.Round(check.PValue * (check.Futures + 1)) - 1):count} look at least "
                    + $"as unusual."
            ),
            Say(
                $"The flag is raised at {AsPercent(Number(100 * check.FalseAlarmRate)):share} or fewer, "
                    + $"so up to that share of ordinary checks raise it by chance."
            )
        );

    private List<Section> Sections()
    {
        string rule = Join(RuleSection.Described(basis.Procedure), Say($"It is applied here from {advice.InForceFrom:month}."));
        var steps = new TextTable(
            Say("Steps"),
            [Say("Step"), Say("Working"), Say("Result")],
            [.. new AdviceSteps(advice, basis.Working, units, Unit).All(basis.Policy.Fleets)]
        );
        IEnumerable<string[]> settings = RuleWords
            .Assumptions(basis.Procedure)
            .Select(one => (string[])[one.Name, one.Value, StoredWords.Of(one.Source)]);
        return
        [
            new(Say("At a glance"), string.Join("\n\n", [.. Allowances(), Reason()])),
            new(Say("The sum"), rule)
            {
                Tables = [steps, .. IndexValues()],
                Charts = [.. new AdviceCharts(advice, basis, Unit).All()],
            },
            .. advice.ExceptionalCircumstances is { } check ? [Comparison(check)] : (Section[])[],
            new AdviceHistory(advice, basis, Unit, per).Section(),
            new(Say("Settings"), "")
            {
                Tables =
                [
                    new TextTable(
                        basis.Procedure.Label ?? basis.Procedure.Name,
                        [Say("Setting"), Say("Value"), Say("Source")],
                        [.. settings]
                    ),
                ],
            },
        ];
    }

    private IEnumerable<string> Allowances()
    {
        foreach (
            IGrouping<(double Allowance, bool Closed), AdvisedMonth> same in advice.ComingMonths.GroupBy(month =>
                (month.Allowance, month.Closed)
            )
        )
        {
            string when = AdviceHistory.When([.. same.Select(month => month.Month)]);
            yield return same.Key.Allowance > 0 ? Say($"The allowance for {when} is {Figure(same.Key.Allowance)} {Unit}.")
            : same.Key.Closed ? Say($"The fishery is closed in {when}, a closed season.")
            : Say($"The fishery is closed in {when}.");
        }

        if (advice.Quarter is not { } quarter)
            yield break;
        string most = Figure(Math.Min(quarter.Remaining, advice.ComingMonths[0].Ceiling));
        yield return Say(
            $"{Figure(quarter.Remaining)} {StoredWords.Of(units.Effort):unit} are left in the quarter that ends with "
                + $"{quarter.To:end}, and at most {most} may be used in {advice.ComingMonths[0].Month}."
        );
    }

    private string Reason()
    {
        if (basis.Refits && Latest.Estimate is null)
            return Say("At the latest decision the assessment failed, so the fallback applies.");
        string zone = Latest.Zone switch
        {
            Zone.Limit => Say("At the latest decision the rule is in its limit zone."),
            Zone.Trigger => Say("At the latest decision the rule is in its trigger zone."),
            _ => Say("At the latest decision the rule is in its target zone."),
        };
        return Join([zone, Seen(), .. Assessed()]);
    }

    private string Seen()
    {
        string through = Latest.CatchThrough;
        if (basis.Working is IcesWorking { Ssb: >= 0 } ices)
            return Say(
                $"On catches through {through}, the SSB is forecast at {Figure(ices.Ssb)} {StoredWords.Of(units.Biomass):unit}, "
                    + $"against a trigger of {Figure(ices.Trigger)}."
            );
        if (Latest.Estimate is { } estimate)
        {
            string status = Number(estimate.SsbRatio);
            return estimate.Month?.ToString() is not { } month
                    ? Say($"On catches through {through}, the stock is estimated at {status} of its reference level.")
                : Latest.Assessed is { } own && own.Month != month
                    ? Say(
                        $"On catches through {through}, the stock is forecast at {status} of its reference level at the start "
                            + $"of {month}."
                    )
                : Say(
                    $"On catches through {through}, the stock is estimated at {status} of its reference level at the start "
                        + $"of {month}."
                );
        }

        if (basis.Working is not IndexWorking indexed)
            return double.IsFinite(Latest.Index)
                ? Say(
                    $"On catches through {through}, the index is {Figure(Latest.Index)} {StoredWords.Of(units.CatchRate):unit}."
                )
                : "";
        through = indexed.Values is [var newest, ..] ? newest.Month.ToString() : through;
        return double.IsFinite(Latest.Index)
                ? Say($"On values through {through}, the mean of {indexed.Series} is {Figure(Latest.Index)}.")
            : double.IsFinite(Latest.IndexSlope)
                ? Say(
                    $"On values through {through}, the slope of ln {indexed.Series} is {Figure(Latest.IndexSlope):slope} a year."
                )
            : "";
    }

    private IEnumerable<string> Assessed()
    {
        if (Latest.Assessed is not { } own || own.Month == Latest.Estimate?.Month?.ToString())
            yield break;
        yield return Say(
            $"The assessment itself puts it at {Number(own.SsbRatio):status} of its reference level at the start of {own.Month}."
        );
        if (Latest.AfterReleasedCatch is { } carried && carried.Month != Latest.From)
            yield return Say(
                $"The catches since then bring it to {Number(carried.SsbRatio):status} at the start of {carried.Month}."
            );
    }

    private IEnumerable<TextTable> IndexValues()
    {
        if (basis.Working is not IndexWorking { Values.Count: > 0 } indexed)
            yield break;
        string[][] rows = [.. indexed.Values.Reverse().Select(value => (string[])[value.Month.ToString(), Figure(value.Value)])];
        yield return new TextTable(Say("The values that it used"), [Say("Month"), indexed.Series], rows);
    }
}
