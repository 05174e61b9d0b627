namespace Mse.Reporting;

/// <summary>
/// Type I against Type II errors, and the delay to a cut, as the trigger of a grid moves and its other settings stay.
/// </summary>
internal static class ErrorCurveSection
{
    private const string Trigger = "rule.trigger";
    private const int MaxPanels = 6;
    private const int MaxRows = 25;
    private const int MaxLabels = 6;
    private static readonly string[] Tabled =
    [
        "type_1",
        "type_2",
        "miss_rate",
        "false_alarm_rate",
        "cut_delay",
        "missed_declines",
        "risk_mean",
        "mean_catch",
    ];

    public static ReportSection? Of(RunView run)
    {
        Slice[] slices = [.. Slices(run).Where(slice => slice.Procedures.Length > 1).Take(MaxPanels)];
        if (slices.Length == 0)
            return null;
        int[] models = run.DetailedModels(MaxPanels, slices.Length);
        const string Text =
            "A higher trigger misses fewer real declines (Type I errors) and reacts sooner, "
            + "at the price of more needless cuts (Type II errors). "
            + "The delay runs from the month in which the stock falls under "
            + "its own trigger level to the first month with a cut in force.";
        IEnumerable<Panel> panels = slices.SelectMany(slice => models.SelectMany(model => Panels(run, slice, model)));
        return new ReportSection("error-curves", "Error curves", [Text, .. run.LeftOut(models)], [.. panels]);
    }

    // The other settings are those of the grid's first procedure that the report shows, or else of its best.
    private static IEnumerable<Slice> Slices(RunView run)
    {
        IReadOnlyList<ProcedureDescription> all = run.Study.Procedures;
        IEnumerable<int> preferred = run.Procedures.Prepend(run.Lead).Concat(run.Standings.Order).Distinct();
        foreach (
            IGrouping<string?, int> family in preferred
                .Where(one => all[one].Settings is not null)
                .GroupBy(one => all[one].Family)
        )
        {
            IReadOnlyDictionary<string, double> centre = all[family.First()].Settings!;
            if (
                centre.Keys.FirstOrDefault(key => key == Trigger || key.StartsWith(Trigger + ".", StringComparison.Ordinal))
                is not { } axis
            )
                continue;
            KeyValuePair<string, double>[] held = [.. centre.Where(setting => setting.Key != axis)];
            int[] line =
            [
                .. family
                    .Where(one => held.All(setting => all[one].Settings![setting.Key] == setting.Value))
                    .OrderBy(one => all[one].Settings![axis]),
            ];
            string others = Words.Listed([.. held.Select(setting => $"{setting.Key} at {Figures.Number(setting.Value, 6)}")]);
            string unit =
                axis != Trigger
                    ? axis
                    : RuleSection.Label(
                        all.FirstOrDefault(one => one.Family == family.Key && one.Shape is not null)?.Shape?.XAxis,
                        run
                    );
            yield return new Slice(
                $"{family.Key}{(held.Length > 0 ? ", with " + others : "")}",
                unit,
                line,
                Array.ConvertAll(line, one => all[one].Settings![axis])
            );
        }
    }

    private static Panel[] Panels(RunView run, Slice slice, int model)
    {
        Units units = run.Study.OperatingModels[model].Units;
        double[] Series(string metric) =>
            Array.ConvertAll(slice.Procedures, one => MetricCatalogue.Named(metric).OnAxis(run.Board[model, one, metric].Value));
        double[] misses = Series("type_1");
        double[] alarms = Series("type_2");
        double[] catches = Series("mean_catch");
        double[] delays = Series("cut_delay");
        string?[] labels = Labels(alarms, misses, point =>
            $"{Figures.Number(slice.Triggers[point])}: {ChartAxes.Compact(catches[point], catches.Max(), 3)}"
        );
        Chart[] charts =
        [
            new(
                "Type I against Type II errors",
                "Type II error (% of months)",
                "Type I error (% of months)",
                [new(Mark.Line, "", alarms, misses), new(Mark.Points, "", alarms, misses) { Labels = labels }],
                $"A label gives the trigger, then the mean catch in {units.Catch} a month."
            ),
            new(
                "Delay from a real decline to the first cut",
                $"Trigger: {slice.Unit}",
                "Mean delay (months)",
                [new(Mark.Line, "", slice.Triggers, delays, Colour: 1), new(Mark.Points, "", slice.Triggers, delays, Colour: 1)],
                "Over the declines that meet a cut. The table gives the share that never do."
            ),
        ];
        Metric[] metrics = Array.ConvertAll(Tabled, MetricCatalogue.Named);
        int stride = (slice.Procedures.Length + MaxRows - 1) / MaxRows;
        IEnumerable<Row> rows = slice
            .Procedures.Index()
            .Where(point => point.Index % stride == 0)
            .Select(point => new Row([
                Cell.Of(slice.Triggers[point.Index], Figures.Number(slice.Triggers[point.Index], 4)),
                .. metrics.Select(metric => metric.Cell(run.Board[model, point.Item, metric.Name])),
            ]));
        var table = new ReportTable(
            "Errors and catch by trigger",
            [new("Trigger"), .. metrics.Select(metric => metric.Column(units))],
            [.. rows]
        );
        string name = run.ModelName(model);
        return
        [
            new Panel(slice.Title + (run.Models.Count > 1 ? $", in {name}" : ""))
            {
                OperatingModel = name,
                Charts = [.. charts.Select(ChartPlot.Draw)],
            },
            new Panel("The figures at each trigger")
            {
                OperatingModel = name,
                Folded = true,
                Tables = [table],
            },
        ];
    }

    // A point is labelled when it is far enough along either axis from the last that was.
    private static string?[] Labels(double[] x, double[] y, Func<int, string> label)
    {
        double width = x.Max() - x.Min();
        double height = y.Max();
        var labels = new string?[x.Length];
        for (int point = 0, last = -1; point < x.Length; point++)
        {
            if (
                last < 0
                || Math.Abs(x[point] - x[last]) > width / (MaxLabels - 1)
                || Math.Abs(y[point] - y[last]) > height / (2 * MaxLabels)
            )
            {
                labels[point] = label(point);
                last = point;
            }
        }

        return labels;
    }

    private sealed record Slice(string Title, string Unit, int[] Procedures, double[] Triggers);
}
