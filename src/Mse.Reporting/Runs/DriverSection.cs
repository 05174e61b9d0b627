namespace Mse.Reporting;

/// <summary>Which uncertainties drive risk and catch, and what it would be worth to know the true operating model.</summary>
internal static class DriverSection
{
    private const int MaxDrivers = 8;

    public static IReadOnlyList<Metric> Outcomes { get; } =
    [MetricCatalogue.Named("risk_mean"), MetricCatalogue.Named("mean_catch")];

    public static ReportSection? Of(RunView run)
    {
        IEnumerable<int> models = run.Study.Replicates < Driver.MinReplicates ? [] : run.Detailed;
        Panel[] drivers = [.. models.Select(model => Drivers(run, model)).OfType<Panel>()];
        Panel[] knowing = run.ReferenceModels.Count > 1 && run.Study.Procedures.Count > 1 ? [Knowing(run)] : [];
        if (drivers.Length + knowing.Length == 0)
            return null;
        string text = Join(
            Say(
                $"How each uncertain input goes with risk and catch under {Quoted(run.ProcedureLabel(run.Lead)):rule}, "
                    + $"strongest first."
            ),
            Say(
                "The link is a rank correlation over futures, from -1 to 1, and is shaded where it is more than chance. "
                    + "Beside it is the outcome in the futures with the lowest and the highest third of that input."
            ),
            Say("Parameters that were estimated together move together, so a link is not proof of a cause.")
        );
        return new ReportSection("drivers", Say("What matters most"), drivers.Length > 0 ? [text] : [], [.. drivers, .. knowing]);
    }

    private static Panel? Drivers(RunView run, int model)
    {
        List<Driver> drivers = Driver.Find(
            run.ReplicateValues[model],
            [.. Outcomes.Select(metric => run.Sample.Of(new Trial(model, run.Lead), metric).Shares)]
        );
        if (drivers.Count == 0)
            return null;
        Display display = run.DisplayOf(model);
        Column[] columns =
        [
            Column.Words(Say("Input")),
            .. Outcomes.SelectMany(metric =>
                (Column[])
                    [
                        new(Say($"Link to {metric.Noun:metric}")),
                        new(Say($"{metric.Title:metric} if low"), display.Unit(metric)),
                        new(Say($"{metric.Title:metric} if high"), display.Unit(metric)),
                    ]
            ),
        ];
        IEnumerable<Row> rows = drivers
            .Take(MaxDrivers)
            .Select(driver => new Row([
                new Cell(
                    driver.Name,
                    driver.Kind == "noise" ? Say("random error, mean over the run") : StoredWords.Of(driver.Kind)
                ),
                .. Outcomes.Zip(driver.Influences).SelectMany(link => Cells(display, link)),
            ]));
        string title =
            drivers.Count > MaxDrivers
                ? Say($"The {MaxDrivers:count} strongest of {drivers.Count:all} uncertain inputs")
                : Say("Uncertain inputs");
        string caption =
            run.Sample.Replicates < run.Study.Replicates
                ? Say($"From the first {Whole(run.Sample.Replicates):count} futures.")
                : "";
        return run.PanelOf(model) with
        {
            Text = Join(Outcomes.Select((metric, place) => Strongest(drivers, metric, place))),
            Tables = [new ReportTable(title, columns, [.. rows], caption)],
        };
    }

    private static string Strongest(List<Driver> drivers, Metric metric, int place) =>
        drivers.MaxBy(driver => Math.Abs(driver.Influences[place].Correlation)) is { } top && top.Influences[place].Clear
            ? Say($"{metric.Title:metric} goes most with {Quoted(top.Name):input}.")
            : Say($"No input has a clear link to {metric.Noun:metric}.");

    private static Cell[] Cells(Display display, (Metric Metric, Influence Influence) link)
    {
        (double correlation, bool clear, double low, double high) = link.Influence;
        string tone = clear ? Invariant($"shade-{Math.Min(4, 1 + (int)(5 * Math.Abs(correlation)))}") : "";
        return
        [
            new Cell(Fixed(correlation, "+0.00;-0.00;0.00"), Tone: tone) { Value = correlation },
            display.Cell(link.Metric, new MetricValue(low, double.NaN)),
            display.Cell(link.Metric, new MetricValue(high, double.NaN)),
        ];
    }

    private static string Worth(RunView run, double value)
    {
        if (double.IsNaN(value))
            return Say(
                "No procedure passes in all the reference models. The table shows which would, if one were known to be true."
            );
        Metric gain = run.Standings.Gain;
        int overall = run.Standings.Order[0];
        string rule = Quoted(run.ProcedureLabel(overall));
        string share = Percent(value / run.Standings.Gains[overall]);
        return Join(
            run.Study.Objectives.Limits.Count > 0
                ? ""
                : Say($"This counts {gain.Noun:metric} alone, since the scenario sets no limit on risk."),
            value == 0
                ? Say(
                    $"{rule} is the best choice whichever reference model is true, "
                        + $"so research to tell them apart would not change it."
                )
                : Say(
                    $"If research could tell which reference model is true, and the procedure were chosen to suit, "
                        + $"the expected gain in {gain.Noun:metric} would be {run.Display.WithUnit(gain, value)}. "
                        + $"That is {share} more than with {rule} throughout, and the most that such research could be worth."
                )
        );
    }

    private static Panel Knowing(RunView run)
    {
        Standings standings = run.Standings;
        Metric gain = run.Standings.Gain;
        double value = standings.ValueOfKnowing();
        int overall = standings.Order[0];
        IEnumerable<Row> rows = run.ReferenceModels.Select(model =>
        {
            int? best = standings.BestIfTrue(model);
            Cell Gain(int? procedure) =>
                run.Display.Cell(gain, procedure is { } one ? run.Board[model, one, gain.Name] : MetricValue.Undefined);
            return run.Row(
                model,
                null,
                [
                    run.ModelLabel(model),
                    Cell.Of(run.Board.Weights[model], Percent(run.Board.Weights[model])),
                    best is { } one ? run.ProcedureCell(one) : Say("none passes"),
                    Gain(best),
                    Gain(double.IsNaN(value) ? null : overall),
                ]
            );
        });
        Column[] columns =
        [
            Column.Words(Say("If this model is true")),
            new(Say("Weight")),
            Column.Words(Say("Best procedure")),
            run.Display.Column(gain),
            run.Display.Column(gain) with
            {
                Title = Say("With the overall choice"),
            },
        ];
        var table = new ReportTable(Say("The best choice in each reference model"), columns, [.. rows]);
        return new Panel(Say("The value of knowing the true operating model")) { Text = Worth(run, value), Tables = [table] };
    }
}
