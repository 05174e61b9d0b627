using OxyPlot.Axes;

namespace Mse.Reporting;

/// <summary>A place in a chart, in pixels, with its values. NaN stands for any place along that axis.</summary>
internal sealed record Stop(double X, double Y, string Title, IReadOnlyList<string> Values);

/// <summary>What pointing at a chart shows: at each stop a value for each name, or an empty one.</summary>
internal sealed record Readings(IReadOnlyList<string> Names, IReadOnlyList<Stop> Stops)
{
    private const int MaxStops = 150;

    public static Readings Of(Chart chart, Axis across, Axis up)
    {
        Layer[] read = [.. chart.Layers.Where(layer => layer.Mark is Mark.Line or Mark.Bars or Mark.Points or Mark.Bubbles)];
        bool isCurve = !chart.Kobe && read.All(layer => layer.Mark != Mark.Bubbles && layer.Labels is null && Rises(layer.X));
        bool hasLonePoint = read.Any(layer => layer is { Mark: Mark.Points, X.Length: 1 });
        return isCurve && (!hasLonePoint || chart.XLabel == Say("Year"))
            ? ByColumn(chart, read, across)
            : ByPoint(chart, read, across, up);
    }

    private static bool Rises(double[] x) => x.Zip(x.Skip(1)).All(pair => pair.Second > pair.First);

    private static string Figure(double value) => Number(value, Math.Abs(value) >= 1000 ? 4 : 3);

    private static string Heading(Chart chart, double x, bool isYearly) =>
        !ChartAxes.IsInYears(chart.XLabel, [x]) ? $"{chart.XLabel}: {Figure(x)}"
        : isYearly && double.IsInteger(x) ? Invariant($"{x}")
        : new Month { Serial = (int)Math.Round(12 * x) }.ToString();

    private static IEnumerable<T> Thinned<T>(T[] all, int most) =>
        all.Where((_, place) => (all.Length - 1 - place) % ((all.Length + most - 1) / most) == 0);

    // Each line's value at one x, with the widest band of its colour.
    private static Readings ByColumn(Chart chart, Layer[] layers, Axis across)
    {
        layers = [.. layers.DistinctBy(layer => (layer.Name, layer.Colour, layer.X.FirstOrDefault(), layer.Y.FirstOrDefault()))];
        string Value(Layer layer, double x)
        {
            double y = layer.Y.ElementAtOrDefault(Array.IndexOf(layer.X, x));
            if (!layer.X.Contains(x) || !double.IsFinite(y))
                return "";
            Layer? band = chart.Layers.FirstOrDefault(other =>
                other.Mark == Mark.Band && other.Colour == layer.Colour && other.X.Contains(x)
            );
            int place = band is null ? -1 : Array.IndexOf(band.X, x);
            double low = band?.Y.ElementAtOrDefault(place) ?? 0;
            double high = band?.Z?.ElementAtOrDefault(place) ?? 0;
            return layer.Mark == Mark.Line && high > low ? $"{Figure(y)} ({Span(Figure(low), Figure(high))})" : Figure(y);
        }

        double[] places =
        [
            .. layers
                .SelectMany(layer => layer.X)
                .Where(x => x >= across.ActualMinimum && x <= across.ActualMaximum)
                .Distinct()
                .Order(),
        ];
        bool isYearly = ChartAxes.Spacing(places) > 0.2;
        IEnumerable<Stop> stops = Thinned(places, MaxStops)
            .Select(x => new Stop(
                across.Transform(x),
                double.NaN,
                Heading(chart, x, isYearly),
                [.. layers.Select(layer => Value(layer, x))]
            ));
        return new Readings(
            [.. layers.Select(layer => layer.Name.Length > 0 ? layer.Name : chart.YLabel)],
            [.. stops.Where(stop => stop.Values.Any(value => value.Length > 0))]
        );
    }

    // A line that only joins points adds nothing to them.
    private static Readings ByPoint(Chart chart, Layer[] layers, Axis across, Axis up)
    {
        if (!chart.Kobe && layers.Any(layer => layer.Mark != Mark.Line))
            layers = [.. layers.Where(layer => layer.Mark != Mark.Line)];
        IEnumerable<Stop> StopsOf(Layer layer) =>
            Thinned(
                    [.. Enumerable.Range(0, Math.Min(layer.X.Length, layer.Y.Length))],
                    layer.Mark == Mark.Bubbles ? 4 * MaxStops : MaxStops / 5
                )
                .Where(point => double.IsFinite(layer.X[point] + layer.Y[point]))
                .Select(point => new Stop(
                    across.Transform(layer.X[point]),
                    up.Transform(layer.Y[point]),
                    Join(
                        layer.Name,
                        layer.Labels?.ElementAtOrDefault(point),
                        layer.Mark == Mark.Bubbles ? Figure(layer.Z?.ElementAtOrDefault(point) ?? 0) : ""
                    ),
                    [
                        ChartAxes.IsInYears(chart.XLabel, [layer.X[point]])
                            ? Heading(chart, layer.X[point], true)
                            : Figure(layer.X[point]),
                        Figure(layer.Y[point]),
                    ]
                ));
        return new Readings([chart.XLabel, chart.YLabel], [.. layers.SelectMany(StopsOf)]);
    }
}
