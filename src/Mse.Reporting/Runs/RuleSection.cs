namespace Mse.Reporting;

/// <summary>What each procedure does, in words and as a diagram.</summary>
internal static class RuleSection
{
    public static ReportSection Of(RunView run)
    {
        ReportChart[] diagrams =
        [
            .. run
                .Procedures.Select(procedure => run.Study.Procedures[procedure])
                .Where(procedure => procedure.Shape is not null)
                .Select(procedure => ChartPlot.Draw(Diagram(run, procedure)) with { Procedure = procedure.Name }),
        ];
        var table = new ReportTable(
            "The procedures",
            [Column.Words("Procedure"), Column.Words("What it does")],
            [
                .. run.Procedures.Select(procedure =>
                    run.Row(null, procedure, [run.ProcedureName(procedure), Described(run.Study, procedure)])
                ),
            ]
        );
        return new ReportSection("rules", "The rules", [], [new Panel { Tables = [table], Charts = diagrams }]);
    }

    public static string Label(RuleAxis? axis, RunView run) =>
        axis switch
        {
            RuleAxis.CatchRate => $"catch-rate index ({run.Units.CatchRate})",
            RuleAxis.Index => "index (in its own unit)",
            RuleAxis.IndexSlope => "slope of the log index (per year)",
            RuleAxis.SsbRatio => $"estimated stock / {run.Level(run.Models)}",
            RuleAxis.Ssb => $"forecast SSB ({run.Units.Biomass})",
            RuleAxis.EffortPerMonth => $"effort ({run.Units.Effort} a month)",
            RuleAxis.CatchPerYear => $"catch limit ({run.Units.Catch} a year)",
            RuleAxis.FPerYear => "F (per year)",
            RuleAxis.FRatio => $"F / {run.Level(run.Models)}",
            RuleAxis.Change => "new advice / last advice",
            _ => "in the rule's own unit",
        };

    private static string Described(StudyDescription study, int place)
    {
        ProcedureDescription procedure = study.Procedures[place];
        string settings = Words.Listed([
            .. procedure.Settings?.Select(setting => $"{setting.Key} at {Figures.Number(setting.Value, 6)}") ?? [],
        ]);
        string estimate = procedure.Estimator is { } estimator ? $" on a {estimator} estimate" : "";
        return procedure.Summary ?? $"A {procedure.Rule} rule{estimate}{(settings.Length > 0 ? ", with " + settings : "")}.";
    }

    private static Chart Diagram(RunView run, ProcedureDescription procedure)
    {
        RuleShape shape = procedure.Shape!;
        static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];
        Layer[] layers =
        [
            new(Mark.Line, "", shape.X, shape.Y),
            new(Mark.Vertical, $"limit {Figures.Number(shape.Limit)}", [shape.Limit], [], Colour: 1),
            new(Mark.Vertical, $"trigger {Figures.Number(shape.Trigger)}", [shape.Trigger], [], Colour: Palette.Grey),
        ];
        return new Chart(procedure.Name, Capital(Label(shape.XAxis, run)), Capital(Label(shape.YAxis, run)), layers)
        {
            Small = run.Procedures.Count > 2,
            YRange = [0, 1.55 * shape.Y.DefaultIfEmpty().Max()],
        };
    }
}
