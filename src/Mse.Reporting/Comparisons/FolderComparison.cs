namespace Mse.Reporting;

/// <summary>Several results folders side by side. The first is the one that the others are set against.</summary>
internal static class FolderComparison
{
    public static ReportPage Page(IReadOnlyList<string> folders, ReportOptions options)
    {
        Manifest[] manifests = [.. folders.Select(Manifest.Read)];
        int odd = Array.FindIndex(manifests, manifest => manifest.Kind != manifests[0].Kind);
        if (odd >= 0)
        {
            throw new InputException(
                new Location(folders[odd]),
                $"this is a {Words.Of(manifests[odd].Kind)}, and '{folders[0]}' is a {Words.Of(manifests[0].Kind)}. "
                    + "Compare runs with runs, or fits with fits."
            );
        }

        string[] labels = Labels(folders);
        var page = new ReportPage("comparison", Say($"Comparison of {Listed(labels)}"));
        return manifests[0].Kind == ResultKind.Fit
            ? Fits(page, folders, labels, manifests)
            : new RunComparison([.. folders.Select(folder => new RunView(StoredRun.Open(folder), options))], labels).Fill(page);
    }

    // The shortest ends of the paths that tell them apart.
    private static string[] Labels(IReadOnlyList<string> folders)
    {
        string[][] paths =
        [
            .. folders.Select(folder =>
                Path.GetFullPath(folder).Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries)
            ),
        ];
        return Enumerable
            .Range(1, paths.Max(path => path.Length))
            .Select(depth => Array.ConvertAll(paths, path => string.Join('/', path.TakeLast(depth))))
            .FirstOrDefault(labels => labels.Distinct().Count() == labels.Length)
            ?? throw new InputException("a folder is named twice. Name each once.");
    }

    private static ReportPage Fits(ReportPage page, IReadOnlyList<string> folders, string[] labels, Manifest[] manifests)
    {
        Dictionary<string, Cell>[] fits = [.. folders.Select(Estimates)];
        string[] names = [.. fits.SelectMany(fit => fit.Keys).Distinct()];
        var table = new ReportTable(
            Say("Estimates, with 95% intervals"),
            [Column.Words(Say("Quantity")), .. labels.Select(label => new Column(label))],
            [.. names.Select(name => new Row([name, .. fits.Select(fit => fit.GetValueOrDefault(name, "–"))]))]
        );
        int shared = names.Count(name => fits.All(fit => fit.ContainsKey(name)));
        return page with
        {
            Subtitle = string.Join(" · ", labels.Zip(manifests, (label, manifest) => $"{label}: {manifest.Name}")),
            Warnings =
            [
                .. labels
                    .Where((_, place) => manifests[place].Converged == false)
                    .Select(label => $"{label}: {SectionPages.NotConverged}"),
            ],
            Summary =
            [
                Say($"These {folders.Count} fits have {Whole(shared)} of their {Whole(names.Length):all} quantities in common."),
            ],
            Sections = [new ReportSection("estimates", Say("Estimates"), [], [new Panel { Tables = [table] }])],
        };
    }

    private static Dictionary<string, Cell> Estimates(string folder)
    {
        var table = Table.Read(Path.Combine(folder, "estimates.csv"), new InputFiles());
        double[][] columns =
        [
            .. ((string[])["estimate", "q025", "q975"]).Select(heading => table.NumbersWithGaps(heading, Interval.Any)),
        ];
        return table
            .Texts("name")
            .Index()
            .DistinctBy(row => row.Item)
            .ToDictionary(
                row => row.Item,
                row =>
                {
                    double estimate = columns[0][row.Index];
                    double low = columns[1][row.Index];
                    double high = columns[2][row.Index];
                    return Cell.Of(estimate, Number(estimate, 4)) with
                    {
                        Note = high > low ? Span(Number(low), Number(high)) : "",
                    };
                }
            );
    }
}
