namespace Mse.Reporting;

/// <summary>The charts that need monthly outcomes: fans, Kobe plots, and estimated against true status.</summary>
internal sealed class FutureCharts
{
    private const int SingleFutures = 3;
    private const int MaxLarge = 6;
    private const int KobePoints = 150;
    private const int InterimColour = 2;
    private const double HighestFRatio = 6;
    private static readonly double[] Probabilities = [0.05, 0.25, 0.5, 0.75, 0.95];
    private static readonly string[] Quantities = ["ssb_ratio", "catch", "f_ratio", "index"];

    private readonly RunView run;
    private readonly int[] models;
    private readonly Trajectories paths;
    private readonly Dictionary<int, PastSeries[]> interims;

    public FutureCharts(RunView run)
    {
        this.run = run;
        models = run.DetailedModels(RunView.MaxCharts, run.Procedures.Count);
        paths = new Trajectories(run.Run, run.Trials(models));
        interims = models.ToDictionary(model => model, model => InterimPaths.Read(run.Run, model, Quantities));
    }

    public static ReportSection Absent { get; } =
        new(
            "futures",
            "Possible futures",
            [
                "This run kept no monthly outcomes, so there are no fan charts or Kobe plots. "
                    + "Run it with --outcomes monthly to see them.",
            ],
            []
        );

    public ReportSection Fans()
    {
        string text =
            "The thick line is the median. Half of the futures lie in the darker band, and nine in ten in the lighter. "
            + "No real future is that smooth: the thin lines are single futures, the same ones under every procedure."
            + (models.Any(model => run.Study.OperatingModels[model].Past.Count > 0) ? " The fitted past is in grey." : "")
            + (
                interims.Values.Any(interim => interim.Length > 0)
                    ? " The interim, before the rule starts, has a colour of its own and is not scored."
                    : ""
            )
            + (paths.MonthsPerStep > 1 ? Invariant($" Each point is a mean over {paths.MonthsPerStep} months.") : "")
            + (
                paths.Replicates < run.Study.Replicates
                    ? Invariant($" The charts use the first {paths.Replicates} futures, and the tables use all.")
                    : ""
            );
        return new ReportSection("futures", "Possible futures", [text, .. run.LeftOut(models)], [.. models.SelectMany(FansOf)]);
    }

    public ReportSection Kobe()
    {
        string text =
            $"The stock against the fishing pressure on it, both as multiples of their {run.Level(models)}s. "
            + "The line follows the median year by year, "
            + "from the triangle to the square. The dots are the last year in single futures.";
        return new ReportSection("kobe", "Kobe plot", [text, .. run.LeftOut(models)], [Gallery(run.Trials(models), Kobe)]);
    }

    public Panel[] Estimates() =>
        run.Trials(models).Where(trial => paths.Estimates(trial).Length > 0).ToArray() is { Length: > 0 } trials
            ? [Gallery(trials, Estimates)]
            : [];

    private Panel Gallery(Trial[] trials, Func<Trial, Chart> chart) =>
        new()
        {
            Charts =
            [
                .. trials.Select(trial =>
                    ChartPlot.Draw(chart(trial) with { Small = trials.Length > 2 }) with
                    {
                        OperatingModel = run.ModelName(trial.Model),
                        Procedure = run.ProcedureName(trial.Procedure),
                    }
                ),
            ],
        };

    // Procedures share each axis within a model, so that the eye can compare them.
    private IEnumerable<Panel> FansOf(int model)
    {
        Trial[] trials = run.Trials([model]);
        List<Chart[]> byQuantity = [];
        foreach (string quantity in Quantities)
        {
            Chart[] charts = [.. trials.Select(trial => Fan(trial, quantity))];
            double[] tops =
            [
                .. charts
                    .SelectMany(chart => chart.Layers)
                    .Where(layer => layer.Mark == Mark.Band)
                    .SelectMany(band => band.Z!)
                    .Where(double.IsFinite),
            ];
            if (tops.Length == 0)
                continue;
            double top = Math.Max(
                1.3 * Statistics.Quantiles(tops, 0.99)[0],
                quantity.EndsWith("ratio", StringComparison.Ordinal) ? 1.2 : 0
            );
            if (paths.Replicates == 1)
                top = Math.Max(top, 1.05 * tops.Max());

            // F on a collapsed stock can be hundreds of times its reference level, and would flatten every chart.
            if (quantity == "f_ratio")
                top = Math.Min(top, HighestFRatio);
            byQuantity.Add([.. charts.Select(chart => Framed(chart, top))]);
        }

        return trials.Select(
            (trial, place) =>
                new Panel(run.Title(trial))
                {
                    Folded = model != models[0] && run.Trials(models).Length > 2 * MaxLarge,
                    OperatingModel = run.ModelName(model),
                    Procedure = run.ProcedureName(trial.Procedure),
                    Charts = [.. byQuantity.Select(charts => ChartPlot.Draw(charts[place]))],
                }
        );
    }

    private Chart Framed(Chart fan, double top) =>
        fan with
        {
            YRange = [0, top],
            Small = run.Trials(models).Length > MaxLarge,
            Caption = fan.Layers.Any(layer => layer.Mark == Mark.Band && layer.Z!.Any(high => high > top))
                ? "The bands go above the chart."
                : "",
        };

    private Chart Fan(Trial trial, string quantity)
    {
        OperatingModelDescription model = run.Study.OperatingModels[trial.Model];
        double[] time = paths.Time;
        double[][] fan = paths.Fan(trial, quantity, Probabilities);
        string level = run.Level([trial.Model]);

        // Catch and F jump about from month to month, and more than one line would hide the bands.
        int singles = paths.Replicates > 1 ? Math.Min(quantity is "catch" or "f_ratio" ? 1 : SingleFutures, paths.Replicates) : 0;
        List<Layer> layers = [];
        void AddEarlier(IEnumerable<PastSeries> all, int colour)
        {
            if (all.FirstOrDefault(series => series.Quantity == quantity) is not { } past)
                return;
            layers.Add(new Layer(Mark.Band, "", past.Time, past.Low, past.High, colour));
            layers.AddRange(
                past.FirstReplicates.Take(singles)
                    .Select(own => new Layer(Mark.ThinLine, "", past.Time, own, Colour: Palette.Grey))
            );
            layers.Add(new Layer(Mark.Line, "", past.Time, past.Median, Colour: colour));
        }

        AddEarlier(model.Past, Palette.Grey);
        AddEarlier(interims[trial.Model], InterimColour);
        if (layers.Count > 0)
            layers.Add(new Layer(Mark.Vertical, "", [time[0]], [], Colour: Palette.Grey));
        layers.AddRange([new Layer(Mark.Band, "", time, fan[0], fan[4]), new Layer(Mark.Band, "", time, fan[1], fan[3])]);
        layers.AddRange(
            Enumerable
                .Range(0, singles)
                .Select(one => new Layer(Mark.ThinLine, "", time, paths.Future(trial, quantity, one), Colour: Palette.Grey))
        );
        layers.Add(new Layer(Mark.Line, "", time, fan[2]));
        RuleShape? rule = run.Study.Procedures[trial.Procedure].Shape is { XAxis: RuleAxis.CatchRate } shape ? shape : null;
        double msy = run.ReplicateValues[trial.Model].ReferencePoints.FirstOrDefault(point => point.Name == "msy")?.Median
            ?? double.NaN;
        (string title, string label, Layer[] guides) = quantity switch
        {
            "ssb_ratio" => (
                "Stock",
                $"Stock / {level}",
                Guides(run.Study.Zones.Limit.Ratio(run, trial.Model), run.Study.Zones.Trigger.Ratio(run, trial.Model))
            ),
            "catch" => (
                "Catch",
                $"{model.Units.Catch} a month",
                [Guide(model.Basis == "MSY" ? "MSY" : "reference", msy, Palette.Grey)]
            ),
            "f_ratio" => ("Fishing mortality", $"F / {level}", [Guide("", 1, Palette.Grey)]),
            _ => ("Catch-rate index", model.Units.CatchRate, rule is null ? [] : Guides(rule.Limit, rule.Trigger)),
        };
        return new Chart(title, "Year", label, [.. layers, .. guides]);
    }

    private static Layer Guide(string name, double at, int colour) => new(Mark.Horizontal, name, [], [at], Colour: colour);

    private static Layer[] Guides(double limit, double trigger) =>
        [Guide("limit", limit, 1), Guide("trigger", trigger, Palette.Grey)];

    private Chart Kobe(Trial trial)
    {
        double[] Medians(string quantity) =>
            [.. Enumerable.Range(0, run.Study.Years).Select(year => Statistics.Median(paths.YearMeans(trial, quantity, year)))];
        double[] Last(string quantity) => [.. paths.YearMeans(trial, quantity, run.Study.Years - 1).Take(KobePoints)];
        double[] stock = Medians("ssb_ratio");
        double[] f = Medians("year_f_ratio");
        string level = run.Level([trial.Model]);
        Layer[] layers =
        [
            new(Mark.Points, "", Last("ssb_ratio"), Last("year_f_ratio"), Colour: Palette.Grey),
            new(Mark.Line, "", stock, f),
            new(Mark.Points, "", stock[..1], f[..1], Colour: 6),
            new(Mark.Points, "", stock[^1..], f[^1..], Colour: 1),
        ];
        string caption = $"Healthy in {Figures.Percent(run.Board[trial.Model, trial.Procedure, "kobe_green"].Value)} of months.";
        return new Chart(run.Title(trial), $"Stock / {level}", $"F / {level}", layers, caption) { Kobe = true };
    }

    private Chart Estimates(Trial trial)
    {
        (double True, double Estimated)[] pairs = paths.Estimates(trial);
        double top = Math.Max(
            1.2,
            1.1
                * Statistics.Quantiles(
                    pairs.SelectMany(pair => (double[])[pair.True, pair.Estimated]).Where(double.IsFinite),
                    0.99
                )[0]
        );
        int beyond = pairs.Count(pair => pair.True > top || pair.Estimated > top);
        string level = run.Level([trial.Model]);
        Layer[] layers =
        [
            new(Mark.Points, "", [.. pairs.Select(pair => pair.True)], [.. pairs.Select(pair => pair.Estimated)]),
            new(Mark.Line, "", [0, top], [0, top], Colour: Palette.Grey),
        ];
        string caption =
            $"{Words.Count(pairs.Length, "estimate")} from the first "
            + $"futures{(beyond > 0 ? Invariant($", {beyond} of them off the chart") : "")}.";
        return new Chart(run.Title(trial), $"True stock / {level}", $"Estimated stock / {level}", layers, caption)
        {
            XRange = [0, top],
            YRange = [0, top],
        };
    }
}
