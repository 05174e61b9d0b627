using static Mse.Reporting.MetricText;

namespace Mse.Reporting;

/// <summary>Which uncertainties drive risk and catch, and what it would be worth to know the true operating model.</summary>
internal static class DriverSection
{
    private const int MaxModels = 6;
    private const int MaxDrivers = 8;

    public static IReadOnlyList<Metric> Outcomes { get; } =
    [MetricCatalogue.Named("risk_mean"), MetricCatalogue.Named("mean_catch")];

    public static ReportSection? Of(RunView run)
    {
        int[] models = run.Study.Replicates < Driver.MinReplicates ? [] : run.DetailedModels(MaxModels, 1);
        Panel[] drivers = [.. models.Select((model, place) => Drivers(run, model, folded: place > 0)).OfType<Panel>()];
        Panel[] knowing = run.ReferenceModels.Count > 1 && run.Study.Procedures.Count > 1 ? [Knowing(run)] : [];
        if (drivers.Length + knowing.Length == 0)
            return null;
        string text =
            $"How each uncertain input goes with risk and catch under {Quoted(run.ProcedureName(run.Lead))}, strongest first. "
            + "The link is a rank correlation over futures, from -1 to 1, and is shaded where it is more than chance. "
            + "Beside it is the outcome in the futures with the lowest and the highest third of that input. "
            + "Parameters that were estimated together move together, so a link is not proof of a cause.";
        return new ReportSection(
            "drivers",
            "What matters most",
            drivers.Length > 0 ? [text, .. run.LeftOut(models)] : [],
            [.. drivers, .. knowing]
        );
    }

    private static Panel? Drivers(RunView run, int model, bool folded)
    {
        List<Driver> drivers = Driver.Find(
            run.ReplicateValues[model],
            [.. Outcomes.Select(metric => run.Sample.Of(new Trial(model, run.Lead), metric).Shares)]
        );
        if (drivers.Count == 0)
            return null;
        Units units = run.Study.OperatingModels[model].Units;
        Column[] columns =
        [
            Column.Words("Input"),
            .. Outcomes.SelectMany(metric =>
                (Column[])
                    [
                        new($"Link to {metric.Noun()}"),
                        new($"{metric.Title} if low", metric.UnitIn(units)),
                        new($"{metric.Title} if high", metric.UnitIn(units)),
                    ]
            ),
        ];
        IEnumerable<Row> rows = drivers
            .Take(MaxDrivers)
            .Select(driver => new Row([
                new Cell(driver.Name, driver.Kind == "noise" ? "random error, mean over the run" : driver.Kind),
                .. Outcomes.Zip(driver.Influences).SelectMany(Cells),
            ]));
        string title =
            drivers.Count > MaxDrivers
                ? Invariant($"The {MaxDrivers} strongest of {drivers.Count} uncertain inputs")
                : "Uncertain inputs";
        string caption =
            run.Sample.Replicates < run.Study.Replicates ? $"From the first {Words.Count(run.Sample.Replicates, "future")}." : "";
        return run.ModelPanel(model) with
        {
            Folded = folded,
            Text = string.Join(" ", Outcomes.Select((metric, place) => Strongest(drivers, metric, place))),
            Tables = [new ReportTable(title, columns, [.. rows], caption)],
        };
    }

    private static string Strongest(List<Driver> drivers, Metric metric, int place) =>
        drivers.MaxBy(driver => Math.Abs(driver.Influences[place].Correlation)) is { } top && top.Influences[place].Clear
            ? $"{metric.Title} goes most with {Quoted(top.Name)}."
            : $"No input has a clear link to {metric.Noun()}.";

    private static Cell[] Cells((Metric Metric, Influence Influence) link)
    {
        (double correlation, bool clear, double low, double high) = link.Influence;
        string tone = clear ? Invariant($"shade-{Math.Min(4, 1 + (int)(5 * Math.Abs(correlation)))}") : "";
        return
        [
            new Cell(Invariant($"{correlation:+0.00;-0.00;0.00}"), Tone: tone) { Value = correlation },
            Cell.Of(low, link.Metric.Text(low)),
            Cell.Of(high, link.Metric.Text(high)),
        ];
    }

    private static string Worth(RunView run, double value)
    {
        if (double.IsNaN(value))
            return "No procedure passes in all the reference models. The table shows which would, if one were known to be true.";
        Metric gain = run.Standings.Gain;
        int overall = run.Standings.Order[0];
        string name = Quoted(run.ProcedureName(overall));
        string aim =
            run.Study.Objectives.Limits.Count > 0
                ? ""
                : $" This counts {gain.Noun()} alone, since the scenario sets no limit on risk.";
        if (value == 0)
            return $"{name} is the best choice whichever reference model is true, "
                + $"so research to tell them apart would not change it.{aim}";
        return "If research could tell which reference model is true, "
            + $"and the procedure were chosen to suit, {gain.Noun()} would be expected to rise by "
            + $"{gain.WithUnit(value, run.Units)}, "
            + $"which is {Figures.Percent(value / run.Standings.Gains[overall])} more than with {name} throughout. "
            + $"That is the most such research could be worth.{aim}";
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
                gain.Cell(procedure is { } one ? run.Board[model, one, gain.Name] : MetricValue.Undefined);
            return run.Row(
                model,
                null,
                [
                    run.ModelName(model),
                    Cell.Of(run.Board.Weights[model], Figures.Percent(run.Board.Weights[model])),
                    best is { } one ? run.ProcedureName(one) : "none passes",
                    Gain(best),
                    Gain(double.IsNaN(value) ? null : overall),
                ]
            );
        });
        Column[] columns =
        [
            Column.Words("If this model is true"),
            new("Weight"),
            Column.Words("Best procedure"),
            gain.Column(run.Units) with
            {
                Title = $"Its {gain.Noun()}",
            },
            gain.Column(run.Units) with
            {
                Title = "With the overall choice",
            },
        ];
        var table = new ReportTable("The best choice in each reference model", columns, [.. rows]);
        return new Panel("The value of knowing the true operating model") { Text = Worth(run, value), Tables = [table] };
    }
}
