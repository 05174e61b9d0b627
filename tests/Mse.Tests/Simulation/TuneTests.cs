using Mse.Results;
using Mse.Simulation;
using Xunit.Abstractions;
using static Mse.Tests.Simulated;

namespace Mse.Tests;

public sealed class TuneTests(ITestOutputHelper output) : IDisposable
{
    private const string Changes = "parameters: {process_sd: 0.25}, observation: {catch_rate_sd: 0.2}";
    private const string Rule = "rule: {type: catch_rate, max_effort: 20, trigger: 0.4, limit: 0.2}";
    private const string Sweep = "sweep: {rule: {type: constant_effort}, grid: {rule.effort: [10, 20]}}";
    private const string Goal = "objectives: {maximise: mean_catch, limits: {risk_mean: {max: 0.08}}}";
    private const string Ranges = "rule.max_effort: {from: 5, to: 40STEPS}, rule.trigger: {from: 0.1, to: 1STEPS}";

    private readonly Scratch scratch = new();

    [Fact]
    public async Task Tuning_matches_a_brute_force_grid_and_its_fresh_check_matches_an_independent_run()
    {
        string scenario = scratch.Write(
            "s.yaml",
            Text(ProductionStock, Changes, $"rule: {{{Rule}, tune: {{{Ranges.Replace("STEPS", "")}}}}}", 10, 200, Goal)
        );
        await CommandResult.SucceedAsync("tune", scenario, "--out", scratch["tuned"]);
        string winner = File.ReadAllText(scratch["tuned/tuned.yaml"]);
        string pasted = Text(ProductionStock, Changes, "", 10, 200, Goal + "\n").Replace("procedures: {}\n", "") + winner;
        Verdict Judge(int seed, int replicates)
        {
            using Simulated run = From(
                pasted,
                new StudyOptions
                {
                    Seed = seed,
                    Replicates = replicates,
                    MonthlyOutcomes = false,
                }
            );
            return run.Scores().Judge(0);
        }

        string ranges = Ranges.Replace("STEPS", ", steps: 20").Replace("from: 0.1", "from: 0.21");
        using Simulated grid = From(
            Text(ProductionStock, Changes, $"rule: {{{Rule}, grid: {{{ranges}}}}}", 10, 200, Goal),
            new StudyOptions { MonthlyOutcomes = false }
        );
        Scoreboard board = grid.Scores();
        Verdict brute = Enumerable.Range(0, 400).Select(board.Judge).Min(Verdict.BestFirst)!;
        Verdict tuned = Judge(1, 200);
        Assert.True(brute.Passes && tuned.Passes);
        Assert.True(
            tuned.Maximised.Value >= brute.Maximised.Value - 0.1 * brute.Maximised.McSe,
            Invariant($"tuned {tuned.Maximised}, grid {brute.Maximised}")
        );

        MetricResult stored = RunResults.Open(scratch["tuned"]).Metric("model", "rule_tuned", "risk_mean");
        double reported = stored.Value;
        double error = stored.McSe;
        MetricValue independent = Judge(77, 2000).Limits[0].Found;
        output.WriteLine(
            Invariant($"tuned {tuned.Maximised}, grid {brute.Maximised}, fresh {reported} ± {error}, independent {independent}")
        );
        Assert.Equal(Judge(2, 200).Limits[0].Found.Value, reported);
        Assert.Equal(independent.Value, reported, 3 * error);
        Assert.Contains(Figures.Percent(reported), File.ReadAllText(scratch["tuned/tuning.md"]));
    }

    [Fact]
    public async Task It_says_when_no_rule_is_feasible_and_writes_none()
    {
        string goal = "objectives: {maximise: mean_catch, limits: {mean_catch: {min: 1000}}}";
        string scenario = scratch.Write(
            "s.yaml",
            Text(
                ProductionStock,
                Changes,
                $"rule: {{{Rule}, tune: {{rule.max_effort: {{from: 5, to: 40}}}}}}, {Sweep}",
                3,
                8,
                goal
            )
        );
        CommandResult result = await CommandResult.SucceedAsync("tune", scenario, "--out", scratch["tuned"], "--rounds", "2");
        Assert.Contains("No rule is feasible", result.Output);
        Assert.False(File.Exists(scratch["tuned/tuned.yaml"]));
    }

    [Theory]
    [InlineData("tune: {rule.triger: {from: 1, to: 2}}", Goal, "Did you mean 'trigger'?")]
    [InlineData("tune: {rule.trigger: {from: 1, to: 2}}", "", "nothing to tune for")]
    [InlineData("every: 1", Goal, "no procedure says what to tune")]
    public async Task Bad_input_is_refused_before_the_folder_is_touched(string tune, string goal, string message)
    {
        scratch.Write("tuned/report.html", "earlier");
        CommandResult result = await CommandResult.RunAsync(
            "tune",
            scratch.Write("s.yaml", Text(ProductionStock, "", $"rule: {{{Rule}, {tune}}}", more: goal)),
            "--out",
            scratch["tuned"],
            "--overwrite"
        );
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error);
        Assert.Equal("earlier", File.ReadAllText(scratch["tuned/report.html"]));
    }

    public void Dispose() => scratch.Dispose();
}
