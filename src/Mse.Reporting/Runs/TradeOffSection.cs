namespace Mse.Reporting;

/// <summary>What is gained against what it costs, for every procedure of the run.</summary>
internal static class TradeOffSection
{
    public static ReportSection? Of(RunView run)
    {
        if (run.Study.Procedures.Count < 2) return null;
        Standings standings = run.Standings;
        string where = standings.RiskLimit is { Across: not Across.Weighted } limit && run.Models.Count > 1 ? $"The limit must hold {limit.Where()}, so the worst is plotted." : "";
        List<Chart> charts = [Plot(run, standings.Risk, standings.Risks, standings.RiskLimit, where)];
        IEnumerable<Metric> others = ((string[])["catch_change", "mean_ssb_ratio"]).Select(MetricCatalogue.Named).Except([standings.Gain, standings.Risk]);
        foreach (Metric metric in others)
        {
            double[] costs = [.. run.Study.Procedures.Select((_, procedure) => run.Board.Weighted(procedure, metric.Name).Value)];
            if (charts.Count < 2 && costs.Any(double.IsFinite)) charts.Add(Plot(run, metric, costs, null, ""));
        }

        if (run.Study.Objectives.Limits.Count > 0) charts.AddRange(Grids(run).Take(4));
        string text = $"Each point is a procedure{(run.Scope.Length > 0 ? ", " + run.Scope : "")}. The line joins the Pareto front: "
            + "the procedures that no other beats on both axes at once. Choosing among those is a matter of priorities, not of science.";
        return new ReportSection("trade-offs", "Trade-offs", [text], [new Panel { Charts = [.. charts.Select(ChartPlot.Draw)] }]);
    }

    private static Chart Plot(RunView run, Metric cost, IReadOnlyList<double> costs, ObjectiveLimit? limit, string caption)
    {
        Standings standings = run.Standings;
        Layer Of(Mark mark, string name, IReadOnlyList<int> procedures, int colour) => new(
            mark, name, [.. procedures.Select(one => cost.OnAxis(costs[one]))], [.. procedures.Select(one => standings.Gain.OnAxis(standings.Gains[one]))], Colour: colour);

        List<Layer> layers = [];
        if (run.Procedures.Count < run.Study.Procedures.Count) layers.AddRange(ByVerdict(run, standings.Order, (name, those, colour) => Of(Mark.Points, name, those, colour)));
        if (standings.FrontOf(costs, cost.Better) is { Count: > 1 } front) layers.Add(Of(Mark.Line, "Pareto front", front, Palette.Grey));
        layers.AddRange(run.Procedures.Select((procedure, place) => Of(Mark.Points, run.ProcedureName(procedure), [procedure], run.IsLarge ? place + 1 : place)).Reverse());
        if (limit is not null) layers.Add(new Layer(Mark.Vertical, "objective", [.. new[] { limit.Min, limit.Max }.OfType<double>().Select(cost.OnAxis)], [], Colour: 1));
        return new Chart($"{standings.Gain.Title} against {cost.Noun()}", cost.AxisLabel(run.Units), standings.Gain.AxisLabel(run.Units), layers, caption);
    }

    private static IEnumerable<Layer> ByVerdict(RunView run, IEnumerable<int> procedures, Func<string, int[], int, Layer> layer) =>
        procedures.GroupBy(procedure => run.Standings.Verdicts[procedure].Passes).OrderBy(same => same.Key).Select(same =>
            run.Study.Objectives.Limits.Count == 0 ? layer("all procedures", [.. same], 0)
            : same.Key ? layer("meets the objectives", [.. same], 0)
            : layer("fails", [.. same], Palette.Grey));

    // Where in the first two settings of each grid the objectives can be met.
    private static IEnumerable<Chart> Grids(RunView run)
    {
        IReadOnlyList<ProcedureDescription> all = run.Study.Procedures;
        foreach (IGrouping<string?, int> family in run.Standings.Order.Where(one => all[one].Settings is { Count: > 1 }).GroupBy(one => all[one].Family))
        {
            string[] keys = [.. all[family.First()].Settings!.Keys];
            Layer Of(string name, int[] those, int colour) =>
                new(Mark.Points, name, [.. those.Select(one => all[one].Settings![keys[0]])], [.. those.Select(one => all[one].Settings![keys[1]])], Colour: colour);
            IEnumerable<int> bestAtEach = family.DistinctBy(one => (all[one].Settings![keys[0]], all[one].Settings![keys[1]]));
            yield return new Chart(
                $"Settings of {MetricText.Quoted(family.Key ?? "")} that meet the objectives", keys[0], keys[1],
                [.. ByVerdict(run, bestAtEach, Of), Of(run.Standings.Verdicts[family.First()].Passes ? "best" : "nearest", [family.First()], 1)],
                keys.Length > 2 ? "Each point is the best over the grid's other settings." : "");
        }
    }
}
