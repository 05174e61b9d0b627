namespace Mse.Reporting;

/// <summary>What each procedure does, in words and as a diagram.</summary>
internal static class RuleSection
{
    public static ReportSection Of(RunView run)
    {
        ReportChart[] diagrams =
        [
            .. run
                .Procedures.Where(procedure => run.Study.Procedures[procedure].Shape is not null)
                .Select(procedure => ChartPlot.Draw(Diagram(run, procedure)) with { Procedure = run.ProcedureName(procedure) }),
        ];
        var table = new ReportTable(
            Say("The procedures"),
            [Column.Words(Say("Procedure")), Column.Words(Say("What it does"))],
            [
                .. run.Procedures.Select(procedure =>
                    run.Row(null, procedure, [run.ProcedureCell(procedure), Described(run.Study.Procedures[procedure])])
                ),
            ]
        );
        Units units = run.StatedUnits;
        string text = Say(
            $"In a rule's settings, catch is in {StoredWords.Of(units.Catch)}, "
                + $"effort in {StoredWords.Of(units.Effort)} and the stock in {StoredWords.Of(units.Biomass)}."
        );
        return new ReportSection(
            "rules",
            Say("The rules"),
            [text],
            [new Panel { Tables = [table] }, new Panel { Charts = diagrams }]
        );
    }

    /// <summary>In the scenario's own units, as a rule's settings are.</summary>
    public static string Label(RuleAxis? axis, RunView run)
    {
        Units units = run.StatedUnits;
        return axis switch
        {
            RuleAxis.CatchRate => $"{Say("Catch-rate index")} ({run.Display.CatchRate})",
            RuleAxis.Index => Say("Index (in its own unit)"),
            RuleAxis.IndexSlope => Say("Slope of the log index (per year)"),
            RuleAxis.SsbRatio => Say("Estimated stock / reference"),
            RuleAxis.Ssb => $"{Say("Forecast SSB")} ({run.Display.Biomass})",
            RuleAxis.EffortPerMonth => $"{Say("Effort")} ({Display.AMonth(units.Effort)})",
            RuleAxis.CatchPerYear => $"{Say("Catch limit")} ({Display.AYear(units.Catch)})",
            RuleAxis.FPerYear => Say("F (per year)"),
            RuleAxis.FRatio => run.FAxis,
            RuleAxis.Change => Say("New advice / last advice"),
            _ => Say("In the rule's own unit"),
        };
    }

    public static string Settings(IEnumerable<KeyValuePair<string, double>> settings) =>
        string.Join("; ", settings.Select(setting => $"{setting.Key} = {Number(setting.Value, 6)}"));

    // Release 1 stored only the English.
    public static string Described(ProcedureDescription procedure) =>
        (procedure is { Terms: { } terms, Policy: { } policy } ? RuleWords.Summary(terms, policy) : procedure.Summary)
        ?? Join(
            Say($"A rule of type {procedure.Rule:type}."),
            procedure.Estimator is { } type ? Say($"Its estimator is of type {type}.") : "",
            procedure.Settings is { } settings ? Say($"Its settings are: {Settings(settings)}.") : ""
        );

    private static Chart Diagram(RunView run, int procedure)
    {
        RuleShape shape = run.Study.Procedures[procedure].Shape!;
        Layer[] layers =
        [
            new(Mark.Line, "", shape.X, shape.Y, Colour: run.Colour(procedure)),
            new(Mark.Vertical, $"{Say("limit")} {Number(shape.Limit)}", [shape.Limit], [], Colour: Palette.Red),
            new(Mark.Vertical, $"{Say("trigger")} {Number(shape.Trigger)}", [shape.Trigger], [], Colour: Palette.Grey),
        ];
        return new Chart(run.ProcedureLabel(procedure), Label(shape.XAxis, run), Label(shape.YAxis, run), layers)
        {
            Small = run.Procedures.Count > 2,
            YRange = [0, 1.55 * shape.Y.DefaultIfEmpty().Max()],
        };
    }
}
