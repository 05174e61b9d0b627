using Deque.AxeCore.Commons;
using PuppeteerSharp;

namespace Mse.Tests;

internal static class Chromium
{
    public static Task<IBrowser> LaunchAsync(Scratch scratch) =>
        QuietChromium.LaunchAsync(Repository.FindProgram("chromium"), scratch["profile"]);

    /// <summary>Does something that starts a download, and waits until the file is in the folder.</summary>
    public static async Task DownloadAsync(IBrowser browser, string folder, Func<Task> start)
    {
        var saved = new TaskCompletionSource();
        ICDPSession session = await browser.CreateCDPSessionAsync();
        session.MessageReceived += (_, message) =>
        {
            if (
                message.MessageID == "Browser.downloadProgress"
                && message.MessageData.GetProperty("state").GetString() == "completed"
            )
                saved.TrySetResult();
        };
        await session.SendAsync(
            "Browser.setDownloadBehavior",
            new
            {
                behavior = "allow",
                downloadPath = Directory.CreateDirectory(folder).FullName,
                eventsEnabled = true,
            }
        );
        await start();
        await saved.Task.WaitAsync(Patience.Limit);
    }

    public static async Task<string[]> SeriousFaultsAsync(IPage page)
    {
        await page.EvaluateExpressionAsync(new BundledAxeScriptProvider().GetScript());
        return await page.EvaluateExpressionAsync<string[]>(
            "axe.run({resultTypes: ['violations']}).then(found => found.violations.filter(one => "
                + "/serious|critical/.test(one.impact))"
                + ".map(one => `${one.id}: ${one.nodes[0].html} ${one.nodes[0].failureSummary}`))"
        );
    }
}
