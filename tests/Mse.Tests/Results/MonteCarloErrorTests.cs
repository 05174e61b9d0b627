using MathNet.Numerics.Statistics;
using Mse.Results;
using Mse.Simulation;
using Xunit.Abstractions;

namespace Mse.Tests;

public sealed class MonteCarloErrorTests(ITestOutputHelper output)
{
    private const int Seeds = 30;
    private const int Replicates = 200;

    /// <summary>
    /// The standard deviation of 30 values is itself uncertain by 13%, so one ratio in a thousand should fall outside 0.6 to
    /// 1.45.
    /// </summary>
    [Fact]
    public void Stated_errors_match_the_spread_over_30_seeds()
    {
        string yaml = Simulated.Text(
            Simulated.ProductionStock,
            "parameters: {process_sd: 0.25, start_b_bmsy: 0.9, k: {dist: lognormal, "
                + "median: 1000, sdlog: 0.1}}, observation: {catch_rate_sd: 0.3}",
            "a: {rule: {type: catch_rate, max_effort: 22, trigger: 0.4, limit: 0.2}}, "
                + "b: {rule: {type: catch_rate, max_effort: 22, trigger: 0.45, limit: 0.25}}",
            years: 10,
            Replicates
        );
        Dictionary<string, MetricValue>[] runs = [.. Enumerable.Range(1, Seeds).Select(seed => Score(yaml, seed))];
        Dictionary<string, double> ratios = runs[0]
            .Keys.Where(name => runs.All(run => run[name].McSe > 0))
            .ToDictionary(
                name => name,
                name =>
                    runs.Select(run => run[name].Value).StandardDeviation() / runs.Select(run => run[name].McSe).RootMeanSquare()
            );
        foreach ((string name, double ratio) in ratios)
            output.WriteLine(Invariant($"{name}: spread / stated error = {ratio:0.00}"));
        output.WriteLine(Invariant($"{ratios.Count} ratios, with a geometric mean of {ratios.Values.GeometricMean():0.00}"));

        Assert.True(ratios.Count >= 30);
        Assert.All(ratios, ratio => Assert.InRange(ratio.Value, 0.6, 1.45));
        Assert.InRange(ratios.Values.GeometricMean(), 0.85, 1.15);
    }

    private static Dictionary<string, MetricValue> Score(string yaml, int seed)
    {
        using Simulated run = Simulated.From(yaml, new StudyOptions { Seed = seed, MonthlyOutcomes = false });
        BatchResult result = run.Study.Run(new Batch(0, 0, Replicates, 0, 2), CancellationToken.None);
        var board = new Scoreboard(run.Study.Description);
        var frame = new ScoreFrame(result.Parts["scores"], run.Study.Description.Windows[0]);
        board.Add(result);
        Dictionary<string, MetricValue> found = MetricCatalogue.Names.ToDictionary(name => name, name => board[0, 0, name]);
        foreach (Metric metric in ((string[])["mean_catch", "risk_mean", "miss_rate", "cut_delay"]).Select(MetricCatalogue.Named))
        {
            Estimand Of(int procedure) =>
                new(
                    board[0, procedure, metric.Name].Value,
                    [
                        .. Enumerable
                            .Range(procedure * Replicates, Replicates)
                            .Select(row => board.Cell(0, procedure).Share(metric, frame, row)),
                    ],
                    Replicates
                );
            Difference difference = Difference.Between(Of(1), Of(0), paired: true);
            found[$"paired difference in {metric.Name}"] = new MetricValue(difference.Value, difference.McSe);
        }

        return found;
    }
}
