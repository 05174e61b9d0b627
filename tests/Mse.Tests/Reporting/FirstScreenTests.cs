using PuppeteerSharp;
using PuppeteerSharp.Media;
using UglyToad.PdfPig;

namespace Mse.Tests;

/// <summary>What a reader sees first on a laptop, on paper and through a screen reader.</summary>
[Collection(nameof(ReportedRun))]
public sealed class FirstScreenTests(ReportedRun run) : IDisposable
{
    private readonly Scratch scratch = new();

    [ProgramFact("chromium")]
    public async Task The_brief_starts_on_one_screen_prints_on_two_pages_and_has_no_serious_fault_of_access()
    {
        await using IBrowser browser = await Chromium.LaunchAsync(scratch);
        IPage page = await browser.NewPageAsync();
        foreach ((string name, string language) in new[] { ("guyana-tuning", "en"), ("two-fleets", "fr") })
        {
            await CommandResult.SucceedAsync(
                "run",
                Repository.PathTo($"scenarios/{name}.yaml"),
                "--replicates",
                "16",
                "--language",
                language,
                "--out",
                scratch[name]
            );
            await page.GoToAsync(new Uri(scratch[$"{name}/report.html"]).AbsoluteUri);
            Assert.InRange(
                await page.EvaluateExpressionAsync<double>("document.querySelector('#futures svg').getBoundingClientRect().top"),
                100,
                768 - 50
            );
            Assert.Empty(await Chromium.SeriousFaultsAsync(page));
            await page.EvaluateExpressionAsync("document.body.classList.add('brief-only')");
            using var brief = PdfDocument.Open(await page.PdfDataAsync(new PdfOptions { Format = PaperFormat.Letter }));
            Assert.Equal(2, brief.NumberOfPages);
        }
    }

    [ProgramFact("chromium")]
    public async Task A_fit_a_comparison_and_advice_have_no_serious_fault_of_access()
    {
        string fixtures = Repository.PathTo("tests/Mse.Tests/Fixtures/format-1");
        string data = scratch.Write("data.csv", "month,catch,effort\n2020-04,9,20\n2020-05,8,20\n");
        await CommandResult.SucceedAsync("report", $"{fixtures}/fit", "--out", scratch["pages"]);
        await CommandResult.SucceedAsync("report", run.Folder, $"{fixtures}/run", "--out", scratch["pages"]);
        await CommandResult.SucceedAsync(
            "advise",
            run.Scenario,
            "--procedure",
            ReportedRun.Script,
            "--data",
            data,
            "--out",
            scratch["pages"]
        );
        await using IBrowser browser = await Chromium.LaunchAsync(scratch);
        IPage page = await browser.NewPageAsync();
        foreach (string name in (string[])["report", "comparison", "advice-2020-06"])
        {
            await page.GoToAsync(new Uri(scratch[$"pages/{name}.html"]).AbsoluteUri);
            Assert.Empty(await Chromium.SeriousFaultsAsync(page));
        }
    }

    [ProgramFact("chromium")]
    public async Task The_templates_of_release_1_still_give_a_whole_page_that_works()
    {
        string[] templates =
        [
            .. Directory
                .GetFiles(Repository.PathTo("tests/Mse.Tests/Fixtures/release-1-templates"))
                .SelectMany(file => new[] { "--template", file }),
        ];
        await CommandResult.SucceedAsync(["report", run.Folder, "--out", scratch["old"], .. templates]);
        Assert.Contains("## Decision table", File.ReadAllText(scratch["old/report.md"]), StringComparison.Ordinal);
        await using IBrowser browser = await Chromium.LaunchAsync(scratch);
        IPage page = await browser.NewPageAsync();
        await page.GoToAsync(new Uri(scratch["old/report.html"]).AbsoluteUri);
        string[] ids =
        [
            "objectives",
            "decisions",
            "bands",
            "scores",
            "futures",
            "rules",
            "kobe",
            "trade-offs",
            "differences",
            "across-models",
            "assessments",
            "drivers",
            "assumptions",
            "definitions",
        ];
        Assert.Empty(
            ids.Except(
                await page.EvaluateExpressionAsync<string[]>(
                    "[...document.querySelectorAll('section:has(figure)')].map(section => section.id)"
                )
            )
        );
        await page.ClickAsync(".picker[data-key=model] summary");
        await page.ClickAsync(".picker[data-key=model] p:last-child .only");
        Assert.Equal(
            [ReportedRun.OddModel],
            await page.EvaluateExpressionAsync<string[]>(
                "[...new Set([...document.querySelectorAll('[data-model]:not([hidden])')].map(item => item.dataset.model))]"
            )
        );
    }

    public void Dispose() => scratch.Dispose();
}
