using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Mse.Tests;

/// <summary>A whole meeting, by keyboard, on `mse explore` as a process.</summary>
public sealed class ExplorerBrowserTests : IDisposable
{
    private const string Trigger = "[id='setting-rule.trigger']";
    private const string Limit = "[id='setting-rule.limit']";
    private const string Name = "Higher <b>trigger</b>";

    private readonly Scratch scratch = new();
    private readonly ConcurrentQueue<string> complaints = [];
    private readonly ConcurrentQueue<string> requests = [];

    [ProgramFact("chromium")]
    public async Task A_meeting_moves_a_control_pins_follows_a_future_and_keeps_what_it_saw()
    {
        string scenario = Repository.PathTo("scenarios/guyana-seabob.yaml");
        using var mse = new MseProcess(scratch["work"], "explore", scenario, "--no-browser", "--replicates", "40");
        await using IBrowser browser = await Chromium.LaunchAsync(scratch);
        string address = await mse.LineAsync("http://127.0.0.1:");
        IPage page = await browser.NewPageAsync();
        page.DefaultTimeout = (int)Patience.Limit.TotalMilliseconds;
        page.Console += (_, said) => complaints.Enqueue(said.Message.Text);
        page.PageError += (_, error) => complaints.Enqueue(error.Message);
        page.Request += (_, sent) => requests.Enqueue(sent.Request.Url);
        await page.GoToAsync(address);
        await SettledAsync(page);

        await MovesAndPinsAsync(page);
        await RefusesBesideTheControlAsync(page);
        await FollowsAFutureAsync(page);
        string[] shown = await FiguresAsync(page);
        await page.ReloadAsync();
        await SettledAsync(page);
        Assert.Equal(shown, await FiguresAsync(page));
        Assert.Equal("236", await ValueAsync(page, Trigger));
        Assert.Empty(await Chromium.SeriousFaultsAsync(page));
        foreach (string link in (string[])["#keep-scenario", "#keep-report"])
            await Chromium.DownloadAsync(browser, scratch["kept"], () => PressAsync(page, link, "Enter"));
        await SpeaksSpanishAsync(page);
        Assert.All(requests, url => Assert.True(url.StartsWith(address, StringComparison.Ordinal) || url == "data:,", url));

        await CommandResult.SucceedAsync("run", scratch["kept/explored.yaml"], "--out", scratch["out"]);
        foreach (string report in (string[])["out/report.html", "kept/explored.html"])
        {
            await page.GoToAsync(new Uri(scratch[report]).AbsoluteUri);
            Assert.Equal(shown, await FiguresAsync(page));
        }

        Assert.Empty(complaints);
        if (OperatingSystem.IsWindows())
            return;
        mse.AskToStop();
        await mse.SucceedAsync();
        Assert.Contains("  sin_guardar:\n    label: Sin guardar", mse.Text, StringComparison.Ordinal);
        Assert.Contains("leave_out: [high_m]", mse.Text, StringComparison.Ordinal);
    }

    public void Dispose() => scratch.Dispose();

    private static async Task MovesAndPinsAsync(IPage page)
    {
        // The slider's steps are of 2, so it stands at 228.
        await PressAsync(page, "[id='setting-rule.trigger-slider']", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight");
        Assert.Equal("236", await ValueAsync(page, Trigger));
        Assert.Equal("setting-rule.trigger-slider", await page.EvaluateExpressionAsync<string>("document.activeElement.id"));
        Assert.Contains("trigger 236", await TextAsync(page, ".diagram"), StringComparison.Ordinal);
        Assert.Contains("Rule on trial", await TextAsync(page, "#overview"), StringComparison.Ordinal);
        await TypeAsync(page, "#pin", Name);
        Assert.Contains(Name, await TextAsync(page, "#overview"), StringComparison.Ordinal);
        Assert.DoesNotContain("Rule on trial", await TextAsync(page, "#overview"), StringComparison.Ordinal);
        await PressAsync(page, "#model-2", "Space");
        await PressAsync(page, "#stress", "ArrowDown");
        string warnings = await TextAsync(page, "#answer .warnings");
        Assert.Contains("recruitment is 70% lower", warnings, StringComparison.Ordinal);
        Assert.Contains("left out: “High natural mortality”", warnings, StringComparison.Ordinal);
    }

    private static async Task RefusesBesideTheControlAsync(IPage page)
    {
        await TypeAsync(page, Limit, "400");
        await page.ReloadAsync();
        await SettledAsync(page);
        Assert.Equal("The trigger must be above the limit.", await TextAsync(page, $"{Limit} + .problem"));
        Assert.Equal("400", await ValueAsync(page, Limit));
        await TypeAsync(page, Limit, "142.211");
        Assert.Equal("", await TextAsync(page, $"{Limit} + .problem"));
    }

    private static async Task FollowsAFutureAsync(IPage page)
    {
        await PressAsync(page, "#follow", "Enter");
        await PressAsync(page, "#next-miss", "Enter");
        Assert.NotEqual("1", await ValueAsync(page, "#future"));
        Assert.DoesNotContain(" 0 have a Type I", await TextAsync(page, ".verdict"), StringComparison.Ordinal);
        await PressAsync(page, "#month", "Home", "ArrowRight");
        Assert.Contains("2019-02", await TextAsync(page, "#card"), StringComparison.Ordinal);
        await PressAsync(page, "#next-error", "Enter");
        Assert.Contains("Type I", await TextAsync(page, "#card"), StringComparison.Ordinal);
        Assert.Empty(await Chromium.SeriousFaultsAsync(page));
        await PressAsync(page, "#compare", "Enter");
    }

    private static async Task SpeaksSpanishAsync(IPage page)
    {
        await Task.WhenAll(page.WaitForNavigationAsync(), page.SelectAsync("#language", "es"));
        await SettledAsync(page);
        await TypeAsync(page, Limit, "150,5");
        Assert.Contains("Regla a prueba", await TextAsync(page, "#overview"), StringComparison.Ordinal);
        Assert.Equal("150,5", await ValueAsync(page, Limit));
        await TypeAsync(page, "#pin", "Sin guardar");
    }

    // The verdict, and each figure of the first table and of the decision tables in view, before rounding.
    private static async Task<string[]> FiguresAsync(IPage page)
    {
        string[] figures = await page.EvaluateExpressionAsync<string[]>(
            "[...document.querySelectorAll(':is(#overview, #decisions) [data-value]')].filter(cell => cell.checkVisibility())"
                + ".map(cell => `${cell.parentElement.cells[0].textContent} ${cell.dataset.value} ${cell.dataset.error}`)"
        );
        Assert.Equal(3 * (6 + 9), figures.Length);
        return [(await TextAsync(page, ".verdict")).Trim(), .. figures];
    }

    private static Task<IElementHandle> SettledAsync(IPage page) =>
        page.WaitForSelectorAsync("#answer[aria-busy=false][data-state=final]");

    private static Task<string> TextAsync(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).textContent", selector);

    private static Task<string> ValueAsync(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).value", selector);

    private static async Task PressAsync(IPage page, string selector, params string[] keys)
    {
        await page.FocusAsync(selector);
        foreach (string key in keys)
            await page.Keyboard.PressAsync(key);
        await SettledAsync(page);
    }

    private static async Task TypeAsync(IPage page, string selector, string text)
    {
        await page.EvaluateFunctionAsync("selector => document.querySelector(selector).select()", selector);
        await page.TypeAsync(selector, text);
        await PressAsync(page, selector, "Enter");
    }
}
