using System.Text;

namespace Mse.Reporting;

/// <summary>Makes tables and reports from stored results.</summary>
public static class Report
{
    /// <summary>Writes `report.html` and `report.md` into the results folder of a run or a fit, and a run's `tables`.</summary>
    /// <param name="folder">A folder of finished results.</param>
    /// <param name="template">A Scriban file to use in place of the built-in HTML template, or of the Markdown one if it is named like
    /// `brief.md.sbn`.</param>
    /// <returns>The report's warnings and its opening sentences.</returns>
    /// <exception cref="InputException">The results are unfinished or damaged, or the template is wrong.</exception>
    public static IReadOnlyList<string> Write(string folder, string? template = null) =>
        Write([folder], folder, new ReportOptions { Templates = template is null ? [] : [PageTemplate.Read(template)] });

    /// <summary>The same, for a folder that the caller holds.</summary>
    internal static IReadOnlyList<string> Write(ResultsFolder folder, ReportOptions? options = null) => Write(folder.Path, folder, options ?? new());

    /// <summary>Reports on one folder, or compares several.</summary>
    internal static IReadOnlyList<string> Write(IReadOnlyList<string> sources, string destination, ReportOptions options)
    {
        // Holding a folder creates it, so first see that each source exists.
        foreach (string source in sources) Manifest.Read(source);
        using var folder = new ResultsFolder(destination);
        if (sources.Count > 1) return Publish(FolderComparison.Page(sources, options), folder, "comparison", options);
        if (Path.TrimEndingDirectorySeparator(Path.GetFullPath(sources[0])) != folder.Path && File.Exists(Path.Combine(folder.Path, Manifest.FileName)))
            throw new InputException(new Location(destination), "this folder holds other results, whose report would be lost. Choose another folder.");
        return Write(sources[0], folder, options);
    }

    /// <summary>Any sections as a page in the report's style. The first section's text is the summary.</summary>
    internal static (string Html, string Markdown) Page(string title, IReadOnlyList<Section> sections, IReadOnlyList<string>? warnings = null)
    {
        ReportPage page = SectionPages.Of("page", title, sections, warnings ?? []);
        return (PageTemplate.BuiltIn(PageFormat.Html).Render(page), PageTemplate.BuiltIn(PageFormat.Markdown).Render(page));
    }

    private static string[] Write(string source, ResultsFolder folder, ReportOptions options)
    {
        Manifest manifest = Manifest.Read(source);
        if (manifest.Kind == ResultKind.Fit) return Publish(SectionPages.OfFit(source, manifest), folder, "report", options);
        Task warming = Task.Run(WarmUp);
        var run = new RunView(StoredRun.Open(source), options);
        Task<ReportPage> page = Task.Run(() => RunPage.Of(run));
        foreach ((string path, Frame rows) in ResultTables.Of(run.Standings, run.ReplicateValues))
            folder.Write(path, Encoding.UTF8.GetBytes(CsvFile.Write(rows)));
        warming.GetAwaiter().GetResult();
        return Publish(page.GetAwaiter().GetResult(), folder, "report", options);
    }

    // Compiling the chart and template libraries is most of a first report's time, and another core can do it while the scores are read.
    private static void WarmUp()
    {
        Chart chart = new("", "x", "y", [.. Enum.GetValues<Mark>().Select(mark => new Layer(mark, "a", [0, 1], [0, 1], [1, 2]))]);
        Page("", [new Section("", "a") { Tables = [new TextTable("", ["a"], [["a"]])], Charts = [chart] }]);
    }

    // Both are rendered before either is written, so that a faulty template leaves the last report whole.
    private static string[] Publish(ReportPage page, ResultsFolder folder, string stem, ReportOptions options)
    {
        (string Name, string Text)[] files =
            [(stem + ".html", options.Template(PageFormat.Html).Render(page)), (stem + ".md", options.Template(PageFormat.Markdown).Render(page))];
        if (options.Templates.FirstOrDefault(template =>
            files.Any(file => Path.GetFullPath(template.Path) == Path.Combine(folder.Path, file.Name))) is { } inTheWay)
            throw new InputException(new Location(inTheWay.Path), "the report would replace this template. Give the template another name.");
        foreach ((string name, string text) in files) folder.Write(name, Encoding.UTF8.GetBytes(text));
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

    public PageTemplate Template(PageFormat format) => Templates.LastOrDefault(template => template.Format == format) ?? PageTemplate.BuiltIn(format);
}
