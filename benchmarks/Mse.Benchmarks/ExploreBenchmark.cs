using System.Diagnostics;
using Mse.Tests;
using PuppeteerSharp;

namespace Mse.Benchmarks;

/// <summary>`mse explore` in Chromium, from a slider's move to the painted answer, beside `mse run` on the same rules.</summary>
internal sealed class ExploreBenchmark : IBenchmark
{
    private const int TimedChanges = 40;
    private const int QuickChanges = 1000;
    private const int Rounds = 4;

    // Moves the trigger's slider, with a pause after each value. Gives the milliseconds from the last to its painted answer.
    private const string Slide = """
        async (values, pause) => {
          const slider = document.getElementById("setting-rule.trigger-slider"), answer = document.getElementById("answer");
          let start;
          for (const value of values) {
            await new Promise(resolve => setTimeout(resolve, pause));
            start = performance.now();
            slider.value = value;
            slider.dispatchEvent(new Event("input", { bubbles: true }));
          }
          while (!answer.matches("[aria-busy=false][data-state=final]"))
            await new Promise(resolve => new MutationObserver((_, self) => resolve(self.disconnect())).observe(answer, { attributes: true }));
          await new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)));
          return performance.now() - start;
        }
        """;

    // The same values straight to the server, since the page itself sends only the latest of those that wait.
    private const string Send = """
        async values => {
          for (const [place, value] of values.entries()) {
            const body = JSON.stringify({ kind: "setting", key: "rule.trigger", text: String(value + place / 1000) });
            await (await fetch("change", { method: "POST", headers: { "Content-Type": "application/json" }, body })).text();
          }
        }
        """;

    private const string Figures = "[...document.querySelectorAll('#overview [data-value]')].map(cell => cell.dataset.value)";

    public string Name => "explore";

    public IEnumerable<Measurement> Run(string scratch) => RunAsync(scratch).GetAwaiter().GetResult();

    private static int[] Triggers(int count) => [.. Enumerable.Range(0, count).Select(change => 150 + 2 * (7 * change % 37))];

    private static async Task<List<Measurement>> RunAsync(string scratch)
    {
        await using IBrowser browser = await QuietChromium.LaunchAsync(
            Tools.Run("which", "chromium").Trim(),
            Path.Combine(scratch, "profile")
        );
        IPage page = await browser.NewPageAsync();
        using var mse = new WatchedRun("explore", "scenarios/guyana-seabob.yaml", "--no-browser");
        await page.GoToAsync(mse.FirstLine());
        await page.WaitForSelectorAsync("#answer[data-state=final]");
        double opened = mse.Seconds;
        List<double> times = [];
        foreach (int trigger in Triggers(TimedChanges))
            times.Add(await page.EvaluateFunctionAsync<double>(Slide, (int[])[trigger], 300));
        List<double> megabytes = [];
        for (int round = 0; round < Rounds; round++)
        {
            await page.EvaluateFunctionAsync(Send, Triggers(QuickChanges));
            await page.EvaluateFunctionAsync<double>(Slide, Triggers(QuickChanges).Append(300 + 2 * round).ToArray(), 5);
            megabytes.Add(mse.ResidentMegabytes);
        }

        string[] shown = await page.EvaluateExpressionAsync<string[]>(Figures);
        string yaml = await page.EvaluateExpressionAsync<string>("fetch('explored.yaml').then(reply => reply.text())");
        string kept = Path.Combine(scratch, "explored.yaml");
        await File.WriteAllTextAsync(kept, yaml);
        var clock = Stopwatch.StartNew();
        Tools.Run("dotnet", Tools.Cli, "run", kept, "--out", Path.Combine(scratch, "results"));
        double run = clock.Elapsed.TotalMilliseconds;
        await page.GoToAsync(new Uri(Path.Combine(scratch, "results", "report.html")).AbsoluteUri);
        string[] reported = await page.EvaluateExpressionAsync<string[]>(Figures);
        bool isLast =
            yaml.Contains(Invariant($"trigger: {300 + 2 * (Rounds - 1)}\n"), StringComparison.Ordinal)
            && shown.SequenceEqual(reported);
        Measurement Timed(string what, double time) =>
            new(
                what,
                Invariant($"{time:0} ms"),
                Invariant($"`mse run`: {run:0} ms"),
                Invariant($"{time / run:0.000}"),
                "300 ms",
                time <= 300
            );
        return
        [
            new("from the command to the first answer", Invariant($"{opened:0.0} s"), "", "", "", null),
            Timed(Invariant($"a change to its painted answer, median of {TimedChanges}"), Statistics.Median(times)),
            Timed("the slowest of them", times.Max()),
            new(
                Invariant($"memory after each {QuickChanges} changes sent and {QuickChanges} slid"),
                string.Join(", ", megabytes.Select(size => Invariant($"{size:0} MB"))),
                "",
                Invariant($"{megabytes[^1] / megabytes[0]:0.00}"),
                "the last within 10% of the first",
                megabytes[^1] <= 1.1 * megabytes[0]
            ),
            new("the table is that of the last change", isLast ? "the same" : "different", "`mse run`", "", "the same", isLast),
        ];
    }
}
