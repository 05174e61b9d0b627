namespace Mse.Reporting;

/// <summary>
/// Type I against Type II errors, and the delay to a cut, as the trigger of a grid moves and its other settings stay.
/// </summary>
internal static class ErrorCurveSection
{
    private const string Trigger = "rule.trigger";
    private const int MaxSlices = 6;
    private const int MaxPanels = 12;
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
        Slice[] slices = [.. Slices(run).Where(slice => slice.Procedures.Length > 1).Take(MaxSlices)];
        if (slices.Length == 0)
            return null;
        int[] models = [.. run.Detailed.Take(Math.Max(1, MaxPanels / slices.Length))];
        string text = Join(
            Say(
                "A higher trigger misses fewer real declines (Type I errors) and reacts sooner, "
                    + "at the price of more needless cuts (Type II errors)."
            ),
            Say(
                "The delay runs from the month in which the stock falls under its own trigger level to the first month with a "
                    + "cut in force."
            )
        );
        IEnumerable<Panel> panels = slices.SelectMany(slice => models.SelectMany(model => Panels(run, slice, model)));
        return new ReportSection("error-curves", Say("Error curves"), [text], [.. panels]);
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
            string unit =
                axis != Trigger
                    ? axis
                    : RuleDiagram.Label(
                        all.FirstOrDefault(one => one.Family == family.Key && one.Shape is not null)?.Shape?.XAxis,
                        run.Study
                    );
            yield return new Slice(
                held.Length > 0 ? $"{run.FamilyLabel(line[0])} ({RuleSection.Settings(held)})" : run.FamilyLabel(line[0]),
                unit,
                line,
                Array.ConvertAll(line, one => all[one].Settings![axis])
            );
        }
    }

    private static Panel[] Panels(RunView run, Slice slice, int model)
    {
        Display display = run.DisplayOf(model);
        double[] Series(string metric) =>
            Array.ConvertAll(slice.Procedures, one =>
                display.OnAxis(MetricCatalogue.Named(metric), run.Board[model, one, metric].Value)
            );
        double[] misses = Series("type_1");
        double[] alarms = Series("type_2");
        double[] catches = Series("mean_catch");
        double[] delays = Series("cut_delay");
        string?[] labels = Labels(alarms, misses, point =>
            $"{Number(slice.Triggers[point])}: {ChartAxes.Compact(catches[point], catches.Max(), 3)}"
        );
        Chart[] charts =
        [
            new(
                Say("Type I against Type II errors"),
                Say("Type II error (% of months)"),
                Say("Type I error (% of months)"),
                [
                    new(Mark.Line, "", alarms, misses, Colour: Palette.Grey),
                    new(Mark.Points, "", alarms, misses, Colour: Palette.Grey) { Labels = labels },
                ],
                Say($"A label gives the trigger, then the mean catch in {display.Catch:unit}.")
            ),
            new(
                Say("Delay from a real decline to the first cut"),
                Say($"Trigger: {slice.Unit}"),
                Say("Mean delay (months)"),
                [
                    new(Mark.Line, "", slice.Triggers, delays, Colour: Palette.Grey),
                    new(Mark.Points, "", slice.Triggers, delays, Colour: Palette.Grey),
                ],
                Say("Over the declines that meet a cut. The table gives the share that never do.")
            ),
        ];
        Metric[] metrics = Array.ConvertAll(Tabled, MetricCatalogue.Named);
        int stride = (slice.Procedures.Length + MaxRows - 1) / MaxRows;
        IEnumerable<Row> rows = slice
            .Procedures.Index()
            .Where(point => point.Index % stride == 0)
            .Select(point => new Row([
                Cell.Of(slice.Triggers[point.Index], Number(slice.Triggers[point.Index], 4)),
                .. metrics.Select(metric => display.Cell(metric, run.Board[model, point.Item, metric.Name])),
            ]));
        var table = new ReportTable(
            Say("Errors and catch by trigger"),
            [new(Say("Trigger")), .. metrics.Select(display.Column)],
            [.. rows]
        );
        Panel panel = run.PanelOf(model);
        string title = run.Models.Count > 1 ? Say($"{slice.Title:rule} in {Quoted(run.ModelLabel(model))}") : slice.Title;
        return
        [
            panel with
            {
                Title = title,
                Charts = [.. charts.Select(ChartPlot.Draw)],
            },
            panel with
            {
                Title = Say("The figures at each trigger"),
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
