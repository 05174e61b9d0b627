using Mse.Hcr;

namespace Mse.Simulation;

/// <summary>Advice for people: the answer first, then each step of the sum.</summary>
internal sealed class AdvicePage(AdviceRecord advice, Candidate candidate, IRule rule, Units units)
{
    private const int MonthsShown = 24;

    private Decision Latest => advice.Decisions[^1];

    private string Unit =>
        advice.Control switch { Control.EffortPerMonth => $"{units.Effort} a month", Control.CatchPerYear => $"{units.Catch} a year", _ => "F a year" };

    public IEnumerable<string> Warnings =>
        advice.ExceptionalCircumstances is { Flagged: true } ? [Circumstances(advice.ExceptionalCircumstances), .. advice.Warnings] : advice.Warnings;

    public IEnumerable<string> Summary()
    {
        string basis = double.IsFinite(Latest.Index) ? $"the index is {Number(Latest.Index)} {units.CatchRate}, and "
            : Latest.Estimate is { } estimate ? $"the stock is estimated at {Figures.Number(estimate.SsbRatio)} of its reference level, and " : "";
        yield return $"At the latest decision, on catches through {Latest.CatchThrough}, {basis}the rule is in its {Words.Of(Latest.Zone)} zone.";
        foreach (IGrouping<(double Allowance, bool Closed), AdvisedMonth> same in advice.ComingMonths.GroupBy(month => (month.Allowance, month.Closed)))
        {
            string when = MonthRuns.Describe([.. same.Select(month => month.Month)]);
            yield return same.Key.Allowance == 0 ? $"The fishery is closed in {when}{(same.Key.Closed ? ", a closed season" : "")}."
                : $"The allowance for {when} is {Number(same.Key.Allowance)} {Unit}.";
        }

        if (advice.Quarter is { } quarter)
        {
            yield return $"{Number(quarter.Remaining)} {units.Effort} are left in the quarter that ends with {quarter.To}, "
                + $"and at most {Number(Math.Min(quarter.Remaining, advice.ComingMonths[0].Ceiling))} may be used in {advice.ComingMonths[0].Month}.";
        }
    }

    public List<Section> Sections() =>
    [
        new("Advice", string.Join("\n\n", Summary())),
        new("The sum", $"{candidate.Description.Summary ?? candidate.Procedure.Rule.Summary()} It is applied here from {advice.InForceFrom}.")
        {
            Tables = [new TextTable("Steps", ["Step", "Working", "Result"], [.. Steps(), .. QuarterSteps()])],
            Charts = [.. Charts()],
        },
        .. advice.ExceptionalCircumstances is { } check ? [Comparison(check)] : (Section[])[],
        new("Recent months", "The JSON file beside this page holds every month and every decision in full.") { Tables = [Months()] },
        new("Settings", "") { Tables = [new TextTable(candidate.Name, ["Setting", "Value", "Source"], [.. Settings()])] },
    ];

    private static Section Comparison(ExceptionalCircumstances check)
    {
        static string[] Row(Indicator one) => [one.Name, Number(one.Observed), Number(one.Median), $"{Number(one.Low)} to {Number(one.High)}"];
        string[] headings = ["Indicator", "Observed", "Simulated median", "95% of futures"];
        return new Section("Exceptional circumstances", Circumstances(check))
        {
            Tables = [new TextTable("Data against simulations", headings, [.. check.Indicators.Select(Row)])],
        };
    }

    private static string Number(double value) => Figures.Number(value, 5);

    private static string Circumstances(ExceptionalCircumstances check) =>
        (check.Flagged ? "Exceptional circumstances: the latest data lie outside what was simulated, so review the procedure before following it. "
            : "The latest data lie within what was simulated. ")
        + Invariant($"{Figures.Percent(check.PValue)} of {check.Futures} futures look at least as unusual. ")
        + Invariant($"The flag is raised at {100 * check.FalseAlarmRate}% or less, so that share of ordinary checks raise it by chance.");

    private IEnumerable<string[]> Settings() => (candidate.Description.Assumptions ?? []).Select(one => (string[])[one.Name, one.Value, one.Source]);

    private IEnumerable<string[]> Steps()
    {
        if (rule is CatchRateRule catchRate)
        {
            foreach (string[] step in CatchRateSteps(catchRate)) yield return step;
        }
        else if (Latest.Estimate is { } estimate)
        {
            yield return ["Estimated stock", "over its reference level", Number(estimate.SsbRatio)];
            yield return ["Estimated biomass", units.Catch, Number(estimate.Biomass)];
            yield return ["Estimated reference F", "a year", Number(estimate.ReferenceFPerYear)];
            yield return ["Catch at the reference F", $"{units.Catch} a year", Number(estimate.CatchAt(estimate.ReferenceFPerYear))];
        }

        if (advice.Decisions.Count > 1) yield return ["Last advice", $"from {advice.Decisions[^2].From}", Number(advice.Decisions[^2].Advice)];
        else if (double.IsFinite(advice.InitialAdvice)) yield return ["Last advice", $"taken to be in force before {advice.InForceFrom}",
            Number(advice.InitialAdvice)];
        yield return [$"Advice from {Latest.From}", Latest.BindingLimit is { } limit ? $"{Unit}, set by {Words.Of(limit)}" : Unit, Number(Latest.Advice)];
    }

    private IEnumerable<string[]> CatchRateSteps(CatchRateRule catchRate)
    {
        (double limit, double trigger, double min, double max) = catchRate.Ramp;
        (double before, double rate, bool closed) = catchRate.LastStep;
        if (double.IsFinite(rate)) yield return [$"Catch rate in {Latest.CatchThrough}", units.CatchRate, Number(rate)];
        yield return
        [
            "Index",
            closed ? $"no fishing, so {Number(before)} × (1 + {Number(catchRate.Recovery)})"
            : double.IsFinite(rate) ? $"{Number(catchRate.Smoothing)} × {Number(rate)} + {Number(1 - catchRate.Smoothing)} × {Number(before)}"
            : "no data, so unchanged",
            Number(Latest.Index),
        ];
        yield return ["Zone", $"limit under {Number(limit)}, trigger under {Number(trigger)}", Words.Of(Latest.Zone)];
        yield return
        [
            "Ramp",
            $"{Number(max)} × ({Number(Latest.Index)} − {Number(limit)}) / ({Number(trigger)} − {Number(limit)}), held between {Number(min)} and {Number(max)}",
            Number(catchRate.Ramp.At(Latest.Index).Value),
        ];
    }

    private IEnumerable<string[]> QuarterSteps() => advice.Quarter is not { } quarter ? [] :
    [
        ["Quarterly cap", $"{quarter.From} to {quarter.To}", Number(quarter.Cap)],
        ["Used", "effort so far", Number(quarter.Used)],
        ["Lost", "to cuts, past or already decided", Number(quarter.Lost)],
        ["Left in the quarter", $"{Number(quarter.Cap)} − {Number(quarter.Used)} − {Number(quarter.Lost)}, and not under 0", Number(quarter.Remaining)],
    ];

    private IEnumerable<Chart> Charts()
    {
        static double Serial(string month) => Month.TryParse(month, out Month parsed) ? parsed.Serial : double.NaN;
        bool inYears = advice.PastMonths.Count > 48;
        string axis = inYears ? "Year" : $"Months from {advice.ComingMonths[0].Month}";
        double Time(string month) => inYears ? Serial(month) / 12 : Serial(month) - Serial(advice.ComingMonths[0].Month);
        double[] decided = [.. advice.Decisions.Select(decision => Time(decision.After))];
        if (candidate.Description.Shape is { } shape && (double.IsFinite(Latest.Index) || candidate.Refits))
        {
            bool indexed = double.IsFinite(Latest.Index);
            Layer[] rates = indexed ? [new(Mark.Points, "catch rate", [.. advice.PastMonths.Select(month => Time(month.Month))],
                [.. advice.PastMonths.Select(month => month.CatchRate)], Colour: -1)] : [];
            yield return new Chart(indexed ? "The index" : "Estimated stock", axis, indexed ? units.CatchRate : "over its reference level",
            [
                .. rates,
                new(Mark.Line, indexed ? "index" : "estimate", decided,
                    [.. advice.Decisions.Select(decision => indexed ? decision.Index : decision.Estimate?.SsbRatio ?? double.NaN)]),
                new(Mark.Horizontal, "trigger", [], [shape.Trigger], Colour: -1),
                new(Mark.Horizontal, "limit", [], [shape.Limit], Colour: -1),
            ]);
        }

        AdvisedMonth[] months = [.. advice.PastMonths, .. advice.ComingMonths];
        yield return new Chart("The allowance", axis, Unit,
            [new(Mark.Line, "", [.. months.Select(month => Time(month.Month))], [.. months.Select(month => month.Allowance)])]);
    }

    private TextTable Months()
    {
        Dictionary<string, Decision> decided = advice.Decisions.ToDictionary(decision => decision.After);
        bool budgeted = advice.Quarter is not null;
        string Cell(AdvisedMonth month, double value) => double.IsNaN(value) && advice.MissingMonths.Contains(month.Month) ? "missing" : Number(value);
        IReadOnlyList<string> Row(AdvisedMonth month) =>
        [
            month.Month, Words.Of(month.Zone), Number(month.Allowance),
            .. budgeted ? [Number(month.Budget), Number(month.Carry), Number(month.Ceiling)] : (string[])[],
            Cell(month, month.Effort), Cell(month, month.Catch), Number(month.CatchRate),
            .. budgeted ? [Number(decided.GetValueOrDefault(month.Month)?.Index ?? double.NaN)] : (string[])[],
        ];
        return new TextTable(
            "Month by month",
            ["Month", "Zone in force", "Allowance", .. budgeted ? ["Budget", "Carry", "Ceiling"] : (string[])[], "Effort", "Catch", "Catch rate",
                .. budgeted ? ["Index after"] : (string[])[]],
            [.. advice.PastMonths.TakeLast(MonthsShown).Concat(advice.ComingMonths).Select(Row)],
            $"The allowance is in {Unit}, effort in {units.Effort} and catch in {units.Catch}.");
    }
}
