namespace Mse.Reporting;

/// <summary>Advice for people: the answer first, then each step of the sum.</summary>
internal sealed class AdvicePage(AdviceRecord advice, AdviceBasis basis)
{
    private const int MonthsShown = 24;

    private readonly Units units = basis.Units;

    private Decision Latest => advice.Decisions[^1];

    private string Unit =>
        advice.Control switch
        {
            Control.EffortPerMonth => $"{units.Effort} a month",
            Control.CatchPerYear => $"{units.Catch}{(basis.Fleets.LimitsLandings ? " of landings" : "")} a year",
            _ => "F a year",
        };

    public IEnumerable<string> Warnings =>
        advice.ExceptionalCircumstances is { Flagged: true }
            ? [Circumstances(advice.ExceptionalCircumstances), .. advice.Warnings]
            : advice.Warnings;

    public IEnumerable<string> Summary()
    {
        yield return basis.Refits && Latest.Estimate is null
            ? "At the latest decision the assessment failed, so the fallback applies."
            : $"At the latest decision, {Basis()}the rule is in its {Words.Of(Latest.Zone)} zone.";
        if (Latest.Assessed is { } own && own.Month != Latest.Estimate?.Month?.ToString())
        {
            string released =
                Latest.AfterReleasedCatch is { } carried && carried.Month != Latest.From
                    ? ", and the catches since then bring it to "
                        + $"{Figures.Number(carried.SsbRatio)} at the start of {carried.Month}"
                    : "";
            string unit = basis.Working is IcesWorking ? "of its reference level " : "";
            yield return $"The assessment itself puts it at {Figures.Number(own.SsbRatio)} {unit}"
                + $"at the start of {own.Month}{released}.";
        }

        foreach (
            IGrouping<(double Allowance, bool Closed), AdvisedMonth> same in advice.ComingMonths.GroupBy(month =>
                (month.Allowance, month.Closed)
            )
        )
        {
            string when = MonthRuns.Describe([.. same.Select(month => month.Month)]);
            yield return same.Key.Allowance == 0
                ? $"The fishery is closed in {when}{(same.Key.Closed ? ", a closed season" : "")}."
                : $"The allowance for {when} is {Number(same.Key.Allowance)} {Unit}.";
        }

        if (advice.Quarter is { } quarter)
        {
            yield return $"{Number(quarter.Remaining)} {units.Effort} are left in the quarter that ends with {quarter.To}, "
                + $"and at most {Number(Math.Min(quarter.Remaining, advice.ComingMonths[0].Ceiling))} "
                + $"may be used in {advice.ComingMonths[0].Month}.";
        }
    }

    /// <summary>As HTML and as Markdown.</summary>
    public (string Html, string Markdown) Render() =>
        Report.Page($"Advice from {advice.ComingMonths[0].Month}: {advice.Scenario}", Sections(), [.. Warnings]);

    private List<Section> Sections() =>
        [
            new("Advice", string.Join("\n\n", Summary())),
            new(
                "The sum",
                $"{RuleWords.Summary(basis.Terms) ?? $"A {basis.Terms.Type} rule."} It is applied here from {advice.InForceFrom}."
            )
            {
                Tables =
                [
                    new TextTable(
                        "Steps",
                        ["Step", "Working", "Result"],
                        [.. new AdviceSteps(advice, basis.Working, units, Unit).All(basis.Fleets)]
                    ),
                    .. IndexValues(),
                ],
                Charts = [.. Charts()],
            },
            .. advice.ExceptionalCircumstances is { } check ? [Comparison(check)] : (Section[])[],
            new("Recent months", "The JSON file beside this page holds every month and every decision in full.")
            {
                Tables = [Months()],
            },
            new("Settings", "")
            {
                Tables = [new TextTable(basis.Procedure.Name, ["Setting", "Value", "Source"], [.. Settings()])],
            },
        ];

    private static Section Comparison(ExceptionalCircumstances check)
    {
        static string[] Row(Indicator one) =>
            [one.Name, Number(one.Observed), Number(one.Median), $"{Number(one.Low)} to {Number(one.High)}"];
        string[] headings = ["Indicator", "Observed", "Simulated median", "95% of futures"];
        return new Section("Exceptional circumstances", Circumstances(check))
        {
            Tables = [new TextTable("Data against simulations", headings, [.. check.Indicators.Select(Row)])],
        };
    }

    private static string Number(double value) => Figures.Number(value, 5);

    private static string Circumstances(ExceptionalCircumstances check) =>
        (
            check.Flagged
                ? "Exceptional circumstances: the latest data lie outside what "
                    + "was simulated, so review the procedure before following it. "
                : "The latest data lie within what was simulated. "
        )
        + Invariant(
            $"Of {check.Futures} futures, {Math.Round(check.PValue * (check.Futures + 1)) - 1} look at least as unusual. "
        )
        + Invariant($"The flag is raised at {100 * check.FalseAlarmRate}% or fewer, ")
        + "so up to that share of ordinary checks raise it by chance.";

    private IEnumerable<string[]> Settings() =>
        (basis.Procedure.Assumptions ?? []).Select(one => (string[])[one.Name, one.Value, one.Source]);

    private string Basis()
    {
        string catches = $"on catches through {Latest.CatchThrough}, ";
        if (basis.Working is IcesWorking { Ssb: >= 0 } ices)
            return $"{catches}the SSB is forecast at {Number(ices.Ssb)} {units.Biomass}, against a trigger of {Number(ices.Trigger)}, and ";
        if (Latest.Estimate is { } estimate)
        {
            string verb = Latest.Assessed is { } own && own.Month != estimate.Month?.ToString() ? "forecast" : "estimated";
            string date = estimate.Month is { } month ? $" at the start of {month}" : "";
            return $"{catches}the stock is {verb} at {Figures.Number(estimate.SsbRatio)} of its reference level{date}, and ";
        }

        if (basis.Working is not IndexWorking indexed)
            return double.IsFinite(Latest.Index)
                ? $"{catches}the index is {Number(Latest.Index)} {units.CatchRate}, and "
                : catches;
        string through = indexed.Values is [var newest, ..] ? $"on values through {newest.Month}, " : "";
        if (double.IsFinite(Latest.Index))
            return $"{through}the mean of {indexed.Series} is {Number(Latest.Index)}, and ";
        return double.IsFinite(Latest.IndexSlope)
            ? $"{through}the slope of ln {indexed.Series} is {Number(Latest.IndexSlope)} a year, and "
            : through;
    }

    private IEnumerable<TextTable> IndexValues()
    {
        if (basis.Working is not IndexWorking { Values.Count: > 0 } indexed)
            yield break;
        string[][] rows = [.. indexed.Values.Reverse().Select(value => (string[])[value.Month.ToString(), Number(value.Value)])];
        yield return new TextTable("The values that it used", ["Month", indexed.Series], rows);
    }

    private IEnumerable<Chart> Charts()
    {
        static double Serial(string month) => Month.TryParse(month, out Month parsed) ? parsed.Serial : double.NaN;
        bool inYears = advice.PastMonths.Count > 48;
        string axis = inYears ? "Year" : $"Months from {advice.ComingMonths[0].Month}";
        double Time(string month) => inYears ? Serial(month) / 12 : Serial(month) - Serial(advice.ComingMonths[0].Month);
        double[] decided = [.. advice.Decisions.Select(decision => Time(decision.After))];
        RuleShape? shape = basis.Procedure.Shape;
        Layer[] guides = shape is null or { XAxis: RuleAxis.IndexSlope }
            ? []
            :
            [
                new(Mark.Horizontal, "trigger", [], [shape.Trigger], Colour: -1),
                new(Mark.Horizontal, "limit", [], [shape.Limit], Colour: -1),
            ];
        double[] indices = [.. advice.Decisions.Select(decision => decision.Index)];
        if (basis is { Working: IndexWorking window, IndexValues: { } values })
        {
            Layer points = new(
                Mark.Points,
                window.Series,
                [.. values.Select(value => value.Month.Serial / 12.0)],
                [.. values.Select(value => value.Value)]
            );
            Layer[] means = indices.Any(double.IsFinite)
                ?
                [
                    new(
                        Mark.Points,
                        "mean at each decision",
                        [.. advice.Decisions.Select(decision => Serial(decision.After) / 12)],
                        indices,
                        Colour: 1
                    ),
                ]
                : [];
            yield return new Chart("The index", "Year", window.Series, [points, .. means, .. guides]);
        }
        else if (basis.ReadsCatchRate)
        {
            double[] times = [.. advice.PastMonths.Select(month => Time(month.Month))];
            Layer rates = new(
                Mark.Points,
                "catch rate",
                times,
                [.. advice.PastMonths.Select(month => month.CatchRate)],
                Colour: -1
            );
            Layer[] index = indices.Any(double.IsFinite) ? [new(Mark.Line, "index", decided, indices)] : [];
            yield return new Chart("The index", axis, units.CatchRate, [rates, .. index, .. guides]);
        }
        else if (shape is not null && basis.Refits)
        {
            double[] times =
            [
                .. advice.Decisions.Select(decision => Time(decision.Estimate?.Month?.ToString() ?? decision.From)),
            ];
            bool isSsb = shape.XAxis == RuleAxis.Ssb;
            double[] statuses = isSsb
                ? indices
                : [.. advice.Decisions.Select(decision => decision.Estimate?.SsbRatio ?? double.NaN)];
            yield return new Chart(
                "The stock, as each decision saw it",
                axis,
                isSsb ? $"forecast SSB ({units.Biomass})" : "over its reference level",
                [new(Mark.Line, "", times, statuses), new(Mark.Points, "", times, statuses), .. guides]
            );
        }

        AdvisedMonth[] months = [.. advice.PastMonths, .. advice.ComingMonths];
        yield return new Chart(
            "The allowance",
            axis,
            Unit,
            [new(Mark.Line, "", [.. months.Select(month => Time(month.Month))], [.. months.Select(month => month.Allowance)])]
        );
    }

    private TextTable Months()
    {
        Dictionary<string, Decision> decided = advice.Decisions.ToDictionary(decision => decision.After);
        bool budgeted = advice.Quarter is not null;
        string Cell(AdvisedMonth month, double value) =>
            double.IsNaN(value) && advice.MissingMonths.Contains(month.Month) ? "missing" : Number(value);
        IReadOnlyList<string> Row(AdvisedMonth month) =>
            [
                month.Month,
                Words.Of(month.Zone),
                Number(month.Allowance),
                .. budgeted ? [Number(month.Budget), Number(month.Carry), Number(month.Ceiling)] : (string[])[],
                Cell(month, month.Effort),
                Cell(month, month.Catch),
                Number(month.CatchRate),
                .. basis.SeriesRead.Select(name => Number(month.Series?.GetValueOrDefault(name, double.NaN) ?? double.NaN)),
                .. budgeted ? [Number(decided.GetValueOrDefault(month.Month)?.Index ?? double.NaN)] : (string[])[],
            ];
        return new TextTable(
            "Month by month",
            [
                "Month",
                "Zone in force",
                "Allowance",
                .. budgeted ? ["Budget", "Carry", "Ceiling"] : (string[])[],
                "Effort",
                "Catch",
                "Catch rate",
                .. basis.SeriesRead,
                .. budgeted ? ["Index after"] : (string[])[],
            ],
            [.. advice.PastMonths.TakeLast(MonthsShown).Concat(advice.ComingMonths).Select(Row)],
            $"The allowance is in {Unit}, effort in {units.Effort} and catch in {units.Catch}."
        );
    }
}
