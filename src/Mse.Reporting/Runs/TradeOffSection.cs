namespace Mse.Reporting;

/// <summary>What is gained against what it costs, for every procedure of the run.</summary>
internal static class TradeOffSection
{
    public static ReportSection? Of(RunView run)
    {
        if (run.Study.Procedures.Count < 2)
            return null;
        Standings standings = run.Standings;
        string where =
            standings.RiskLimit is { Across: not Across.Weighted } && run.Models.Count > 1
                ? Say("A limit that must hold in several models is shown where it fares worst.")
                : "";
        List<Chart> charts = [Plot(run, standings.Risk, standings.RiskOf, standings.RiskLimit, where)];
        IEnumerable<Metric> others = new[] { run.Variation, run.Board.Named("mean_ssb_ratio") }.Except([
            standings.Gain,
            standings.Risk,
        ]);
        foreach (Metric metric in others)
        {
            if (charts.Count < 2 && double.IsFinite(run.Board.Weighted(run.Lead, metric.Name).Value))
                charts.Add(Plot(run, metric, procedure => run.Board.Weighted(procedure, metric.Name), null, ""));
        }

        if (run.Study.Objectives.Limits.Count > 0)
            charts.AddRange(Grids(run).Take(4));
        string text = Join(
            Say("Each point is a procedure."),
            run.Scope,
            run.IsLarge ? "" : Say("A cross spans one Monte Carlo error each way."),
            Say(
                "The line joins the Pareto front: the procedures that no other beats on both axes at once. "
                    + "Choosing among those is a matter of priorities."
            )
        );
        return new ReportSection(
            "trade-offs",
            Say("Trade-offs"),
            [text],
            [new Panel { Charts = [.. charts.Select(ChartPlot.Draw)] }]
        );
    }

    private static Chart Plot(RunView run, Metric cost, Func<int, MetricValue> costOf, ObjectiveLimit? limit, string caption)
    {
        Standings standings = run.Standings;
        double[] costs = [.. run.Study.Procedures.Select((_, procedure) => costOf(procedure).Value)];
        Layer Of(Mark mark, string name, IReadOnlyList<int> procedures, int colour) =>
            new(
                mark,
                name,
                [.. procedures.Select(one => run.Display.OnAxis(cost, costs[one]))],
                [.. procedures.Select(one => run.Display.OnAxis(standings.Gain, standings.Gains[one]))],
                Colour: colour
            );

        List<Layer> layers = [];
        if (run.Procedures.Count < run.Study.Procedures.Count)
            layers.AddRange(ByVerdict(run, standings.Order, (name, those, colour) => Of(Mark.Points, name, those, colour)));
        if (standings.FrontOf(costs, cost.Better) is { Count: > 1 } front)
            layers.Add(Of(Mark.Line, Say("Pareto front"), front, Palette.Grey));
        foreach (int procedure in run.ShownByRank)
        {
            Layer point = Of(Mark.Points, run.ProcedureLabel(procedure), [procedure], run.Colour(procedure));
            double wide = run.Display.OnAxis(cost, costOf(procedure).McSe);
            double tall = run.Display.OnAxis(standings.Gain, run.Board.Weighted(procedure, standings.Gain.Name).McSe);
            double x = point.X[0];
            double y = point.Y[0];
            if (!run.IsLarge)
                layers.Add(
                    new Layer(
                        Mark.ThinLine,
                        "",
                        [x - wide, x + wide, double.NaN, x, x],
                        [y, y, double.NaN, y - tall, y + tall],
                        Colour: point.Colour
                    )
                );
            layers.Add(point);
        }

        if (limit is not null)
            layers.Add(
                new Layer(
                    Mark.Vertical,
                    Say("objective"),
                    [.. new[] { limit.Min, limit.Max }.OfType<double>().Select(bound => run.Display.OnAxis(cost, bound))],
                    [],
                    Colour: Palette.Red
                )
            );
        double furthest = layers.SelectMany(layer => layer.X).Where(double.IsFinite).DefaultIfEmpty().Max();
        return new Chart(
            Say($"{standings.Gain.Title:gain} against {cost.Noun:cost}"),
            run.Display.AxisLabel(cost),
            run.Display.AxisLabel(standings.Gain),
            layers,
            caption
        )
        {
            XRange = cost is { Unit: MetricUnit.Share, Better: Better.Lower } ? [-0.02 * furthest, 1.08 * furthest] : null,
        };
    }

    private static IEnumerable<Layer> ByVerdict(
        RunView run,
        IEnumerable<int> procedures,
        Func<string, int[], int, Layer> layer
    ) =>
        procedures
            .GroupBy(procedure => run.Standings.Verdicts[procedure].Passes)
            .OrderBy(same => same.Key)
            .Select(same =>
                run.Study.Objectives.Limits.Count == 0 ? layer(Say("all procedures"), [.. same], Palette.Grey)
                : same.Key ? layer(Say("meets the objectives"), [.. same], Palette.Grey)
                : layer(Say("fails"), [.. same], Palette.Pale)
            );

    // Where in the first two settings of each grid the objectives can be met.
    private static IEnumerable<Chart> Grids(RunView run)
    {
        IReadOnlyList<ProcedureDescription> all = run.Study.Procedures;
        foreach (
            IGrouping<string?, int> family in run
                .Standings.Order.Where(one => all[one].Settings is { Count: > 1 })
                .GroupBy(one => all[one].Family)
        )
        {
            string[] keys = [.. all[family.First()].Settings!.Keys];
            Layer Of(string name, int[] those, int colour) =>
                new(
                    Mark.Points,
                    name,
                    [.. those.Select(one => all[one].Settings![keys[0]])],
                    [.. those.Select(one => all[one].Settings![keys[1]])],
                    Colour: colour
                );
            IEnumerable<int> bestAtEach = family.DistinctBy(one => (all[one].Settings![keys[0]], all[one].Settings![keys[1]]));
            yield return new Chart(
                Say($"Settings of {Quoted(run.FamilyLabel(family.First())):rule} that meet the objectives"),
                keys[0],
                keys[1],
                [
                    .. ByVerdict(run, bestAtEach, Of),
                    Of(
                        run.Standings.Verdicts[family.First()].Passes ? Say("best") : Say("nearest"),
                        [family.First()],
                        run.Procedures.Contains(family.First()) ? run.Colour(family.First()) : Palette.Red
                    ),
                ],
                keys.Length > 2 ? Say("Each point is the best over the grid's other settings.") : ""
            );
        }
    }
}
