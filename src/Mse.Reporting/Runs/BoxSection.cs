namespace Mse.Reporting;

/// <summary>Box plots of how far a score varies from one future to another.</summary>
internal static class BoxSection
{
    private static readonly double[] Probabilities = [0.05, 0.25, 0.5, 0.75, 0.95];

    public static ReportSection Of(RunView run)
    {
        string[] names = [run.Standings.Catch.Name, "final_ssb_ratio", run.Variation.Name];
        var scores = new FutureScores(run.Run, run.ViewedTrials, names);
        string text = Say(
            "Half of the futures lie in the box, and nine in ten along the line. The tick and the figure are the median."
        );
        IEnumerable<Panel> panels = run.Views.Select(view =>
            run.PanelOf(view) with
            {
                Charts =
                [
                    .. names
                        .Select(name => Boxes(run, view, scores, run.Board.Named(name)))
                        .OfType<RowChart>()
                        .Select(chart => chart.Draw()),
                ],
            }
        );
        return new ReportSection("spread", Say("How far futures differ"), [text], [.. panels]);
    }

    // Null if no future has this score.
    private static RowChart? Boxes(RunView run, View view, FutureScores scores, Metric metric)
    {
        ChartRow Box(int procedure)
        {
            double[] points = view.Quantiles(model => scores[new Trial(model, procedure), metric.Name], Probabilities);
            double[] at = Array.ConvertAll(points, point => run.Display.OnAxis(metric, point));
            int colour = run.Colour(procedure);
            Block[] blocks =
            [
                new(at[0], at[4], Palette.Colour(colour), 0.43, 0.57),
                new(at[1], at[3], Palette.Colour(colour, 0.6)),
                new(at[2], at[2], Palette.Ink, -0.1, 1.1),
            ];
            string[] texts = Array.ConvertAll(points, point => run.Display.Text(metric, point, 3));
            return new ChartRow(run.ProcedureLabel(procedure), texts[2], blocks)
            {
                Readings =
                [
                    (double.NaN, run.ProcedureLabel(procedure), [texts[2], Span(texts[1], texts[3]), Span(texts[0], texts[4])]),
                ],
            };
        }

        ChartRow[] rows = [.. run.ShownByRank.Select(Box)];
        string[] names = [Say("Median"), Say("Half of the futures"), Say("Nine futures in ten")];
        return rows.Any(row => double.IsFinite(row.Blocks[0].To))
            ? new RowChart(metric.Title, metric.IsPercent ? "%" : run.Display.Unit(metric), rows, names) { Small = true }
            : null;
    }
}
