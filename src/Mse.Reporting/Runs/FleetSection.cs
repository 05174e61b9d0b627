namespace Mse.Reporting;

/// <summary>What each procedure means for each fleet: a table for a metric, with a row for a fleet.</summary>
internal static class FleetSection
{
    private const string Text =
        "Landings are what a fleet keeps. Dead discards are fish that it releases and that die, and the catch elsewhere in this report is both together. "
        + "Along a row, darker is better. tables/fleets.csv has these for every procedure and period.";

    // Each with the stock's metric that has its unit and its direction.
    private static readonly (string Name, string Title, string Like, Better Better)[] Metrics =
    [
        ("mean_landings", "Landings", "mean_catch", Better.Higher),
        ("mean_discards", "Dead discards", "mean_catch", Better.Lower),
        ("aav", "Average annual variation in landings", "aav", Better.Lower),
        ("mean_effort", "Effort", "mean_effort", Better.Higher),
        ("mean_catch_rate", "Landings for a unit of effort", "mean_catch_rate", Better.Higher),
        ("capped_share", "Months in which the fleet could not take its share", "capped_share", Better.Lower),
    ];

    public static ReportSection? Of(RunView run)
    {
        if (run.Fleets is not { } board)
            return null;
        int[] detailed = run.DetailedModels(RunView.MaxTables, Metrics.Length);
        int[] shown = [.. detailed.Where(model => run.Study.OperatingModels[model].Fleets is not null)];
        Panel[] panels =
        [
            .. shown.SelectMany(model =>
            {
                ReportTable[] tables = [.. Metrics.Select(metric => Table(run, board, model, metric)).OfType<ReportTable>()];
                string where = run.Models.Count > 1 ? $", in {run.ModelName(model)}" : "";
                return (Panel[])
                    [
                        run.ModelPanel(model) with
                        {
                            Tables = tables[..Math.Min(2, tables.Length)],
                        },
                        .. tables.Length > 2
                            ?
                            [
                                run.ModelPanel(model) with
                                {
                                    Title = $"More by fleet{where}",
                                    Folded = true,
                                    Tables = tables[2..],
                                },
                            ]
                            : (Panel[])[],
                    ];
            }),
        ];
        return new ReportSection("fleets", "Fleets", [Text, .. run.LeftOut(detailed)], panels);
    }

    // Null where there is nothing but zeros to show.
    private static ReportTable? Table(
        RunView run,
        FleetBoard board,
        int model,
        (string Name, string Title, string Like, Better Better) shown
    )
    {
        Metric metric = MetricCatalogue.Named(shown.Like) with { Better = shown.Better };
        OperatingModelDescription described = run.Study.OperatingModels[model];
        MetricValue[][] values =
        [
            .. described.Fleets!.Select(
                (_, fleet) => run.Trials([model]).Select(trial => board[trial, fleet, shown.Name]).ToArray()
            ),
        ];
        if (!values.Any(row => row.Any(one => one.Value > 0)))
            return null;
        string unit = metric.UnitIn(described.Units);
        return new ReportTable(
            unit.Length > 0 ? $"{shown.Title} ({unit})" : shown.Title,
            [Column.Words("Fleet"), .. run.Procedures.Select(procedure => new Column(run.ProcedureName(procedure)))],
            [
                .. values.Select(
                    (row, fleet) => run.Row(model, null, [described.Fleets![fleet], .. ScoreSections.Shaded(metric, row)])
                ),
            ]
        );
    }
}
