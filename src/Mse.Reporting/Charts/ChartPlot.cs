using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Mse.Reporting;

/// <summary>
/// Draws a <see cref="Chart"/> with OxyPlot. The title and the legend are left to the page, where they can wrap.
/// </summary>
internal sealed class ChartPlot
{
    private const double BandOpacity = 0.2;

    private readonly Chart chart;
    private readonly PlotModel plot;
    private readonly Axis across;
    private readonly Axis up;
    private readonly (int Width, int Height) size;

    private ChartPlot(Chart chart)
    {
        this.chart = chart;
        across = ChartAxes.Across(chart);
        up = ChartAxes.Up(chart);
        size = chart.Small ? (280, chart.Kobe ? 245 : 205) : (520, chart.Kobe ? 390 : 280);
        plot = Drawing.NewPlot(chart.Small);
        plot.Axes.Add(across);
        plot.Axes.Add(up);
        if (chart.Kobe)
            ShadeQuadrants();
        foreach (Layer layer in chart.Layers.OrderBy(layer => layer.IsBold))
            Add(layer);
    }

    public static ReportChart Draw(Chart chart)
    {
        IEnumerable<Layer> named = chart.Layers.Where(layer =>
            layer.Name.Length > 0 && layer.Mark is not (Mark.Horizontal or Mark.Vertical)
        );
        LegendEntry[] legend =
        [
            .. named.GroupBy(layer => layer.Name).Select(same => new LegendEntry(same.Key, Swatch(chart, same))),
        ];
        return (new ChartPlot(chart).Render() with { Legend = legend }).ToChart();
    }

    private static Markup Swatch(Chart chart, IEnumerable<Layer> layers)
    {
        var canvas = new SvgCanvas();
        foreach (Layer layer in layers)
        {
            // A band looks darker for each band of its colour beneath it.
            int depth =
                1
                + chart
                    .Layers.TakeWhile(other => !ReferenceEquals(other, layer))
                    .Count(other => other.Mark == Mark.Band && other.Colour == layer.Colour);
            OxyColor colour = Palette.Colour(layer.Colour, layer.Mark == Mark.Band ? 1 - Math.Pow(1 - BandOpacity, depth) : 1);
            if (layer.Mark is Mark.Band or Mark.Bars)
                canvas.DrawRectangle(new OxyRect(0, 1, 20, 10), colour, OxyColors.Undefined, 0, default);
            else if (layer.Mark is Mark.Points or Mark.Bubbles)
                canvas.DrawMarker(new ScreenPoint(10, 6), Palette.Shape(layer.Colour), null, 4.5, colour, colour, 0, default);
            else if (layer.Mark == Mark.Whiskers)
                canvas.DrawLine([new(10, 0), new(10, 12)], colour, 1.5, default, null, default);
            else
                canvas.DrawLine([new(0, 6), new(20, 6)], colour, layer.Mark == Mark.Line ? 2.5 : 1, default, null, default);
        }

        return Drawing.Swatch(canvas);
    }

    private Drawing Render()
    {
        SvgCanvas canvas = Drawing.Render(plot, size.Width, size.Height, chart.Title);
        return new Drawing(
            chart.Title,
            Say($"{chart.Title}: {chart.YLabel:y} against {chart.XLabel:x}"),
            size.Width,
            size.Height,
            canvas
        )
        {
            Caption = chart.Caption,
            Small = chart.Small,
            Readings = Readings.Of(chart, across, up),
        };
    }

    private void Add(Layer layer)
    {
        switch (layer.Mark)
        {
            case Mark.Line:
                AddLine(Points(layer.X, layer.Y), Palette.Colour(layer.Colour), layer.IsBold ? 3.2 : 2);
                break;
            case Mark.ThinLine:
                AddLine(Points(layer.X, layer.Y), Palette.Colour(layer.Colour, 0.75), 0.8);
                break;
            case Mark.Whiskers:
                AddWhiskers(layer);
                break;
            case Mark.Points:
                AddPoints(layer);
                break;
            case Mark.Band when layer.IsOutline:
                AddLine(
                    [.. Points(layer.X, layer.Y), DataPoint.Undefined, .. Points(layer.X, layer.Z!)],
                    Palette.Colour(layer.Colour, 0.6),
                    0.8
                );
                break;
            case Mark.Band:
                AddBand(layer);
                break;
            case Mark.Bars:
                AddBars(layer);
                break;
            case Mark.Bubbles:
                AddBubbles(layer);
                break;
            default:
                AddGuides(layer);
                break;
        }

        foreach (
            (DataPoint point, string? label) in Points(layer.X, layer.Y)
                .Zip(layer.Mark == Mark.Line ? [] : layer.Labels ?? [])
                .Where(pair => pair.First.IsDefined() && pair.Second is not null)
        )
            AddText(label!, point, new ScreenVector(6, -3), HorizontalAlignment.Left, VerticalAlignment.Bottom);
    }

    private IEnumerable<DataPoint> Points(double[] x, double[] y) =>
        x.Zip(y, (a, b) => double.IsFinite(a + b) && (!chart.LogY || b > 0) ? new DataPoint(a, b) : DataPoint.Undefined);

    private IEnumerable<(DataPoint Low, DataPoint High)> Spans(Layer layer) =>
        Points(layer.X, layer.Y).Zip(Points(layer.X, layer.Z ?? layer.Y));

    private void AddLine(IEnumerable<DataPoint> points, OxyColor colour, double thickness)
    {
        var line = new LineSeries
        {
            Color = colour,

            // Left to itself, OxyPlot dashes every series after the eleventh.
            LineStyle = LineStyle.Solid,
            StrokeThickness = thickness,
            MinimumSegmentLength = 1,
        };
        line.Points.AddRange(points);
        plot.Series.Add(line);
    }

    private void AddWhiskers(Layer layer) =>
        AddLine(
            Spans(layer).SelectMany(span => new[] { span.Low, span.High, DataPoint.Undefined }),
            Palette.Colour(layer.Colour, 0.7),
            1.2
        );

    private void AddPoints(Layer layer)
    {
        // A crowd is drawn small, faint and round.
        bool alone = layer.X.Length == 1;
        bool crowd = !alone && chart.Layers.Where(other => other.Mark == Mark.Points).Sum(other => other.X.Length) > 100;
        var dots = new ScatterSeries
        {
            MarkerType = crowd ? MarkerType.Circle : Palette.Shape(layer.Colour),
            MarkerSize =
                alone ? 5.5
                : crowd ? 2
                : chart.Small ? 2.5
                : 3.2,
            MarkerFill = Palette.Colour(layer.Colour, crowd ? 0.55 : 1),
            MarkerStroke = alone ? OxyColors.White : OxyColors.Undefined,
        };
        dots.Points.AddRange(
            Points(layer.X, layer.Y).Where(point => point.IsDefined()).Select(point => new ScatterPoint(point.X, point.Y))
        );
        plot.Series.Add(dots);
    }

    private void AddBand(Layer layer)
    {
        AreaSeries? area = null;
        foreach ((DataPoint low, DataPoint high) in Spans(layer))
        {
            if (!low.IsDefined() || !high.IsDefined())
            {
                area = null;
                continue;
            }

            if (area is null)
                plot.Series.Add(
                    area = new AreaSeries
                    {
                        Fill = Palette.Colour(layer.Colour, BandOpacity),
                        StrokeThickness = 0,
                        MinimumSegmentLength = 1,
                    }
                );
            area.Points.Add(high);
            area.Points2.Add(low);
        }
    }

    private void AddBars(Layer layer)
    {
        double half = 0.42 * ChartAxes.Spacing(layer.X);
        double floor = chart.LogY ? up.Minimum : 0;
        var bars = new RectangleBarSeries { FillColor = Palette.Colour(layer.Colour, 0.55), StrokeThickness = 0 };
        foreach (DataPoint top in Points(layer.X, layer.Y).Where(point => point.IsDefined()))
            bars.Items.Add(new RectangleBarItem(top.X - half, floor, top.X + half, top.Y));
        plot.Series.Add(bars);
    }

    private void AddBubbles(Layer layer)
    {
        (DataPoint Point, double Size)[] bubbles =
        [
            .. Points(layer.X, layer.Y).Zip(layer.Z ?? []).Where(pair => pair.First.IsDefined() && double.IsFinite(pair.Second)),
        ];
        double largest = bubbles.Select(bubble => Math.Abs(bubble.Size)).DefaultIfEmpty().Max();
        double radius = Math.Clamp(size.Width / 1.6 / layer.X.Distinct().Count(), 3, 9);
        foreach (
            IGrouping<bool, (DataPoint Point, double Size)> side in bubbles
                .Where(bubble => bubble.Size != 0)
                .GroupBy(bubble => bubble.Size < 0)
        )
        {
            var circles = new ScatterSeries
            {
                MarkerType = MarkerType.Circle,
                MarkerFill = side.Key ? OxyColors.Transparent : Palette.Colour(layer.Colour, 0.6),
                MarkerStroke = Palette.Colour(layer.Colour),
                MarkerStrokeThickness = 0.7,
            };
            circles.Points.AddRange(
                side.Select(bubble => new ScatterPoint(
                    bubble.Point.X,
                    bubble.Point.Y,
                    radius * Math.Sqrt(Math.Abs(bubble.Size) / largest)
                ))
            );
            plot.Series.Add(circles);
        }
    }

    private void AddGuides(Layer layer)
    {
        bool level = layer.Mark == Mark.Horizontal;

        // A label can hide a whole point.
        bool hasPoints = chart.Layers.Any(other => other.Mark == Mark.Points);
        foreach (
            double at in (level ? layer.Y : layer.X).Where(value =>
                double.IsFinite(value) && !(level && chart.LogY && value <= 0)
            )
        )
        {
            plot.Annotations.Add(
                new LineAnnotation
                {
                    Type = level ? LineAnnotationType.Horizontal : LineAnnotationType.Vertical,
                    X = at,
                    Y = at,
                    Color = Palette.Colour(layer.Colour),
                    Text = layer.Name,
                    FontSize = 10.5,
                    TextMargin = 3,
                    TextVerticalAlignment = VerticalAlignment.Top,
                    Layer = hasPoints ? AnnotationLayer.BelowSeries : AnnotationLayer.AboveSeries,
                }
            );
        }
    }

    private void ShadeQuadrants()
    {
        foreach (KobeStatus status in KobeStatus.All)
        {
            bool right = !status.IsOverfished;
            bool top = status.HasOverfishing;
            var corner = new DataPoint(right ? across.Maximum : 0, top ? up.Maximum : 0);
            plot.Annotations.Add(
                new RectangleAnnotation
                {
                    MinimumX = Math.Min(1, corner.X),
                    MaximumX = Math.Max(1, corner.X),
                    MinimumY = Math.Min(1, corner.Y),
                    MaximumY = Math.Max(1, corner.Y),
                    Fill = status.Pale,
                    Layer = AnnotationLayer.BelowAxes,
                }
            );
            AddText(
                status.Name,
                corner,
                new ScreenVector(right ? -4 : 4, top ? 3 : -2),
                right ? HorizontalAlignment.Right : HorizontalAlignment.Left,
                top ? VerticalAlignment.Top : VerticalAlignment.Bottom
            );
        }
    }

    private void AddText(
        string text,
        DataPoint at,
        ScreenVector offset,
        HorizontalAlignment horizontal,
        VerticalAlignment vertical
    ) =>
        plot.Annotations.Add(
            new TextAnnotation
            {
                Text = text,
                TextPosition = at,
                Offset = offset,
                FontSize = 10.5,
                StrokeThickness = 0,
                Padding = new OxyThickness(0),
                TextHorizontalAlignment = horizontal,
                TextVerticalAlignment = vertical,
            }
        );
}
