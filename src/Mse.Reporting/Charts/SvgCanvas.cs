using System.Globalization;
using System.Text;
using OxyPlot;

namespace Mse.Reporting;

/// <summary>
/// Receives OxyPlot's drawing as SVG to put inside a page: it scales with the page, takes the page's font, has no ids to collide,
/// and is compact.
/// </summary>
internal sealed class SvgCanvas : RenderContextBase
{
    private readonly StringBuilder svg = new();
    private int clips;

    public override int ClipCount => clips;

    public override string ToString() => svg.ToString();

    // A nested viewport clips without an id.
    public override void PushClip(OxyRect clippingRectangle)
    {
        double x = clippingRectangle.Left;
        double y = clippingRectangle.Top;
        double width = clippingRectangle.Width;
        double height = clippingRectangle.Height;
        if (clips++ == 1)
            Append(
                $"<svg x=\"{x:0}\" y=\"{y:0}\" width=\"{width:0}\" height=\"{height:0}\" viewBox=\"{x:0} {y:0} {width:0} {height:0}\">"
            );
    }

    // The outermost clip is the whole picture.
    public override void PopClip()
    {
        if (--clips == 1)
            svg.Append("</svg>");
    }

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Path([points], closed: false, OxyColors.Undefined, stroke, thickness, dashArray);

    public override void DrawLineSegments(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Path([.. points.Chunk(2)], closed: false, OxyColors.Undefined, stroke, thickness, dashArray);

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Path([points], closed: true, fill, stroke, thickness, dashArray);

    /// <summary>As one path, which is far shorter than one for each.</summary>
    public void Fill(IEnumerable<OxyRect> boxes, OxyColor fill) =>
        Path(
            [.. boxes.Select(box => (IList<ScreenPoint>)[box.TopLeft, box.TopRight, box.BottomRight, box.BottomLeft])],
            closed: true,
            fill,
            OxyColors.Undefined,
            0,
            null
        );

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    ) => DrawEllipses([rect], fill, stroke, thickness, edgeRenderingMode);

    public override void DrawEllipses(
        IList<OxyRect> rectangles,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    )
    {
        Append($"<g{Paint(fill, stroke, thickness, null)}>");

        // Thousands of points cost no more than the places that they cover.
        double grain = rectangles.Count > 1000 ? 3 : 0.1;
        foreach (OxyRect box in rectangles.DistinctBy(box => ((int)(box.Left / grain), (int)(box.Top / grain))))
            Append($"<circle cx=\"{box.Center.X:0.#}\" cy=\"{box.Center.Y:0.#}\" r=\"{box.Width / 2:0.#}\"/>");
        svg.Append("</g>");
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    )
    {
        if (string.IsNullOrEmpty(text))
            return;
        double baseline =
            p.Y
            + fontSize
                * (
                    valign == VerticalAlignment.Top ? 0.85
                    : valign == VerticalAlignment.Middle ? 0.35
                    : -0.3
                );
        Append($"<text x=\"{p.X:0.#}\" y=\"{baseline:0.#}\" font-size=\"{fontSize}\" fill=\"{Hex(fill)}\"");
        if (halign != HorizontalAlignment.Left)
            svg.Append(halign == HorizontalAlignment.Center ? " text-anchor=\"middle\"" : " text-anchor=\"end\"");
        if (Math.Abs(rotate) > 0.5)
            Append($" transform=\"rotate({rotate:0} {p.X:0.#} {p.Y:0.#})\"");
        svg.Append('>').Append(Escaping.Html(text)).Append("</text>");
    }

    // The reader's font is unknown; a digit is at most 0.62 em wide in the usual ones.
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(0.62 * fontSize * text.Length, 1.2 * fontSize);

    public static string Hex(OxyColor colour) =>
        Invariant($"#{colour.R:x2}{colour.G:x2}{colour.B:x2}{(colour.A < 255 ? Invariant($"{colour.A:x2}") : "")}");

    private static string Paint(OxyColor fill, OxyColor stroke, double thickness, double[]? dashes) =>
        $" fill=\"{(fill.IsVisible() ? Hex(fill) : "none")}\""
        + (stroke.IsVisible() && thickness > 0 ? Invariant($" stroke=\"{Hex(stroke)}\" stroke-width=\"{thickness}\"") : "")
        + (dashes is { Length: > 0 } ? " stroke-dasharray=\"4 3\"" : "");

    private void Append(FormattableString text) =>
        svg.AppendFormat(CultureInfo.InvariantCulture, text.Format, text.GetArguments());

    private void Path(IList<ScreenPoint>[] lines, bool closed, OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        if (lines.Length == 0 || !(fill.IsVisible() || (stroke.IsVisible() && thickness > 0)))
            return;
        svg.Append("<path d=\"");
        foreach (IList<ScreenPoint> line in lines)
        {
            for (int i = 0; i < line.Count; i++)
                AppendTenths(AppendTenths(svg.Append(i == 0 ? 'M' : ' '), line[i].X).Append(','), line[i].Y);
            if (closed)
                svg.Append('Z');
        }

        svg.Append('"').Append(Paint(fill, stroke, thickness, dashes)).Append("/>");
    }

    // Far faster than a format string, and a fan chart has thousands of points.
    private static StringBuilder AppendTenths(StringBuilder text, double value)
    {
        int tenths = (int)Math.Round(10 * Math.Min(Math.Abs(value), 1e6));
        if (value < 0)
            text.Append('-');
        text.Append(tenths / 10);
        return tenths % 10 == 0 ? text : text.Append('.').Append(tenths % 10);
    }
}
