using Mse.Results;
using static Mse.Tests.Simulated;

namespace Mse.Tests;

/// <summary>Scores over spans of years, against levels in other terms, and of total mortality.</summary>
public sealed class PeriodAndLevelTests
{
    private const string Quota = "only: {rule: {type: constant_catch, catch_per_year: 115}}";
    private const string Noisy = "parameters: {process_sd: 0.15}";

    [Fact]
    public void A_period_is_scored_from_its_own_years()
    {
        const string Rule = "only: {estimator: {type: shortcut, sd: 0.3}, rule: {type: hockey_stick, f_ratio: 1.3, limit: 0.2}}";
        using Simulated run = From(
            Text(ProductionStock, Noisy, Rule, 8, 50, "periods: {middle: {from: 2021, to: 2024}, all: {from: 2019, to: 2026}}")
        );
        Scoreboard scores = run.Scores();
        double[][] Middle(string column) => [.. run.Outcomes().Doubles(column).Chunk(96).Select(future => future[24..72])];
        double[][] status = Middle("ssb_ratio");
        double[][] years = [.. Middle("catch").Select(future => future.Chunk(12).Select(year => year.Sum()).ToArray())];
        Dictionary<string, double> expected = new()
        {
            ["mean_catch"] = years.Average(future => future.Average()) / 12,
            ["risk_mean"] = status.Average(future => future.Count(ratio => ratio < 0.5) / 48.0),
            ["risk_ever"] = status.Count(future => future.Min() < 0.5) / 50.0,
            ["risk_worst_year"] = Enumerable
                .Range(0, 4)
                .Max(year => status.Average(future => future.Skip(12 * year).Take(12).Count(ratio => ratio < 0.5) / 12.0)),
            ["final_ssb_ratio"] = status.Average(future => future[^12..].Average()),
            ["aav"] = years.Average(future =>
                future.Zip(future[1..], (before, after) => Math.Abs(after - before)).Sum()
                / Math.Max(future[0], future[1..].Sum())
            ),
        };
        foreach ((string metric, double value) in expected)
        {
            Assert.True(value > 0, metric);
            Near.Relative(value, scores[0, 0, $"{metric}[middle]"].Value, 1e-9, metric);
            Assert.Equal(scores[0, 0, metric], scores[0, 0, $"{metric}[all]"]);
        }
    }

    [Theory]
    [InlineData("{late: {from: 2022, to: 2030}}")]
    [InlineData("{early: {from: 2018, to: 2020}}")]
    [InlineData("{backwards: {from: 2022, to: 2020}}")]
    public void A_period_outside_the_run_is_refused(string periods) =>
        Assert.Contains(
            "periods.",
            ErrorOf(Text(ProductionStock, "", Quota, more: $"periods: {periods}")),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("{limit: {ssb: 300}, trigger: {ssb: 450}}", false)]
    [InlineData("{limit: {unfished: 0.3}, trigger: {unfished: 0.45}}", true)]
    public void A_level_is_a_biomass_or_a_share_of_each_draws_unfished_stock(string zones, bool ofUnfished)
    {
        // A Fox stock, so that Bmsy is no half of K.
        const string Varied = "parameters: {process_sd: 0.15, shape: 1, r: 0.3, k: {dist: lognormal, median: 1000, cv: 0.2}}";
        using Simulated run = From(Text(ProductionStock, Varied, Quota, 5, 20, $"stock_zones: {zones}"));
        double[] unfished = run.Values("k");
        string[] expected =
        [
            .. run.Outcomes()
                .Doubles("ssb")
                .Select((ssb, row) => ssb / (ofUnfished ? unfished[row / 60] : 1000))
                .Select(share =>
                    share < 0.3 ? "limit"
                    : share < 0.45 ? "trigger"
                    : "target"
                ),
        ];
        Assert.Equal(3, expected.Distinct().Count());
        Assert.Equal(expected, run.Outcomes().Texts("stock_zone"));
        Near.Relative(expected.Count(zone => zone == "limit") / 1200.0, run.Scores()[0, 0, "risk_mean"].Value, 1e-12);
    }

    [Fact]
    public void Z_adds_what_predators_eat_to_the_catch()
    {
        // At Bmsy predators eat 100 x 0.8 x 1/2 = 40 of the surplus of 120.
        // A catch of 80 leaves the stock there, and one of 100 is more than it bears.
        const string Eaten = "parameters: {predator_biomass: 100, max_consumption: 0.8, half_saturation: 1}";
        const string Quotas =
            "less: {rule: {type: constant_catch, catch_per_year: 80}}, more: {rule: {type: constant_catch, catch_per_year: 100}}";
        using Simulated run = From(Text(ProductionStock, Eaten, Quotas, 1));
        Scoreboard scores = run.Scores();
        Near.Relative(1, scores[0, 0, "mean_z_ratio"].Value, 1e-9);
        Near.Relative(140.0 / 120, scores[0, 1, "mean_z_ratio"].Value, 1e-9);
        Assert.Equal(
            (0, 1, 0),
            (scores[0, 0, "z_above_reference"].Value, scores[0, 1, "z_above_reference"].Value, scores[0, 1, "overfishing"].Value)
        );

        using Simulated alone = From(Text(ProductionStock, "", Quotas, 1));
        Assert.True(double.IsNaN(alone.Scores()[0, 0, "z_above_reference"].Value));
    }
}
