using System.Collections.Concurrent;
using Mse.Results;
using PuppeteerSharp;

namespace Mse.Tests;

[Collection(nameof(ReportedRun))]
public sealed class BrowserTests(ReportedRun run) : IDisposable
{
    private const string Catches = "#scores figure:nth-of-type(2)";

    private readonly Scratch scratch = new();
    private readonly ConcurrentQueue<string> complaints = [];
    private readonly ConcurrentQueue<string> requests = [];

    [ProgramFact("chromium")]
    public async Task A_reader_can_filter_sort_and_download_offline_and_names_stay_text()
    {
        await using IBrowser browser = await Chromium.LaunchAsync(scratch);
        IPage page = await browser.NewPageAsync();
        page.Console += (_, said) => complaints.Enqueue(said.Message.Text);
        page.PageError += (_, error) => complaints.Enqueue(error.Message);
        page.Request += (_, sent) => requests.Enqueue(sent.Request.Url);
        string address = new Uri(Path.Combine(run.Folder, "report.html")).AbsoluteUri;
        await page.GoToAsync(address);

        await ReadsChartsAsync(page);
        await NamesStayTextAsync(page);
        await SortsByKeyboardAsync(page);
        await FiltersAsync(page);
        await DownloadsAsync(browser, page);
        await FitsAPhoneAndPrintsAsync(page);
        await ReadsWithoutScriptsAsync(page);
        Assert.Empty(complaints);
        Assert.Equal(
            [address],
            requests
                .Where(url =>
                    !url.StartsWith("data:", StringComparison.Ordinal) && !url.StartsWith("blob:", StringComparison.Ordinal)
                )
                .Distinct()
        );
    }

    public void Dispose() => scratch.Dispose();

    private static Task<string[]> VisibleAsync(IPage page, string selector, string property = "item.firstChild.data.trim()") =>
        page.EvaluateFunctionAsync<string[]>(
            "selector => [...document.querySelectorAll(selector)].filter(item "
                + $"=> item.checkVisibility()).map(item => {property})",
            selector
        );

    private static async Task PressAsync(IPage page, string selector, string key = "Enter")
    {
        await page.FocusAsync(selector);
        await page.Keyboard.PressAsync(key);
    }

    private static async Task NamesStayTextAsync(IPage page)
    {
        Assert.Equal("A </title><b>test</b>", await page.GetTitleAsync());
        Assert.True(
            await page.EvaluateExpressionAsync<bool>(
                "window.ran === undefined && document.scripts.length === 1 && !document.querySelector('img, i')"
            )
        );
        Assert.Equal(
            [ReportedRun.Script, ReportedRun.Formula, "assessed"],
            (await VisibleAsync(page, $"{Catches} td:nth-child(2)"))[..3]
        );
        Assert.Contains("t<i> a year", await VisibleAsync(page, "#futures svg text"));
    }

    private static async Task FiltersAsync(IPage page)
    {
        await PicksAModelAsync(page);
        await PressAsync(page, ".picker[data-key=procedure] summary");
        await page.ClickAsync(".picker[data-key=procedure] input[value=assessed]");
        await page.Keyboard.PressAsync("Escape");
        Assert.Equal(
            [ReportedRun.Script, ReportedRun.Formula],
            (await VisibleAsync(page, "#decisions figure.table figcaption b")).Order(StringComparer.Ordinal)
        );
    }

    private static async Task PicksAModelAsync(IPage page)
    {
        Task<string[]> ShownAsync() =>
            VisibleAsync(page, "#futures figure", "item.closest('.panel').dataset.model ?? 'weighted'");
        Assert.Equal(["weighted", "weighted"], await ShownAsync());
        await PressAsync(page, "#view", "End");
        Assert.Equal([ReportedRun.OddModel, ReportedRun.OddModel], await ShownAsync());
    }

    private static async Task ReadsChartsAsync(IPage page)
    {
        const string Chart = "#futures figure:nth-of-type(2) > svg";
        async Task<string> ReadingAsync() => (await VisibleAsync(page, ".reading:not(:empty)", "item.innerText")).Single();
        await PressAsync(page, Chart, "ArrowRight");
        Assert.Matches("^2021-04\n(?s:.*)=1\\+1: 170", await ReadingAsync());
        await page.Keyboard.PressAsync("Escape");
        await page.HoverAsync(Chart);
        Assert.Matches("^202[23]-04\n(?s:.*)<script>", await ReadingAsync());
    }

    private static async Task FitsAPhoneAndPrintsAsync(IPage page)
    {
        await page.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 740 });
        Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 1, 360);
        await page.SetViewportAsync(new ViewPortOptions { Width = 690, Height = 1000 });
        await page.EmulateMediaTypeAsync(PuppeteerSharp.Media.MediaType.Print);
        Assert.Empty(await VisibleAsync(page, "figcaption button, .toolbar", "''"));
        Assert.NotEmpty(await VisibleAsync(page, "details.panel table", "''"));
        Assert.DoesNotContain(
            "true",
            await VisibleAsync(
                page,
                ".scroll",
                "String(item.scrollWidth > item.clientWidth + 1 || item.scrollHeight > item.clientHeight + 1)"
            )
        );
        await page.EmulateMediaTypeAsync(PuppeteerSharp.Media.MediaType.Screen);
    }

    private static async Task ReadsWithoutScriptsAsync(IPage page)
    {
        await page.SetJavaScriptEnabledAsync(false);
        await page.ReloadAsync();
        Assert.Equal(6, (await VisibleAsync(page, $"{Catches} tbody th")).Length);
        Assert.NotEmpty(await VisibleAsync(page, "#kobe svg text"));
        Assert.Empty(await VisibleAsync(page, "button, .picker", "''"));
        await PicksAModelAsync(page);
    }

    private async Task SortsByKeyboardAsync(IPage page)
    {
        string[] expected =
        [
            .. RunResults
                .Open(run.Folder)
                .Metrics.Where(row => row.Metric == "mean_catch")
                .OrderBy(row => row.Value)
                .Select(row => row.OperatingModel + row.Procedure),
        ];
        Task<string[]> RowsAsync() => VisibleAsync(page, $"{Catches} tbody tr", "item.dataset.model + item.dataset.procedure");
        Assert.NotEqual(expected, await RowsAsync());
        await PressAsync(page, $"{Catches} thead th:nth-child(3) button");
        Assert.Equal(expected, await RowsAsync());
        await page.Keyboard.PressAsync("Space");
        Assert.Equal(expected.Reverse(), await RowsAsync());
    }

    private async Task DownloadsAsync(IBrowser browser, IPage page)
    {
        string downloads = scratch["downloads"];
        await Chromium.DownloadAsync(browser, downloads, () => PressAsync(page, $"{Catches} figcaption button"));

        var table = Table.Read(Path.Combine(downloads, "catch-and-the-fishery.csv"), new InputFiles());
        Assert.Equal(
            ["'" + ReportedRun.Formula, ReportedRun.Script],
            table.Texts("Procedure").Distinct().Order(StringComparer.Ordinal)
        );
        Assert.Equal(2, table.Texts("Operating model").Distinct().Count());
        MetricResult expected = RunResults.Open(run.Folder).Metric(ReportedRun.OddModel, ReportedRun.Formula, "mean_catch");
        Assert.Contains(12 * expected.Value, table.Numbers("Mean catch (t<i> a year)", Interval.Any));
        Assert.Contains(12 * expected.McSe, table.Numbers("Mean catch, Monte Carlo error", Interval.Any));
    }
}
