using System.Text.Json.Serialization;

namespace Mse.Core;

/// <summary>A chart as plain data. Axis labels carry their unit, and NaN leaves a gap.</summary>
internal sealed record Chart(string Title, string XLabel, string YLabel, IReadOnlyList<Layer> Layers, string Caption = "")
{
    /// <summary>One of many small panels, such as a year's size composition.</summary>
    public bool Small { get; init; }

    public bool LogY { get; init; }

    /// <summary>Shades the four Kobe quadrants about (1, 1).</summary>
    public bool Kobe { get; init; }

    /// <summary>The axis's two ends. Without it the axis fits the data.</summary>
    public double[]? XRange { get; init; }

    public double[]? YRange { get; init; }
}

/// <summary>
/// Layers that share a <paramref name="Colour"/> (a place in the palette, or -1 for grey) belong together.
/// An empty name stays out of the legend.
/// </summary>
internal sealed record Layer(Mark Mark, string Name, double[] X, double[] Y, double[]? Z = null, int Colour = 0)
{
    /// <summary>Words beside each point. Null leaves a point without. A line's are shown only on pointing.</summary>
    public IReadOnlyList<string?>? Labels { get; init; }

    /// <summary>For a band that lies over another, and so is drawn as its two edges.</summary>
    [JsonIgnore]
    public bool IsOutline { get; init; }

    /// <summary>For the line that a page is about.</summary>
    [JsonIgnore]
    public bool IsBold { get; init; }
}

internal enum Mark
{
    Line,
    ThinLine,
    Points,

    /// <summary>The area from Y up to Z.</summary>
    Band,

    /// <summary>Whiskers from Y up to Z.</summary>
    Whiskers,
    Bars,

    /// <summary>Circles with an area of |Z|, hollow where Z is negative.</summary>
    Bubbles,

    /// <summary>A dashed line across the chart at each Y, with its name on it.</summary>
    Horizontal,

    /// <summary>A dashed line up the chart at each X, with its name on it.</summary>
    Vertical,
}
