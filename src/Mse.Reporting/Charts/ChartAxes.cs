using OxyPlot;
using OxyPlot.Axes;

namespace Mse.Reporting;

/// <summary>The range, ticks and labels of a chart's axes.</summary>
internal static class ChartAxes
{
    public static Axis Across(Chart chart)
    {
        double[] values =
        [
            .. chart.Layers.Where(layer => layer.Mark != Mark.Horizontal).SelectMany(layer => layer.X).Where(double.IsFinite),
        ];
        double bar = chart
            .Layers.Where(layer => layer.Mark is Mark.Bars or Mark.Bubbles)
            .Select(layer => 0.6 * Spacing(layer.X))
            .DefaultIfEmpty()
            .Max();
        bool years = IsInYears(chart.XLabel, values);
        bool Has(params Mark[] marks) => chart.Layers.Any(layer => marks.Contains(layer.Mark));
        double margin =
            IsLabelled(chart) ? 0.17
            : Has(Mark.Points, Mark.Whiskers, Mark.Vertical) && !Has(Mark.Band) ? 0.04
            : 0;
        (double low, double high) = Stated(chart.XRange)
            ?? (chart.Kobe ? KobeRange(chart, layer => layer.X) : Padded(values, margin, bar));
        return Across(chart.XLabel, low, high, chart.Small, years);
    }

    public static bool IsInYears(string label, double[] values) =>
        values.Length > 0
        && values.All(value => value is > 1800 and < 3200)
        && (label == Say("Year") || label.Contains("year", StringComparison.OrdinalIgnoreCase));

    public static Axis Across(string label, double low, double high, bool isSmall, bool years)
    {
        Axis axis = Style(
            new LinearAxis { Position = AxisPosition.Bottom, IntervalLength = isSmall ? 48 : 64 },
            label,
            low,
            high
        );
        if (years && high - low >= 1)
        {
            axis.LabelFormatter = year => Invariant($"{year:0}");
            axis.MinimumMajorStep = 1;
        }
        else if (years)
            axis.LabelFormatter = year => Fixed(year, "0.##");
        return axis;
    }

    public static Axis Up(Chart chart)
    {
        double[] values =
        [
            .. chart.Layers.SelectMany(Heights).Where(value => double.IsFinite(value) && (!chart.LogY || value > 0)),
        ];
        Axis axis;
        if (chart.LogY && values.Length > 0)
        {
            (double low, double high) = chart.YRange is [> 0, _] range
                ? (range[0], range[1])
                : (values.Min() / 1.2, values.Max() * 1.2);
            axis = Style(new LogarithmicAxis(), chart.YLabel, low, high);
        }
        else
        {
            // An axis starts at zero unless that would flatten what is shown.
            if (values.Length > 0 && values.Min() >= 0 && values.Min() < 0.6 * values.Max())
                values = [0, .. values];
            double margin = IsLabelled(chart) ? 0.12 : 0.06;
            double bubble = chart
                .Layers.Where(layer => layer.Mark == Mark.Bubbles)
                .Select(layer => 0.6 * Spacing(layer.Y))
                .DefaultIfEmpty()
                .Max();
            (double low, double high) = Stated(chart.YRange)
                ?? (chart.Kobe ? KobeRange(chart, Heights) : Padded(values, margin, bubble));
            axis = Style(new LinearAxis(), chart.YLabel, low, high);
        }

        axis.Position = AxisPosition.Left;
        axis.IntervalLength = 34;
        axis.AxislineStyle = LineStyle.None;
        axis.TickStyle = TickStyle.None;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromArgb(24, 0, 20, 50);
        return axis;
    }

    /// <summary>The least gap between distinct values, or 1.</summary>
    public static double Spacing(double[] values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Distinct().Order()];
        return sorted.Length < 2 ? 1 : sorted.Zip(sorted.Skip(1), (a, b) => b - a).Min();
    }

    /// <summary>A short label, such as 1.2M or 600k. The axis's largest value picks the suffix.</summary>
    public static string Compact(double value, double largest, int digits = 6) =>
        Math.Abs(value) < 1e-12 * largest ? "0"
        : largest >= 1e12 ? Number(value, digits)
        : largest >= 2e6 ? Number(value / 1e6, digits) + "M"
        : largest >= 2e4 ? Number(value / 1e3, digits) + "k"
        : Number(value, digits);

    private static bool IsLabelled(Chart chart) => chart.Layers.Any(layer => layer.Labels is not null);

    private static (double, double)? Stated(double[]? range) => range is [var from, var to] && to > from ? (from, to) : null;

    private static IEnumerable<double> Heights(Layer layer) =>
        layer.Mark switch
        {
            Mark.Vertical => [],
            Mark.Band or Mark.Whiskers => layer.Y.Concat(layer.Z ?? []),
            Mark.Bars => layer.Y.Append(0),
            _ => layer.Y,
        };

    // A long tail would squeeze the quadrants into a corner, so the furthest 1% of a cloud may fall outside. A track never does.
    private static (double, double) KobeRange(Chart chart, Func<Layer, IEnumerable<double>> values)
    {
        double Reach(Layer layer) =>
            Statistics.Quantiles(
                values(layer).Where(double.IsFinite).Append(0),
                layer is { Mark: Mark.Points, X.Length: > 100 } ? 0.99 : 1
            )[0];
        return (0, chart.Layers.Select(layer => 1.08 * Reach(layer)).Append(2).Max());
    }

    private static (double, double) Padded(double[] values, double share, double least)
    {
        (double low, double high) = values.Length == 0 ? (0, 1) : (values.Min(), values.Max());
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        double margin =
            high - low > 1e-6 * size ? Math.Max(share * (high - low), least) : Math.Max(size > 0 ? 0.1 * size : 1, least);
        return (low >= 0 && least == 0 ? Math.Max(low - margin, -0.25 * share * (high - low)) : low - margin, high + margin);
    }

    private static Axis Style(Axis axis, string title, double low, double high)
    {
        axis.Title = title;
        axis.Minimum = low;
        axis.Maximum = high;
        axis.ClipTitle = false;
        axis.AxisTitleDistance = 8;
        axis.AxislineStyle = LineStyle.Solid;
        axis.AxislineColor = Palette.Colour(Palette.Grey);
        axis.TicklineColor = Palette.Colour(Palette.Grey);
        axis.MinorTickSize = 0;
        axis.MajorTickSize = 4;
        axis.AxisTickToLabelDistance = 3;
        axis.LabelFormatter = value => Compact(value, axis is LogarithmicAxis ? value : Math.Max(Math.Abs(low), Math.Abs(high)));
        return axis;
    }
}
