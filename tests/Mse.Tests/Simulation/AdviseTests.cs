using System.Text.Json.Nodes;
using Mse.Simulation;
using Xunit.Abstractions;
using static Mse.Tests.Simulated;

namespace Mse.Tests;

public sealed class AdviseTests(ITestOutputHelper output) : IDisposable
{
    private const string Noise = "parameters: {recruitment_sd: 0.7, recruitment_autocorrelation: 0.3}, fleet: {effort_sd: 0.4}";
    private const string Rule = "rule: {rule: {type: catch_rate, max_effort: 100, trigger: 10, limit: 5}}";

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(
        "observation: {catch_rate_sd: 0.2, missing_share: 0.1, reported_share: 0.8}, fleet: {effort_sd: 0.4, overshoot: 0.2}",
        2
    )]
    [InlineData("observation: {catch_rate_sd: 0.2, delay: 2}, fleet: {effort_sd: 0.4}", 4)]
    public async Task Fed_a_replicate_it_returns_that_replicates_allowances_exactly(string changes, int ahead)
    {
        string text = Text(
            SizeStock,
            $"parameters: {{recruitment_sd: 0.7}}, events: [{{from: 2021-01, to: 2021-12, multiply: "
                + $"{{recruitment: 0.1}}}}], {changes}",
            $"rule: {{rule: {SeabobRule}}}",
            10
        );
        using Simulated run = From(text);
        Frame outcomes = run.Outcomes();
        var data = new Frame(100)
            .Add("year", outcomes.Integers("year")[..100])
            .Add("month", outcomes.Integers("month")[..100])
            .Add("catch", outcomes.Doubles("observed_catch")[..100])
            .Add("effort", outcomes.Doubles("observed_effort")[..100]);
        JsonNode advice = await AdviseAsync(
            text,
            CsvFile.Write(data),
            "--starting-index",
            Invariant($"{run.Values("starting_index")[0]:R}")
        );
        JsonNode[] months = [.. advice["past_months"]!.AsArray().Concat(advice["coming_months"]!.AsArray()).OfType<JsonNode>()];
        Assert.Contains(0, outcomes.Doubles("allowance"));
        Assert.Equal(outcomes.Doubles("allowance")[..(100 + ahead)], months.Select(month => (double)month["allowance"]!));
        Assert.All(Enumerable.Range(0, 101), month =>
            Assert.InRange(outcomes.Doubles("observed_effort")[month], 0, (double)months[month]["ceiling"]!)
        );
        Assert.Equal(
            data.Doubles("catch").Zip(data.Doubles("effort")).Count(month => double.IsNaN(month.First) && month.Second > 0),
            advice["missing_months"]!.AsArray().Count
        );
    }

    [Fact]
    public async Task The_sum_is_as_worked_out()
    {
        // The index runs 12, 9, 7.5, 6.375, so April, May and June are allowed 80, 50 and 27.5.
        JsonNode advice = await AdviseAsync(
            Text(ProductionStock, "", Rule),
            "month,catch,effort\n2019-01,1200,100\n2019-02,800,100\n2019-03,700,100\n2019-04,360,60\n"
        );
        Assert.Equal(6.375, (double)advice["decisions"]!.AsArray()[^1]!["index"]!);
        Assert.Equal(
            [("2019-05", 50.0), ("2019-06", 27.5)],
            advice["coming_months"]!.AsArray().Select(month => ((string)month!["month"]!, (double)month["allowance"]!))
        );
        Assert.Equal(70, (double)advice["coming_months"]![0]!["ceiling"]!);
        Assert.Equal(
            (300, 60, 97.5),
            ((double)advice["quarter"]!["cap"]!, (double)advice["quarter"]!["used"]!, (double)advice["quarter"]!["remaining"]!)
        );
        Assert.Contains("0.75 × 6 + 0.25 × 7.5", File.ReadAllText(scratch["advice-2019-05.md"]));
    }

    [Fact]
    public async Task A_missing_month_is_named_and_neither_recovers_the_index_nor_frees_the_budget()
    {
        JsonNode advice = await AdviseAsync(
            Text(ProductionStock, "", Rule),
            "month,catch,effort\n2024-03,800,100\n2024-05,400,50\n2024-06,,\n"
        );
        Assert.Equal(["2024-04"], advice["missing_months"]!.AsArray().Select(month => (string?)month));
        Assert.All(advice["decisions"]!.AsArray(), decision => Assert.Equal(8, (double)decision!["index"]!));
        Assert.Equal(("2024-03", 110), ((string?)advice["in_force_from"], (double)advice["quarter"]!["used"]!));
        Assert.Contains("Data are missing for 2024-04", File.ReadAllText(scratch["advice-2024-06.html"]));
    }

    [Fact]
    public async Task A_closure_needs_no_catch_and_a_stated_index_starts_where_the_rule_does()
    {
        JsonNode advice = await AdviseAsync(
            Text(ProductionStock, "", Rule),
            "month,catch,effort\n2024-01,2000,100\n2024-02,2000,100\n2024-03,,0\n",
            "--from",
            "2024-03",
            "--starting-index",
            "6"
        );
        Assert.Empty(advice["missing_months"]!.AsArray());
        Assert.Equal(0, (double)advice["past_months"]![0]!["catch"]!);
        Assert.Equal([6, 6, 6 * 1.15], advice["decisions"]!.AsArray().Select(decision => (double)decision!["index"]!));
    }

    [Theory]
    [InlineData("2019-01", null, 1.2 * 1.2 * 1.2 * 50)]
    [InlineData("2021-01", null, 1.2 * 24)]
    [InlineData("2021-01", "10", 12)]
    public async Task Limits_on_change_build_on_the_advice_before_the_rule_came_into_force(
        string from,
        string? initial,
        double expected
    )
    {
        string scenario = Text(
            ProductionStock,
            "",
            "rule: {rule: {type: constant_catch, catch_per_year: 500}, initial: 50, limits: {max_increase: 0.2}}"
        );
        JsonNode advice = await AdviseAsync(
            scenario,
            "year,catch\n2019,36\n2020,24\n",
            ["--from", from, .. initial is null ? [] : new[] { "--initial", initial }]
        );
        Assert.Equal(expected, (double)advice["coming_months"]![0]!["allowance"]!, 1e-9);
    }

    [Fact]
    public async Task The_historys_surveys_are_kept_a_misspelt_one_is_named_and_no_decision_runs_ahead_of_its_survey()
    {
        scratch.Write("past.csv", "year,survey\n2018,40\n");
        string scenario = Text(
            ProductionStock,
            "observation: {history: past.csv, delay: 6, series: {survey: {measures: biomass, month: 10}}}",
            "rule: {rule: {type: index_target, control: catch_per_year, series: survey, target: 100, at_target: 60}}"
        );
        string rows = string.Concat(
            Enumerable.Range(0, 18).Select(month => $"{new Month(2019, 1) + month},5,{(month == 9 ? "300" : "")}\n")
        );
        JsonNode advice = await AdviseAsync(scenario, "month,catch,survey_kt\n" + rows);
        Assert.Equal(
            ("2020-12", 24),
            ((string?)advice["coming_months"]!.AsArray()[^1]!["month"], (double)advice["coming_months"]![0]!["allowance"]!)
        );
        Assert.Matches("'survey' has no value for 2019-10.*not used: survey_kt", string.Join(' ', advice["warnings"]!.AsArray()));
    }

    [Fact]
    public async Task An_assessment_gives_the_advice_that_it_gave_in_the_simulation()
    {
        const string Assessed = """
            rule: {estimator: {type: production, parameters: {r: {dist: lognormal, median: 0.5, cv: 0.3}, k: {dist: lognormal, median: 1200, cv: 0.4}, initial_b_k: 0.5},
              indices: {catch_rate: {q: {dist: lognormal, median: 0.001, cv: 0.3}, sd: 0.1}}}, rule: {type: hockey_stick}, fallback: {value: 100}}
            """;
        string text = Text(ProductionStock, "parameters: {process_sd: 0.05}, observation: {catch_rate_sd: 0.1}", Assessed, 9);
        using Simulated run = From(text);
        Frame outcomes = run.Outcomes();
        var data = new Frame(96)
            .Add("year", outcomes.Integers("year")[..96])
            .Add("month", outcomes.Integers("month")[..96])
            .Add("catch", outcomes.Doubles("observed_catch")[..96])
            .Add("effort", outcomes.Doubles("observed_effort")[..96]);
        JsonNode latest = (await AdviseAsync(text, CsvFile.Write(data)))["decisions"]!.AsArray()[^1]!;
        Assert.Equal(outcomes.Doubles("estimated_ssb_ratio")[95], (double)latest["assessed"]!["ssb_ratio"]!);
        Near.Relative(outcomes.Doubles("advised_catch")[96..].Sum(), (double)latest["advice"]!, 1e-12);
    }

    [Theory]
    [InlineData(
        "rule: {estimator: {type: perfect}, rule: {type: hockey_stick}}",
        "month,catch,effort\n2019-01,1,1\n",
        "exists only in simulation"
    )]
    [InlineData(Rule, "month,catch\n2019-01,1\n", "no month has both")]
    [InlineData(Rule, "month,catch,effort\n2019-01,1,1\n2019-02,-4,1\n", "monthly.csv:3")]
    [InlineData($"{Rule}, other{Rule}", "month,catch,effort\n2019-01,1,1\n", "--procedure")]
    public async Task Bad_input_is_refused(string procedures, string data, string message)
    {
        CommandResult result = await CommandResult.RunAsync(
            "advise",
            scratch.Write("s.yaml", Text(ProductionStock, "", procedures)),
            "--data",
            scratch.Write("monthly.csv", data),
            "--out",
            scratch.Root
        );
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error);
    }

    [Fact]
    public void The_flag_fires_at_its_stated_rate_and_catches_a_recruitment_failure()
    {
        RecentData[] Futures(string events, int seed, int count)
        {
            using Simulated run = From(
                Text(
                    SizeStock,
                    $"{Noise}, observation: {{catch_rate_sd: 0.15}}{events}",
                    $"rule: {{rule: {SeabobRule}}}",
                    3,
                    count
                ),
                new StudyOptions { Seed = seed }
            );
            Frame outcomes = run.Outcomes();
            return
            [
                .. outcomes
                    .Doubles("observed_catch")
                    .Chunk(36)
                    .Zip(outcomes.Doubles("observed_effort").Chunk(36), (landed, effort) =>
                        new RecentData(landed[24..], effort[24..], double.NaN)
                    ),
            ];
        }

        // Each of ten sets of real futures meets its own tested ones, so that one set's luck does not set the rate.
        RecentData[][] tested = [.. Futures("", 1, 1990).Chunk(199)];
        double Rate(RecentData[] real) =>
            real.Index().Count(one => CircumstanceCheck.Judge(one.Item, tested[one.Index % 10], default).Flagged)
            / (double)real.Length;
        double ordinary = Rate(Futures("", 2, 600));
        double failure = Rate(Futures(", events: [{from: 2021-01, multiply: {recruitment: 0.2}}]", 3, 100));
        output.WriteLine(Invariant($"ordinary {ordinary}, failure {failure}"));
        Assert.InRange(ordinary, 0.03, 0.07);
        Assert.InRange(failure, 0.95, 1);
    }

    [Fact]
    public async Task Stored_results_flag_a_collapse_and_pass_an_ordinary_year()
    {
        string text = Text(SizeStock, Noise, $"rule: {{rule: {SeabobRule}}}", 3, 100);
        await CommandResult.SucceedAsync("run", scratch.Write("s.yaml", text), "--out", scratch["results"]);
        async Task<bool> FlaggedAsync(double rate)
        {
            string rows = string.Concat(
                Enumerable.Range(0, 24).Select(month => Invariant($"{new Month(2019, 1) + month},{rate * 2200},2200\n"))
            );
            return (bool)
                (await AdviseAsync(text, "month,catch,effort\n" + rows, "--results", scratch["results"], "--overwrite"))[
                    "exceptional_circumstances"
                ]!["flagged"]!;
        }

        Assert.False(await FlaggedAsync(280));
        Assert.True(await FlaggedAsync(70));
        CommandResult changed = await CommandResult.RunAsync(
            "advise",
            scratch.Write("s.yaml", text.Replace("227.538", "230")),
            "--data",
            scratch["monthly.csv"],
            "--results",
            scratch["results"]
        );
        Assert.Contains("other settings", changed.Error);
    }

    public void Dispose() => scratch.Dispose();

    private async Task<JsonNode> AdviseAsync(string scenario, string data, params string[] more)
    {
        await CommandResult.SucceedAsync([
            "advise",
            scratch.Write("s.yaml", scenario),
            "--data",
            scratch.Write("monthly.csv", data),
            "--out",
            scratch.Root,
            .. more,
        ]);
        return JsonNode.Parse(File.ReadAllText(Directory.GetFiles(scratch.Root, "advice-*.json").Single()))!;
    }
}
