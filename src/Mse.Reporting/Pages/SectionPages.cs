using System.Text.Json;
using System.Text.RegularExpressions;

namespace Mse.Reporting;

/// <summary>Pages made of plain <see cref="Section"/> data: a fit's report, or advice.</summary>
internal static partial class SectionPages
{
    private const string FileName = "sections.json";

    private static readonly JsonSerializerOptions Strict = new(Manifest.Json) { RespectNullableAnnotations = true };

    public static string NotConverged =>
        Say("This fit did not converge. Its figures may be wrong, and must not be used for advice.");

    /// <summary>The first section's text is the page's summary.</summary>
    public static ReportPage Of(string kind, string title, IReadOnlyList<Section> sections, IReadOnlyList<string> warnings)
    {
        List<ReportSection> drawn = [.. sections.Select((section, place) => Draw(section, Invariant($"section-{place + 1}")))];
        IReadOnlyList<string> summary = drawn.Count > 0 ? drawn[0].Paragraphs : [];
        if (drawn.Count > 0)
            drawn[0] = drawn[0] with { Title = Say("At a glance"), Paragraphs = [] };
        return new ReportPage(kind, title)
        {
            Warnings = warnings,
            Summary = summary,
            Sections = [.. drawn.Where(section => section.Panels.Count + section.Paragraphs.Count > 0)],
        };
    }

    public static ReportPage OfFit(string folder, Manifest manifest)
    {
        Section[] sections = ReadSections(folder, manifest);
        FitVerdict verdict = File.Exists(Path.Combine(folder, FitVerdict.FileName))
            ? FitVerdict.Read(folder, new InputFiles(), new Location(folder))
            : new([], []);
        string[] messages = [.. verdict.Problems, .. verdict.Warnings];
        ReportPage page = Of(
            "fit",
            manifest.Name,
            sections,
            manifest.Converged == false ? [NotConverged, .. messages] : messages
        );
        ReportChart[] picture =
        [
            .. page
                .Sections.SelectMany(section => section.Panels)
                .SelectMany(panel => panel.Charts)
                .Where(chart => !chart.Small)
                .Take(2),
        ];
        return page with
        {
            Summary = [.. page.Summary.Except(messages)],
            Opening = picture.Length > 0 ? 1 : null,
            Subtitle = Invariant($"Stock assessment · seed {manifest.Seed}"),
            Sections =
            [
                .. picture.Length > 0
                    ? [new("picture", "The stock", [], [new Panel { Charts = picture }]) { Brief = true }]
                    : (ReportSection[])[],
                .. page.Sections,
                new ReportSection("inputs", "Inputs", [], [new Panel { Tables = [Provenance(manifest)] }]),
            ],
        };
    }

    public static ReportTable Provenance(Manifest manifest) =>
        new(
            Say("Input files"),
            [Column.Words(Say("File")), Column.Words(Say("SHA-256, first 16 digits"))],
            [.. manifest.Inputs.Select(input => new Row([input.Key, input.Value[..Math.Min(16, input.Value.Length)]]))],
            Say($"Computed by Mse {manifest.Version} with seed {manifest.Seed}. run.json holds the settings in full.")
        );

    public static string[] Paragraphs(string text) =>
        [.. BlankLine().Split(text).Select(paragraph => paragraph.Trim()).Where(paragraph => paragraph.Length > 0)];

    private static Section[] ReadSections(string folder, Manifest manifest)
    {
        var place = new Location(Path.Combine(folder, FileName));
        if (!manifest.Complete || !File.Exists(place.File))
            throw new InputException(place, "this fit is not finished, or this file is missing. Run 'mse fit' again.");
        try
        {
            return JsonSerializer.Deserialize<Section[]>(File.ReadAllText(place.File), Strict)
                ?? throw new JsonException("It is empty.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException(place, $"this file is damaged. Run 'mse fit' again. {error.Message}");
        }
    }

    private static ReportSection Draw(Section section, string id)
    {
        Panel[] panels =
        [
            new() { Tables = [.. section.Tables.Select(Draw)] },
            new() { Charts = [.. section.Charts.Select(ChartPlot.Draw)] },
        ];
        return new ReportSection(
            id,
            section.Title,
            Paragraphs(section.Text),
            [.. panels.Where(panel => panel.Tables.Count + panel.Charts.Count > 0)]
        );
    }

    private static ReportTable Draw(TextTable table)
    {
        bool Numeric(int column) =>
            column > 0 && 2 * table.Rows.Count(row => column >= row.Count || Figure().IsMatch(row[column])) > table.Rows.Count;
        return new ReportTable(
            table.Title,
            [.. table.Headings.Select((heading, column) => new Column(heading, Numeric: Numeric(column)))],
            [
                .. table.Rows.Select(row => new Row([
                    .. table.Headings.Select((_, column) => new Cell(column < row.Count ? row[column] : "")),
                ])),
            ],
            table.Caption
        );
    }

    [GeneratedRegex(@"\n\s*\n")]
    private static partial Regex BlankLine();

    [GeneratedRegex(@"^([-+<>−–\d.,%e()\s]|to|a|à|t/m)*$")]
    private static partial Regex Figure();
}
