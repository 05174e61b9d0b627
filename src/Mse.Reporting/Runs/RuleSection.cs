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

    private static Chart Diagram(RunView run, int procedure) =>
        RuleDiagram.Of(run.Study.Procedures[procedure], run.Colour(procedure), run.Study) with
        {
            Small = run.Procedures.Count > 2,
        };
}
