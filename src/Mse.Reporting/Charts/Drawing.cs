using System.Text;
using System.Text.Json;
using OxyPlot;

namespace Mse.Reporting;

/// <summary>A drawn chart, which becomes SVG for a page and a file of its own.</summary>
internal sealed record Drawing(string Title, string Description, int Width, int Height, SvgCanvas Canvas)
{
    private const int LineHeight = 17;

    public string Caption { get; init; } = "";

    public bool Small { get; init; }

    public IReadOnlyList<LegendEntry> Legend { get; init; } = [];

    public Readings Readings { get; init; } = new([], []);

    public static PlotModel NewPlot(bool isSmall) =>
        new()
        {
            Culture = System.Globalization.CultureInfo.InvariantCulture,
            DefaultFontSize = isSmall ? 11.5 : 12.5,
            TextColor = Palette.Ink,
            PlotAreaBorderThickness = new OxyThickness(0),
            Padding = new OxyThickness(3, 8, 6, 3),
        };

    public static SvgCanvas Render(PlotModel plot, int width, int height, string title)
    {
        var canvas = new SvgCanvas();
        ((IPlotModel)plot).Update(true);
        ((IPlotModel)plot).Render(canvas, new OxyRect(0, 0, width, height));
        return plot.GetLastPlotException() is { } fault
            ? throw new InvalidOperationException($"The chart '{title}' could not be drawn.", fault)
            : canvas;
    }

    public static Markup Swatch(SvgCanvas canvas) =>
        new($"<svg viewBox=\"0 0 20 12\" width=\"20\" height=\"12\" aria-hidden=\"true\">{canvas}</svg>");

    public ReportChart ToChart()
    {
        string values = Readings.Stops.Count > 0 ? $" data-values='{Json()}'" : "";
        string svg = $"<svg {Frame(Height)} role=\"img\" aria-label=\"{Escaping.Html(Description)}\"{values}>{Canvas}</svg>";
        return new ReportChart(Title, Caption, Small, new Markup(svg), Legend) { Document = Document() };
    }

    private string Frame(int height) =>
        Invariant($"xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {Width} {height}\" stroke-linejoin=\"round\"");

    // The default encoder leaves no mark that could end the attribute.
    private string Json()
    {
        static double? Pixel(double at) => double.IsFinite(at) ? Math.Round(at) : null;
        IEnumerable<object?[]> stops = Readings.Stops.Select(stop =>
            (object?[])[Pixel(stop.X), Pixel(stop.Y), stop.Title, .. stop.Values]
        );
        return JsonSerializer.Serialize<object[]>([Readings.Names, .. stops]);
    }

    // On a page the title and the legend are text, which can wrap.
    private string Document()
    {
        int top = LineHeight + 6;
        int height = top + Height + LineHeight * Legend.Count + 4;
        var svg = new StringBuilder(Invariant($"<svg {Frame(height)} width=\"{Width}\" height=\"{height}\" "));
        string title = Escaping.Html(Title);
        double size = Math.Min(13, (Width - 6) / (0.6 * Math.Max(1, Title.Length)));
        svg.Append("font-family=\"Helvetica, Arial, sans-serif\"><title>").Append(title).Append("</title>");
        svg.Append("<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>");
        svg.Append(Invariant($"<text x=\"3\" y=\"15\" font-size=\"{size:0.#}\" font-weight=\"bold\">{title}</text>"));
        svg.Append(Invariant($"<g transform=\"translate(0 {top})\">{Canvas}</g>"));
        foreach ((int line, LegendEntry entry) in Legend.Index())
        {
            svg.Append(Invariant($"<g transform=\"translate(8 {top + Height + LineHeight * line + 3})\">{entry.Svg}"));
            svg.Append("<text x=\"26\" y=\"10\" font-size=\"11.5\">").Append(Escaping.Html(entry.Name)).Append("</text></g>");
        }

        return svg.Append("</svg>\n").ToString();
    }
}
