namespace Mse.Reporting;

/// <summary>What a written page says first.</summary>
/// <param name="Warnings">Each marked as one.</param>
/// <param name="Summary">The page's own.</param>
/// <param name="Lines">For a terminal: the warnings, and then a run's verdict and short table, or else the summary.</param>
internal sealed record ReportDigest(IReadOnlyList<string> Warnings, IReadOnlyList<string> Summary, IReadOnlyList<string> Lines)
{
    /// <summary>How a run's page gave its figures.</summary>
    public Display? Display { get; init; }

    public static ReportDigest Of(ReportPage page)
    {
        string[] warnings = [.. page.Warnings.Select(warning => Say($"Warning: {warning}"))];
        IEnumerable<string> lines = page.Summary;
        if (page.Sections is [{ Id: Overview.Id, Panels: [{ Tables: [var table] }] }, ..])
            lines = [page.Summary[0], "", .. PlainTable.Lines(table), "", table.Caption];
        return new ReportDigest(warnings, page.Summary, [.. warnings, .. lines]);
    }
}
