using System.Text.RegularExpressions;
using Mse.Reporting;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Tests;

/// <summary>The explorer's answers, against closed forms and against `mse run` on its download.</summary>
public sealed class ExplorerTests : IDisposable
{
    private const string FromFiles = """
        format: 1
        replicates: 5
        start: 2022-01
        years: 3
        interim: {catch: data/recent.csv}
        periods: {late: {from: 2023, to: 2024}}
        events: [{from: 2022-03, to: 2022-09, multiply: {growth: 0.9}}]
        leave_out: parent
        operating_models:
          parent: {type: production, start: 2020-01, draws: {file: data/draws.csv}, parameters: {process_sd: 0.1, start_b_bmsy: 1}}
          '01': {extends: parent, factorial: {r: {low: {parameters: {r: 0.3}}, high: {parameters: {r: 0.7}}}}}
        procedures:
          assessed:
            estimator: {type: shortcut, sd: 0.3}
            rule: {type: percentile, percentile: 35}
            limits: {cap: {times_msy: 1.1}}
          swept:
            rule: {type: constant_catch}
            grid: {rule.catch_per_year.times_msy: [0.5, 0.7, 0.9]}
        objectives: {maximise: 'mean_catch[late]', limits: {risk_mean: {max: 0.1}}}
        """;

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("stock", 1)]
    [InlineData("stock", 2)]
    [InlineData("files", 3)]
    [InlineData("guyana-tuning", 4)]
    [InlineData("two-fleets", 5)]
    public async Task After_any_meeting_the_download_runs_from_another_folder_to_the_same_report(string name, int seed)
    {
        scratch.Write("data/recent.csv", "year,catch\n2020,90\n2021,110\n");
        scratch.Write("data/draws.csv", "k,r\n900,0.5\n1000,0.45\n1200,0.4\n");
        string path = name switch
        {
            "stock" => scratch.Write("scenario.yaml", Explored.Stock),
            "files" => scratch.Write("scenario.yaml", FromFiles),
            _ => Repository.PathTo($"scenarios/{name}.yaml"),
        };
        await using var page = new Explored(path, new StudyOptions { Replicates = name == "stock" ? null : 3, Seed = seed });
        var random = new Random(seed);
        T Any<T>(IReadOnlyList<T> all) => all[random.Next(all.Count)];
        foreach (string label in (string[])["“Ours”: 1, #2", "null", "<b>Año 'x'</b>"])
        {
            page.Do(ChangeKind.Start, Any(page.Choices.Procedures).Name);
            for (int change = 0; change < 4 || page.Choices.IsTrialPinned; change++)
            {
                Setting setting = Any(page.Choices.Settings);
                double value = setting.From + setting.Step * random.Next((int)((setting.To - setting.From) / setting.Step));
                if (page.Set(setting.Path, Numerals.Editable(value)).Length > 0)
                    page.Do(ChangeKind.Reset);
            }

            page.Do(ChangeKind.Stress, Words.Of(Any(page.Choices.Stresses)));
            await page.AnswerAsync();
            Assert.Empty(page.Do(ChangeKind.Pin, label));
        }

        page.Do(ChangeKind.Unpin, key: page.Choices.Pins[0].Name);
        page.Do(ChangeKind.Model, key: page.Choices.Study.OperatingModels[0].Name);
        await AssertReproducedAsync(page);
    }

    [ProgramFact("python3")]
    public async Task A_program_s_own_numbers_have_controls_and_its_script_is_found_from_the_download()
    {
        scratch.CopyFrom(Repository.PathTo("scenarios/own-rule"), "rules");
        string procedure = """
              own:
                estimator: {type: perfect}
                rule: {type: program, command: [python3, rules/strikes.py], control: catch_per_year, timeout_seconds: 200,
                  settings: {trigger: 0.8, catch_per_year: 100}}
            """;
        string path = scratch.Write("scenario.yaml", Explored.Stock + procedure);
        await using var page = new Explored(path, new StudyOptions { Replicates = 2, AllowExec = true });
        page.Do(ChangeKind.Start, "own");
        Assert.Equal(
            ["rule.settings.trigger", "rule.settings.catch_per_year"],
            page.Choices.Settings.Select(setting => setting.Path).Where(key => key.StartsWith("rule.", StringComparison.Ordinal))
        );
        page.Set("rule.settings.catch_per_year", "130");
        await AssertReproducedAsync(page, "--allow-exec");
    }

    [Fact]
    public async Task Effort_creep_raises_a_constant_effort_s_F_by_its_share_each_year()
    {
        const string Fixed = "  fixed: {rule: {type: constant_effort, effort: 10}}";
        await using var page = new Explored(
            scratch.Write("scenario.yaml", Explored.Stock + Fixed),
            new StudyOptions { Replicates = 2 }
        );
        page.Do(ChangeKind.Start, "fixed");
        page.Set("rule.effort", "5");
        page.Do(ChangeKind.Stress, "catchability");
        page.Do(ChangeKind.StressPercent, "10");
        page.Do(ChangeKind.StressFirstYear, "2021");
        page.Do(ChangeKind.StressYears, "2");
        page.Do(ChangeKind.Follow, "on");
        Answer answer = await page.AnswerAsync();
        Assert.Equal("slow", answer.Run!.Study.OperatingModels[answer.FollowedModel].Name);
        double[] factors = [1, 1.1, 1.21, 1.21, 1.21, 1.21];
        Assert.All(answer.Followed!.Months, (record, month) => Assert.Equal(0.002 * 5 * factors[month / 12], record.F, 1e-15));
    }

    [Fact]
    public async Task A_followed_future_marks_the_errors_that_a_run_stores_for_it()
    {
        await using var page = new Explored(scratch.Write("scenario.yaml", Explored.Stock), new StudyOptions { Replicates = 6 });
        page.Set("lag", "3");
        page.Do(ChangeKind.View, "creep");
        page.Do(ChangeKind.Follow, "on");
        page.Do(ChangeKind.Future, "5");
        string html = ExplorerPage.Of(await page.AnswerAsync());
        await CommandResult.SucceedAsync("run", scratch.Write("download.yaml", page.Yaml), "--out", scratch["out"]);
        StoredRun run = StoredRun.Open(scratch["out"]);
        Frame stored = run.Read(run.Batches.Single(batch => batch.OperatingModel == 2), "outcomes")!;
        string Expected(int row) =>
            (stored.Texts("rule_zone")[row], stored.Texts("stock_zone")[row]) switch
            {
                ("target", "limit") => "Type I, severe",
                ("target", "trigger") => "Type I",
                (not "target", "target") => "Type II",
                _ => "No error",
            };
        string[] expected =
        [
            .. Enumerable
                .Range(0, stored.RowCount)
                .Where(row => stored.Texts("procedure")[row] == "on_trial" && stored.Integers("replicate")[row] == 5)
                .Select(Expected),
        ];
        Assert.Superset(new HashSet<string> { "Type I", "Type II", "No error" }, expected.ToHashSet());
        Assert.Equal(
            expected,
            Regex.Matches(html, "<td[^>]*>(Type I[^<]*|No error) <small>").Select(cell => cell.Groups[1].Value)
        );
    }

    // With no noise and no fishing until the first advice, the first decision sees the starting stock of 0.9 x 500.
    [Theory]
    [InlineData("estimator: {type: shortcut, sd: 0.3}, rule: {type: percentile, percentile: 10, trigger: 1}", 1, double.NaN)]
    [InlineData(
        "estimator: {type: perfect}, rule: {type: ices, f_target_per_year: 0.5, trigger: 400, limit: 100}, lag: 1",
        400,
        450
    )]
    [InlineData(
        "rule: {type: index_target, series: late, control: catch_per_year, target: 600, at_target: 250}, initial: 99",
        480,
        double.NaN
    )]
    public async Task What_the_managers_saw_is_what_the_rule_went_by_from_the_first_decision(
        string procedure,
        double trigger,
        double first
    )
    {
        string text = $$$"""
            format: 1
            replicates: 1
            start: 2020-01
            years: 12
            operating_models:
              base:
                type: production
                parameters: {k: 1000, r: 0.6, process_sd: 0, start_b_bmsy: 0.9}
                observation: {series: {late: {measures: biomass, month: 10, q: 1, sd: 0.4, delay: 9} } }
            procedures: {own: { {{{procedure}}} } }
            """;
        await using var page = new Explored(scratch.Write("scenario.yaml", text));
        page.Do(ChangeKind.Follow, "on");
        Answer answer = await page.AnswerAsync();
        (double Seen, bool Cuts)[] months =
        [
            .. Regex
                .Matches(
                    ExplorerPage.Of(answer),
                    "<td data-value=\"([^\"]+)\">[^<]*</td><td class=\"words \">(Target|Trigger|Limit)"
                )
                .Select(row => (Numerals.Read(row.Groups[1].Value), row.Groups[2].Value != "Target")),
        ];

        // The survey of October 2020 is out in July 2021, and is first used after that December.
        Assert.Equal(procedure.Contains("late", StringComparison.Ordinal) ? 144 - 23 : 144, months.Length);
        Assert.Equal(2, months.Select(month => month.Cuts).Distinct().Count());
        Assert.All(months, month => Assert.Equal(month.Seen < trigger, month.Cuts));
        if (!double.IsNaN(first))
            Assert.Equal(first, months[0].Seen, 1e-9);
        Assert.Equal(
            Scoreboard.Read(answer.Run!)[0, 0, "mean_catch"].Value,
            answer.Followed!.Months.Average(month => month.Catch),
            1e-12
        );
    }

    [Fact]
    public async Task Moving_one_fleet_s_share_scales_the_others()
    {
        string text = File.ReadAllText(Repository.PathTo("scenarios/two-fleets.yaml"))
            .Replace("{longline: 0.65}", "{longline: 0.65, trawl: 0.35}", StringComparison.Ordinal);
        await using var page = new Explored(scratch.Write("scenario.yaml", text), new StudyOptions { Replicates = 1 });
        page.Do(ChangeKind.Start, "more_for_longliners");
        Setting[] shares =
        [
            .. page.Choices.Settings.Where(setting => setting.Path.StartsWith("allocation.", StringComparison.Ordinal)),
        ];
        Assert.Empty(page.Set(shares[0].Path, "0.85"));
        Assert.Equal(0.15, page[shares[1].Path].Value);
        Assert.Empty(page.Set(shares[0].Path, ""));
        Assert.True(page.Choices.IsTrialPinned);
    }

    [Fact]
    public async Task A_data_file_that_changes_during_the_meeting_is_named()
    {
        string recent = scratch.Write("data/recent.csv", "year,catch\n2020,90\n2021,110\n");
        scratch.Write("data/draws.csv", "k,r\n900,0.5\n");
        await using var page = new Explored(scratch.Write("scenario.yaml", FromFiles));
        Assert.Empty(page.Explorer.ChangedFiles());
        File.SetLastWriteTimeUtc(recent, DateTime.UtcNow.AddMinutes(1));
        string controls = ExplorerPage.Controls(page.Choices, null, page.Explorer.ChangedFiles());
        Assert.Contains("changed since the page read them: recent.csv.", controls, StringComparison.Ordinal);
        page.Set("limits.cap.times_msy", "-");
        Assert.EndsWith(
            "limits: {}\n",
            YamlText.Write(page.Explorer.State.Question.Rules[^1].Block.Without("label").ToJson()!),
            StringComparison.Ordinal
        );
        await AssertReproducedAsync(page);
    }

    [Fact]
    public async Task With_an_assessment_the_first_futures_come_first_and_a_newer_change_cancels_the_rest()
    {
        const string Assessed = """
            format: 1
            replicates: 400
            start: 2020-01
            years: 2
            operating_models: {base: {type: production, parameters: {k: 1000, r: 0.5, process_sd: 0.2, start_b_bmsy: 1}}}
            procedures:
              slow: {estimator: {type: gated}, rule: {type: hockey_stick}, fallback: close}
              plain: {rule: {type: constant_catch, catch_per_year: 100}}
            """;
        using var gate = new ManualResetEventSlim();
        int made = 0;
        Plugins plugins = new Plugins().AddEstimator("gated", _ =>
            () => new Gated(Interlocked.Increment(ref made) > 8 ? gate : null)
        );
        var options = new StudyOptions { Plugins = plugins, Workers = 1 };
        await using var page = new Explored(scratch.Write("scenario.yaml", Assessed), options);
        Answer early = await page.AnswerAsync(answer => answer.Futures == 8);
        string controls = ExplorerPage.Controls(page.Choices, early, []);
        Assert.Contains("Futures so far: 8 of 400.", controls, StringComparison.Ordinal);
        Assert.Matches("data-error=\"[^\"]+\">[^<]+<small>± ", ExplorerPage.Of(early));

        page.Do(ChangeKind.Start, "plain");
        page.Do(ChangeKind.Unpin, key: "slow");
        gate.Set();
        Answer last = await page.AnswerAsync();
        Assert.Equal((400, "plain"), (last.Futures, last.Run!.Study.Procedures.Single().Name));
        Assert.InRange(made, 8, 12);
    }

    [Fact]
    public async Task A_rule_that_fails_is_shown_and_the_meeting_goes_on()
    {
        Plugins plugins = new Plugins().AddRule("own", Control.CatchPerYear, settings =>
        {
            double quota = settings.Number("quota");
            return () => new Quota(quota);
        });
        string path = scratch.Write("scenario.yaml", Explored.Stock + "  own: {rule: {type: own, quota: 50}}");
        await using var page = new Explored(path, new StudyOptions { Plugins = plugins, Replicates = 2 });
        page.Do(ChangeKind.Start, "own");
        page.Set("rule.quota", "-5");
        Assert.Contains("a rule advised -5", ExplorerPage.Of(await page.AnswerAsync()), StringComparison.Ordinal);
        page.Set("rule.quota", "5");
        Assert.Equal(5.0 / 12, Scoreboard.Read((await page.AnswerAsync()).Run!)[0, 3, "mean_catch"].Value, 1e-9);
    }

    public void Dispose() => scratch.Dispose();

    // The two differ only in the files that they were read from.
    private async Task AssertReproducedAsync(Explored page, params string[] options)
    {
        static string Figures(string html) =>
            Regex.Replace(html, "<summary>Where these results came from.*?</details>", "", RegexOptions.Singleline);
        string shown = ExplorerPage.Report(await page.AnswerAsync());
        await CommandResult.SucceedAsync([
            "run",
            scratch.Write("elsewhere/deep/explored.yaml", page.Yaml),
            "--out",
            scratch["out"],
            .. options,
        ]);
        Assert.Equal(Figures(File.ReadAllText(scratch["out/report.html"])), Figures(shown));
    }

    private sealed class Gated(ManualResetEventSlim? gate) : IEstimator
    {
        public Estimate Assess(Observations data)
        {
            gate?.Wait(Patience.Limit);
            return Estimate.Failed;
        }
    }

    private sealed class Quota(double value) : IRule
    {
        public Advice Decide(Situation situation) => new(value, Zone.Target);
    }
}
