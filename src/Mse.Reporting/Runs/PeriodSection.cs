namespace Mse.Reporting;

/// <summary>The main scores with the periods side by side.</summary>
internal static class PeriodSection
{
    private static readonly string[] Stems =
    [
        "mean_catch",
        "aav",
        "risk_mean",
        "risk_worst_year",
        "mean_ssb_ratio",
        "type_1",
        "type_2",
    ];

    public static ReportSection? Of(RunView run)
    {
        if (run.Study.Periods.Count == 0)
            return null;
        string[] stems = [.. Stems.Union(run.Compared.Select(metric => metric.Stem))];
        IEnumerable<Panel> panels = run.Views.Select(view =>
            run.PanelOf(view) with
            {
                Tables = [.. stems.Select(stem => Table(run, view, stem)).OfType<ReportTable>()],
            }
        );
        return new ReportSection(
            "periods",
            Say("Periods"),
            [Say("tables/metrics.csv has every score for each period.")],
            [.. panels]
        );
    }

    // Null for a metric that periods do not have.
    private static ReportTable? Table(RunView run, View view, string stem)
    {
        Metric[] metrics = [.. run.Board.Metrics.Where(metric => metric.Stem == stem)];
        if (metrics.Length < 2)
            return null;
        Display display = view.Model is { } own ? run.DisplayOf(own) : run.Display;
        int[] procedures = run.ShownByRank;
        MetricValue Value(int procedure, Metric metric) =>
            view.Model is { } model ? run.Board[model, procedure, metric.Name] : run.Board.Weighted(procedure, metric.Name);
        Cell[][] cells =
        [
            .. metrics.Select(metric =>
                ScoreSections.Shaded(display, metric, [.. procedures.Select(procedure => Value(procedure, metric))])
            ),
        ];
        Column Heading(Metric metric) =>
            run.Study.Periods.FirstOrDefault(period => period.Name == metric.Period) is { } period
                ? new Column(period.Name, Span(Invariant($"{period.From}"), Invariant($"{period.To}")))
                : new Column(Say("All years"));
        string unit = display.Unit(metrics[0]);
        return new ReportTable(
            unit.Length > 0 ? $"{metrics[0].Title} ({unit})" : metrics[0].Title,
            [Column.Words(Say("Procedure")), .. metrics.Select(Heading)],
            [
                .. procedures.Select(
                    (procedure, row) =>
                        run.Row(view.Model, procedure, [run.ProcedureCell(procedure), .. cells.Select(column => column[row])])
                ),
            ]
        )
        {
            Small = metrics.Length <= 4,
        };
    }
}
