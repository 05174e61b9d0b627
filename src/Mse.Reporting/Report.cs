using System.Text;

namespace Mse.Reporting;

/// <summary>Makes tables and reports from stored results.</summary>
public static class Report
{
    /// <summary>
    /// Writes `report.html` and `report.md` with its `charts` into the results folder of a run or a fit, and a run's `tables`.
    /// </summary>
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
            var options = new ReportOptions { Templates = template is null ? [] : [PageTemplate.Read(template)] };
            ReportDigest digest = Write([folder], folder, options);
            return [.. digest.Warnings, .. digest.Summary];
        }
        catch (InputException error) when (error.Message.Contains(Replacing.Ways, StringComparison.Ordinal))
        {
            throw new InputException(error.Message.Replace(Replacing.Ways, "Move it or remove it.", StringComparison.Ordinal));
        }
    }

    /// <summary>The same, for a folder that the caller holds.</summary>
    internal static ReportDigest Write(ResultsFolder folder, ReportOptions? options = null) =>
        Write(folder.Path, folder, options ?? new());

    /// <summary>Reports on one folder, or compares several.</summary>
    internal static ReportDigest Write(IReadOnlyList<string> sources, string destination, ReportOptions options)
    {
        // Holding a folder creates it, so first see that each source exists.
        foreach (string source in sources)
            Manifest.Read(source);
        using var folder = new ResultsFolder(destination);
        if (sources.Count > 1)
        {
            using (options.LanguageOf(Manifest.Read(sources[0]).Study).Use())
                return Publish(FolderComparison.Page(sources, options), folder, "comparison", options, []);
        }

        if (RealPath.Of(sources[0]) != RealPath.Of(folder.Path) && File.Exists(Path.Combine(folder.Path, Manifest.FileName)))
            throw new InputException(
                new Location(destination),
                "this folder holds other results, whose report would be lost. Choose another folder."
            );
        return Write(sources[0], folder, options);
    }

    private static ReportDigest Write(string source, ResultsFolder folder, ReportOptions options)
    {
        Manifest manifest = Manifest.Read(source);
        if (manifest.Kind == ResultKind.Fit)
        {
            return options.Language is { Code: not "en" } || options.Per is not null
                ? throw new InputException(
                    "a fit's report is in English, and in the assessment's own units. Leave out --language and --per."
                )
                : Publish(SectionPages.OfFit(source, manifest), folder, "report", options, []);
        }

        Task warming = Task.Run(WarmUp);
        using IDisposable language = options.LanguageOf(manifest.Study).Use();
        var run = new RunView(StoredRun.Open(source), options);
        Task<ReportPage> page = Task.Run(() => RunPage.Of(run));
        IEnumerable<(string Path, Frame Rows)> frames = ResultTables.Of(run.Standings, run.ReplicateValues, run.Fleets);
        if (run.Study.MonthlyOutcomes)
            frames = frames.Append((YearlyTable.Path, YearlyTable.Of(run.Run)));
        (string, string)[] tables = [.. frames.Select(table => (table.Path, CsvFile.Write(table.Rows)))];
        warming.GetAwaiter().GetResult();
        return Publish(page.GetAwaiter().GetResult(), folder, "report", options, tables) with { Display = run.Display };
    }

    // Compiling the chart and template libraries is most of a first report's time, and another core can do it while the scores
    // are read.
    private static void WarmUp()
    {
        Chart chart = new("", "x", "y", [.. Enum.GetValues<Mark>().Select(mark => new Layer(mark, "a", [0, 1], [0, 1], [1, 2]))]);
        string[] cells = ["a"];
        var section = new Section("", "a") { Tables = [new TextTable("", cells, [cells])], Charts = [chart] };
        PageFiles.Of(SectionPages.Of("page", "", [section], []), "", new ReportOptions());
    }

    // All is rendered before any is written, so that a faulty template leaves the last report whole.
    private static ReportDigest Publish(
        ReportPage page,
        ResultsFolder folder,
        string stem,
        ReportOptions options,
        (string, string)[] tables
    )
    {
        (string Name, string Text)[] files = [.. tables, .. PageFiles.Of(page, stem, options)];
        var replacing = new Replacing(options.Overwrite, [.. options.Templates.Select(template => template.Path)]);
        folder.Publish(stem, [.. files.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text)))], replacing);
        return ReportDigest.Of(page);
    }
}
