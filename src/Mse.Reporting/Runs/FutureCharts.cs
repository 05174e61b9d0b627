namespace Mse.Reporting;

/// <summary>The past, and the futures of every rule on the same axes. These need monthly outcomes.</summary>
internal sealed class FutureCharts
{
    // More bands than this would hide each other, so only the lead keeps its own.
    private const int MaxBands = 3;

    // F on a collapsed stock can be hundreds of times its reference level, and would flatten every line.
    private const double HighestFRatio = 6;

    private readonly RunView run;
    private readonly EarlierPaths earlier;

    public FutureCharts(RunView run)
    {
        this.run = run;
        int monthsPerStep = Trajectories.MonthsPerStepOf(run.Study, run.Display.IsYearly);
        Paths = new Trajectories(run.Run, run.ViewedTrials, monthsPerStep);
        earlier = new EarlierPaths(run, monthsPerStep);
    }

    public Trajectories Paths { get; }

    /// <summary>Without monthly outcomes the box plots are the picture.</summary>
    public static ReportSection Absent(ReportSection boxes) =>
        new(
            "futures",
            Say("Possible futures"),
            [
                .. boxes.Paragraphs,
                Say(
                    "This run kept no monthly outcomes, so there are no charts through time. "
                        + "Run it with --outcomes monthly to see them."
                ),
            ],
            boxes.Panels
        )
        {
            Brief = true,
        };

    public ReportSection StockAndCatch()
    {
        bool hasPast = run.Views.Any(view =>
            run.Study.OperatingModels[view.Chief] is { Past.Count: > 0 } or { InterimMonths: > 0 }
        );
        string text = Join(
            run.Procedures.Count <= MaxBands
                ? Say("Each thick line is a rule's median. Nine futures in ten lie in its band, or between its thin lines.")
                : Say(
                    $"Each line is a rule's median. With {Quoted(run.ProcedureLabel(run.Lead)):rule}, "
                        + $"nine futures in ten lie in the band."
                ),
            hasPast ? Say("The years before the rules start are in grey, and are not scored.") : "",
            hasPast && run.ReferenceModels.Count > 1
                ? Say("For the weighted set, they are those of the model with the most weight.")
                : "",
            Paths.Replicates < run.Study.Replicates
                ? Say($"The charts use the first {Paths.Replicates:count} futures of each model, and the tables use all.")
                : ""
        );
        IEnumerable<Panel> panels = run.Views.Select(view =>
            Gallery(view, [Overlay(view, StockQuantity(view)), Overlay(view, "catch")])
        );
        return new ReportSection("futures", Say("Possible futures"), [text, .. run.LeftOut], [.. panels]) { Brief = true };
    }

    public ReportSection Others()
    {
        string text = Say(
            "No real future is as smooth as a median. The single future here is the first, "
                + "and every rule meets the same luck in it."
        );
        IEnumerable<Panel> panels = run.Views.Select(view =>
            Gallery(
                view,
                [Overlay(view, "f_ratio"), Overlay(view, "index"), Single(view, StockQuantity(view)), Single(view, "catch")]
            )
        );
        return new ReportSection("more-futures", Say("Fishing pressure, and a single future"), [text], [.. panels]);
    }

    private Panel Gallery(View view, Chart?[] charts) =>
        run.PanelOf(view) with
        {
            Charts = [.. charts.OfType<Chart>().Select(ChartPlot.Draw)],
        };

    // In the form that the past has. Where it has both or neither, in that of the limit.
    private string StockQuantity(View view)
    {
        bool pastHasBiomass = earlier.Past(view.Chief, "ssb") is not null;
        bool pastHasRatio = earlier.Past(view.Chief, "ssb_ratio") is not null;
        bool isInBiomass = pastHasBiomass == pastHasRatio ? run.Study.LimitBasis == LevelBasis.Ssb : pastHasBiomass;
        return isInBiomass && HasOneUnit(view) ? "ssb" : "ssb_ratio";
    }

    private bool HasOneUnit(View view) => view.Model is not null || run.Standings.SameUnits;

    private double[] Shown(View view, string quantity, IEnumerable<double> values) =>
        [.. values.Select(value => quantity == "catch" ? run.DisplayOf(view.Chief).CatchFactor * value : value)];

    // Null where there is nothing to draw, or no common unit.
    private Chart? Overlay(View view, string quantity)
    {
        if (quantity is "catch" or "index" && !HasOneUnit(view))
            return null;
        List<Layer> past = [];
        AddEarlier(past, view, earlier.Past(view.Chief, quantity), Say("Past"));
        AddEarlier(past, view, earlier.Interim(view.Chief, quantity), Say("Until the rules start"));
        List<Layer> bands = [];
        List<Layer> lines = [];
        foreach (int procedure in run.ShownByRank)
        {
            double[][] steps =
            [
                .. Paths.Time.Select(
                    (_, step) => view.Quantiles(model => Paths.At(new Trial(model, procedure), quantity, step), 0.05, 0.5, 0.95)
                ),
            ];
            double[] Path(int place) => Shown(view, quantity, steps.Select(step => step[place]));
            if (procedure == run.Lead || run.Procedures.Count <= MaxBands)
                bands.Add(
                    new Layer(Mark.Band, "", Paths.Time, Path(0), Path(2), run.Colour(procedure))
                    {
                        IsOutline = procedure != run.Lead,
                    }
                );
            Layer line = Line(procedure, Path(1));
            lines.AddRange([.. Bridge(past, line), line]);
        }

        return lines.Any(line => line.Y.Any(double.IsFinite)) ? Framed(view, quantity, [.. bands, .. past, .. lines]) : null;
    }

    private Chart? Single(View view, string quantity)
    {
        if (Paths.Replicates == 1)
            return null;
        var own = new View(view.Place, view.Title, [(view.Chief, 1)]);
        IEnumerable<Layer> lines = run.ShownByRank.Select(procedure =>
            Line(procedure, Shown(own, quantity, Paths.Future(new Trial(view.Chief, procedure), quantity, 0)))
        );
        return Framed(own, quantity, [.. lines]) with
        {
            Title = quantity == "catch" ? Say("Catch in one future") : Say("Stock in one future"),
            Caption = view.Model is null ? Say($"Operating model: {run.ModelLabel(view.Chief):model}") : "",
        };
    }

    private Layer Line(int procedure, double[] values) =>
        new(Mark.Line, run.ProcedureLabel(procedure), Paths.Time, values, Colour: run.Colour(procedure))
        {
            IsBold = procedure == run.Lead,
        };

    private void AddEarlier(List<Layer> layers, View view, PastSeries? series, string name)
    {
        if (series is null || !series.Median.Any(double.IsFinite))
            return;
        double[] Of(double[] values) => Shown(view, series.Quantity, values);
        var line = new Layer(Mark.Line, name, series.Time, Of(series.Median), Colour: Palette.Grey);
        layers.AddRange([
            .. Bridge(layers, line),
            new Layer(Mark.Band, "", series.Time, Of(series.Low), Of(series.High), Palette.Grey),
        ]);

        // Points tell an interim from the past before it, and show a single year.
        if (layers.Exists(layer => layer.Mark == Mark.Line) || series.Time.Length == 1)
            layers.AddRange([line with { Mark = Mark.ThinLine, Name = "" }, line with { Mark = Mark.Points }]);
        else
            layers.Add(line);
    }

    // From the end of what came before, if it ends first.
    private static Layer[] Bridge(List<Layer> before, Layer line) =>
        before is [.., var last] && last.X[^1] < line.X[0]
            ? [new Layer(Mark.ThinLine, "", [last.X[^1], line.X[0]], [last.Y[^1], line.Y[0]], Colour: line.Colour)]
            : [];

    private Chart Framed(View view, string quantity, Layer[] layers)
    {
        Display display = run.DisplayOf(view.Chief);
        double Level(StockLevel level) => view.Mean(model => level.In(run, model, asRatio: quantity == "ssb_ratio"));
        Layer[] Zones() =>
            [
                Guide(Say("limit"), Level(run.Study.Zones.Limit), Palette.Red),
                Guide(Say("low stock"), Level(run.Study.Zones.Trigger)),
            ];
        (string title, string label, Layer[] guides) = quantity switch
        {
            "ssb_ratio" => (Say("Stock"), run.StockAxis, Zones()),
            "ssb" => (Say("Spawning stock"), display.Biomass, Zones()),
            "catch" => (
                Say("Catch"),
                display.Catch,
                [
                    Guide(
                        run.IsAtMsy ? Say("MSY") : Say("reference"),
                        display.CatchFactor * view.Mean(model => run.ReferencePoint(model, "msy"))
                    ),
                ]
            ),
            "f_ratio" => (Say("Fishing mortality"), run.FAxis, [Guide("", 1)]),
            _ => (Say("Catch-rate index"), display.CatchRate, []),
        };
        double Highest(IEnumerable<double> values) => values.Where(double.IsFinite).DefaultIfEmpty().Max();
        double lines = Highest(layers.Concat(guides).Where(layer => layer.Mark != Mark.Band).SelectMany(layer => layer.Y));
        double bands = Highest(layers.SelectMany(layer => layer.Z ?? []));
        double top =
            1.08 * Math.Min(Math.Max(lines, Math.Min(bands, 2 * lines)), quantity == "f_ratio" ? HighestFRatio : double.MaxValue);
        Layer[] start = layers.Any(layer => layer.X[0] < Paths.Time[0])
            ? [new Layer(Mark.Vertical, "", [Paths.Time[0]], [], Colour: Palette.Grey)]
            : [];
        return new Chart(
            title,
            Say("Year"),
            label,
            [.. layers, .. guides, .. start],
            Math.Max(bands, lines) > top ? Say("Some values lie above the chart.") : ""
        )
        {
            YRange = [0, top],
        };
    }

    private static Layer Guide(string name, double at, int colour = Palette.Grey) =>
        new(Mark.Horizontal, name, [], [at], Colour: colour);
}
