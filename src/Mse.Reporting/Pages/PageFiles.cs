namespace Mse.Reporting;

/// <summary>A page as files: its HTML, its Markdown, and the charts that the Markdown links.</summary>
internal static class PageFiles
{
    public static (string Name, string Text)[] Of(ReportPage page, string stem, ReportOptions options)
    {
        List<(string Name, string Text)> charts = [];
        ReportSection Linked(ReportSection section)
        {
            int before = charts.Count;
            ReportChart Link(ReportChart chart)
            {
                string name = Invariant($"{ResultsFolder.ChartFolder}/{stem}-{section.Id}-{charts.Count - before + 1}.svg");
                charts.Add((name, chart.Document));
                return chart with { File = name };
            }

            return section with
            {
                Panels = [.. section.Panels.Select(panel => panel with { Charts = [.. panel.Charts.Select(Link)] })],
            };
        }

        page = page with { Sections = [.. page.Sections.Select(Linked)] };
        return
        [
            .. charts,
            (stem + ".html", options.Template(PageFormat.Html).Render(page)),
            (stem + ".md", options.Template(PageFormat.Markdown).Render(page)),
        ];
    }
}
