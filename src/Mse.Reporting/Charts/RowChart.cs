using OxyPlot;
using OxyPlot.Axes;

namespace Mse.Reporting;

/// <summary>A rectangle in a row: along the axis, and over a share of the row's height. One without length is a tick.</summary>
internal sealed record Block(double From, double To, OxyColor Colour, double Bottom = 0, double Top = 1);

/// <summary><paramref name="Figure"/> stands after the label.</summary>
internal sealed record ChartRow(string Label, string Figure, IReadOnlyList<Block> Blocks)
{
    /// <summary>
    /// For pointing: places along the axis, or NaN for the whole row, each with a value for each of the chart's names.
    /// </summary>
    public IReadOnlyList<(double At, string Title, string[] Values)> Readings { get; init; } = [];
}

/// <summary>
/// A row for each procedure on one axis: bars, boxes or strips. Labels stand above their rows, where they have room.
/// </summary>
internal sealed record RowChart(string Title, string AxisLabel, IReadOnlyList<ChartRow> Rows, IReadOnlyList<string> Names)
{
    private const int LabelHeight = 19;
    private const int AxisHeight = 46;
    private const double FontSize = 11.5;
    private const double TickWidth = 2;

    public string Caption { get; init; } = "";

    public bool Small { get; init; }

    public int BlockHeight { get; init; } = 13;

    /// <summary>Without it the axis runs from zero to the furthest block.</summary>
    public (double From, double To)? Range { get; init; }

    public IReadOnlyList<(string Name, OxyColor Colour)> Legend { get; init; } = [];

    public ReportChart Draw()
    {
        int width = Small ? 330 : 520;
        int height = Rows.Count * (LabelHeight + BlockHeight) + AxisHeight;
        double furthest = Rows.SelectMany(row => row.Blocks)
            .Select(block => block.To)
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();
        (double from, double to) = Range ?? (0, furthest > 0 ? 1.04 * furthest : 1);
        Axis axis = ChartAxes.Across(AxisLabel, from, to, Small, ChartAxes.IsInYears(AxisLabel, [from, to]));
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromArgb(24, 0, 20, 50);
        PlotModel plot = Drawing.NewPlot(isSmall: true);
        plot.PlotMargins = new OxyThickness(8, 0, 14, AxisHeight - 8);
        plot.Padding = new OxyThickness(0);
        plot.Axes.Add(axis);
        plot.Axes.Add(
            new LinearAxis
            {
                IsAxisVisible = false,
                Minimum = 0,
                Maximum = 1,
            }
        );
        SvgCanvas canvas = Drawing.Render(plot, width, height, Title);
        List<Stop> stops = [];
        foreach ((int place, ChartRow row) in Rows.Index())
        {
            double top = place * (LabelHeight + BlockHeight) + LabelHeight;
            DrawRow(canvas, axis, row, top, width);
            stops.AddRange(
                row.Readings.Select(one => new Stop(axis.Transform(one.At), top + BlockHeight / 2.0, one.Title, one.Values))
            );
        }

        string description = Join($"{Title}.", string.Join("; ", Rows.Select(row => Join(row.Label, row.Figure))));
        return new Drawing(Title, description, width, height, canvas)
        {
            Caption = Caption,
            Small = Small,
            Legend = [.. Legend.Select(entry => new LegendEntry(entry.Name, Swatch(entry.Colour)))],
            Readings = new Readings(Names, stops),
        }.ToChart();
    }

    private static Markup Swatch(OxyColor colour)
    {
        var canvas = new SvgCanvas();
        canvas.Fill([new OxyRect(0, 1, 20, 10)], colour);
        return Drawing.Swatch(canvas);
    }

    private void DrawRow(SvgCanvas canvas, Axis axis, ChartRow row, double top, int width)
    {
        int room = (int)((width - 22) / (0.54 * FontSize)) - row.Figure.Length - 2;
        string label = row.Label.Length > room ? row.Label[..Math.Max(0, room - 1)] + "…" : row.Label;
        canvas.DrawText(
            new ScreenPoint(8, top),
            label,
            Palette.Ink,
            "",
            FontSize,
            400,
            0,
            HorizontalAlignment.Left,
            VerticalAlignment.Bottom,
            null
        );
        canvas.DrawText(
            new ScreenPoint(width - 14, top),
            row.Figure,
            Palette.Ink,
            "",
            FontSize,
            400,
            0,
            HorizontalAlignment.Right,
            VerticalAlignment.Bottom,
            null
        );
        OxyRect Box(Block block)
        {
            double left = axis.Transform(block.From);
            double length = axis.Transform(block.To) - left;
            double upper = top + BlockHeight * (1 - block.Top);
            return new OxyRect(
                length > 0 ? left : left - TickWidth / 2,
                upper,
                length > 0 ? length : TickWidth,
                BlockHeight * (block.Top - block.Bottom)
            );
        }

        IEnumerable<Block> drawn = row.Blocks.Where(block => double.IsFinite(block.From + block.To) && block.Top > block.Bottom);
        foreach (IGrouping<OxyColor, Block> same in drawn.GroupBy(block => block.Colour))
            canvas.Fill(same.Select(Box), same.Key);
    }
}
