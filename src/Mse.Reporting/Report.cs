using System.Text;

namespace Mse.Reporting;

/// <summary>Makes tables and reports from stored results.</summary>
public static class Report
{
    /// <summary>Writes `report.html` and `report.md` into the results folder of a run or a fit, and a run's `tables`.</summary>
    /// <param name="folder">A folder of finished results.</param>
    /// <param name="template">A Scriban file to use in place of the built-in HTML template, or of the Markdown one if it is named
    /// like `brief.md.sbn`.</param>
    /// <returns>The report's warnings and its opening sentences.</returns>
    /// <exception cref="InputException">The results are unfinished or damaged, the template is wrong, or a file that Mse did not
    /// write is in the way.</exception>
    public static IReadOnlyList<string> Write(string folder, string? template = null)
    {
        try
        {
            return Write(
                [folder],
                folder,
                new ReportOptions { Templates = template is null ? [] : [PageTemplate.Read(template)] }
            );
        }
        catch (InputException error) when (error.Message.Contains(Replacing.Ways, StringComparison.Ordinal))
        {
            throw new InputException(error.Message.Replace(Replacing.Ways, "Move it or remove it.", StringComparison.Ordinal));
        }
    }

    /// <summary>The same, for a folder that the caller holds.</summary>
    internal static IReadOnlyList<string> Write(ResultsFolder folder, ReportOptions? options = null) =>
        Write(folder.Path, folder, options ?? new());

    /// <summary>Reports on one folder, or compares several.</summary>
    internal static IReadOnlyList<string> Write(IReadOnlyList<string> sources, string destination, ReportOptions options)
    {
        // Holding a folder creates it, so first see that each source exists.
        foreach (string source in sources)
            Manifest.Read(source);
        using var folder = new ResultsFolder(destination);
        if (sources.Count > 1)
            return Publish(FolderComparison.Page(sources, options), folder, "comparison", options, []);
        if (RealPath.Of(sources[0]) != RealPath.Of(folder.Path) && File.Exists(Path.Combine(folder.Path, Manifest.FileName)))
            throw new InputException(
                new Location(destination),
                "this folder holds other results, whose report would be lost. Choose another folder."
            );
        return Write(sources[0], folder, options);
    }

    /// <summary>Any sections as a page in the report's style. The first section's text is the summary.</summary>
    internal static (string Html, string Markdown) Page(
        string title,
        IReadOnlyList<Section> sections,
        IReadOnlyList<string>? warnings = null
    )
    {
        ReportPage page = SectionPages.Of("page", title, sections, warnings ?? []);
        return (PageTemplate.BuiltIn(PageFormat.Html).Render(page), PageTemplate.BuiltIn(PageFormat.Markdown).Render(page));
    }

    private static string[] Write(string source, ResultsFolder folder, ReportOptions options)
    {
        Manifest manifest = Manifest.Read(source);
        if (manifest.Kind == ResultKind.Fit)
            return Publish(SectionPages.OfFit(source, manifest), folder, "report", options, []);
        Task warming = Task.Run(WarmUp);
        var run = new RunView(StoredRun.Open(source), options);
        Task<ReportPage> page = Task.Run(() => RunPage.Of(run));
        (string, string)[] tables =
        [
            .. ResultTables
                .Of(run.Standings, run.ReplicateValues, run.Fleets)
                .Select(table => (table.Path, CsvFile.Write(table.Rows))),
        ];
        warming.GetAwaiter().GetResult();
        return Publish(page.GetAwaiter().GetResult(), folder, "report", options, tables);
    }

    // Compiling the chart and template libraries is most of a first report's time, and another core can do it while the scores
    // are read.
    private static void WarmUp()
    {
        Chart chart = new("", "x", "y", [.. Enum.GetValues<Mark>().Select(mark => new Layer(mark, "a", [0, 1], [0, 1], [1, 2]))]);
        Page(
            "",
            [
                new Section("", "a")
                {
                    Tables =
                    [
                        new TextTable(
                            "",
                            ["a"],
                            [
                                ["a"],
                            ]
                        ),
                    ],
                    Charts = [chart],
                },
            ]
        );
    }

    // All is rendered before any is written, so that a faulty template leaves the last report whole.
    private static string[] Publish(
        ReportPage page,
        ResultsFolder folder,
        string stem,
        ReportOptions options,
        (string, string)[] tables
    )
    {
        (string Name, string Text)[] files =
        [
            .. tables,
            (stem + ".html", options.Template(PageFormat.Html).Render(page)),
            (stem + ".md", options.Template(PageFormat.Markdown).Render(page)),
        ];
        var replacing = new Replacing(options.Overwrite, [.. options.Templates.Select(template => template.Path)]);
        folder.Publish([.. files.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text)))], replacing);
        return [.. page.Warnings.Select(warning => $"Warning: {warning}"), .. page.Summary];
    }
}

/// <summary>A reader's choices. Empty lists leave the choice to the report.</summary>
internal sealed record ReportOptions
{
    public IReadOnlyList<PageTemplate> Templates { get; init; } = [];

    /// <summary>Those to show in detail.</summary>
    public IReadOnlyList<string> Procedures { get; init; } = [];

    public IReadOnlyList<string> OperatingModels { get; init; } = [];

    /// <summary>Whether files that Mse did not write, or that were changed since, may be replaced.</summary>
    public bool Overwrite { get; init; }

    public PageTemplate Template(PageFormat format) =>
        Templates.LastOrDefault(template => template.Format == format) ?? PageTemplate.BuiltIn(format);
}
