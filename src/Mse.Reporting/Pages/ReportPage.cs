namespace Mse.Reporting;

// A template sees the public properties of these types in snake case.
// They are documented in docs/reports.md, and are part of format 1.

/// <summary>All that a template is given. <paramref name="Kind"/> is `run`, `fit`, `comparison` or `page`.</summary>
internal sealed record ReportPage(string Kind, string Title)
{
    public string Subtitle { get; init; } = "";

    public string Version { get; } = Manifest.CurrentVersion;

    public string Language { get; } = Reporting.Language.Current.Code;

    public IReadOnlyList<string> Description { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<string> Summary { get; init; } = [];

    /// <summary>How many paragraphs of the summary come before the brief's sections. Null for all.</summary>
    public int? Opening { get; init; }

    public string HeadlinesTitle { get; init; } = "";

    public IReadOnlyList<Headline> Headlines { get; init; } = [];

    public IReadOnlyList<string> OperatingModels { get; init; } = [];

    public IReadOnlyList<string> Procedures { get; init; } = [];

    /// <summary>What a reader sees for each of <see cref="Procedures"/>.</summary>
    public IReadOnlyList<ProcedureKey> Keys { get; init; } = [];

    /// <summary>
    /// The titles of what a reader may pick: the weighted set, and each operating model that is shown in detail.
    /// </summary>
    public IReadOnlyList<string> Views { get; init; } = [];

    public IReadOnlyList<MetricResult> Metrics { get; init; } = [];

    public IReadOnlyList<ReportSection> Sections { get; init; } = [];
}

internal sealed record Headline(string Label, string Value, string Note);

/// <summary><paramref name="Colour"/> is empty where a procedure has none of its own.</summary>
internal sealed record ProcedureKey(string Name, string Label, string Colour);

internal sealed record ReportSection(string Id, string Title, IReadOnlyList<string> Paragraphs, IReadOnlyList<Panel> Panels)
{
    /// <summary>Whether it belongs to the brief, which comes before the detail.</summary>
    public bool Brief { get; init; }
}

/// <summary>Something that the reader's choice of operating models and procedures may hide.</summary>
internal abstract record Pickable
{
    public string? OperatingModel { get; init; }

    public string? Procedure { get; init; }
}

/// <summary>Tables and charts under one heading.</summary>
internal sealed record Panel(string Title = "") : Pickable
{
    public string Text { get; init; } = "";

    /// <summary>Closed until the reader opens it.</summary>
    public bool Folded { get; init; }

    /// <summary>The places among the page's views in which it is shown. Empty for all.</summary>
    public IReadOnlyList<int> Views { get; init; } = [];

    public IReadOnlyList<ReportTable> Tables { get; init; } = [];

    public IReadOnlyList<ReportChart> Charts { get; init; } = [];
}

internal sealed record ReportTable(string Title, IReadOnlyList<Column> Columns, IReadOnlyList<Row> Rows, string Caption = "")
    : Pickable
{
    /// <summary>One of several that stand side by side. Its rows keep their order.</summary>
    public bool Small { get; init; }
}

internal sealed record Column(string Title, string Unit = "", string Definition = "", bool Numeric = true)
{
    public static Column Words(string title) => new(title, Numeric: false);
}

internal sealed record Row(IReadOnlyList<Cell> Cells) : Pickable;

/// <summary>
/// <paramref name="Tone"/> is a style: `shade-1` to `shade-4`, `pass`, `fail`, `type-1`, `type-1-severe` or `type-2`.
/// </summary>
internal sealed record Cell(string Text, string Note = "", string Tone = "")
{
    /// <summary>The figure before rounding, for sorting and downloading.</summary>
    public double? Value { get; init; }

    public double? McSe { get; init; }

    /// <summary>That of the procedure which it names, or empty.</summary>
    public string Colour { get; init; } = "";

    public static implicit operator Cell(string text) => new(text);

    public static Cell Of(double value, string text) => new(text) { Value = double.IsFinite(value) ? value : null };
}

internal sealed record ReportChart(string Title, string Caption, bool Small, Markup Svg, IReadOnlyList<LegendEntry> Legend)
    : Pickable
{
    /// <summary>The path of its SVG file, from the page.</summary>
    public string File { get; init; } = "";

    /// <summary>That file's content.</summary>
    internal string Document { get; init; } = "";
}

internal sealed record LegendEntry(string Name, Markup Svg);

/// <summary>Text of our own making, which a template writes as it is. Everything else is escaped.</summary>
internal sealed class Markup(string text)
{
    public override string ToString() => text;
}
