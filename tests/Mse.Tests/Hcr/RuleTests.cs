using CsCheck;
using MathNet.Numerics.Statistics;
using Mse.Simulation;
using Xunit.Abstractions;
using static Mse.Tests.Simulated;

namespace Mse.Tests;

public class RuleTests(ITestOutputHelper output)
{
    [Fact]
    public void Effort_never_passes_the_quarterly_cap_before_implementation_error() =>
        Gen.Select(Gen.Double[0, 1.5], Gen.Double[150, 400], Gen.Double[0, 900], Gen.Int[1, 4], Gen.Int[1, 12])
            .SampleSeeded(25, sample =>
            {
                (double sd, double trigger, double min, int lag, int firstMonth) = sample;
                string text = Text(
                    SizeStock,
                    Invariant($"parameters: {{recruitment_sd: 0.9}}, fleet: {{effort_sd: ")
                        + Invariant($"{sd}, overshoot: 0.3, implementation_sd: 0.2}}, observation: ")
                        + Invariant($"{{catch_rate_sd: 0.3, missing_share: 0.1}}"),
                    Invariant($"rule: {{rule: {{type: catch_rate, max_effort: 2500, ")
                        + Invariant($"min_effort: {min}, trigger: {trigger}, limit: 140, lag: {lag}}}}}"),
                    replicates: 4
                );
                using Simulated run = From(
                    text.Replace("2019-01", new Month(2019, firstMonth).ToString(), StringComparison.Ordinal)
                );
                Frame outcomes = run.Outcomes();
                foreach (
                    var quarter in Enumerable
                        .Range(0, outcomes.RowCount)
                        .GroupBy(row => (row / 60, outcomes.Integers("year")[row], (outcomes.Integers("month")[row] - 1) / 3))
                )
                    Assert.InRange(
                        quarter.Sum(row => outcomes.Doubles("observed_effort")[row]),
                        0,
                        2500 * (quarter.Key.Item2 > 2019 ? 3 : quarter.Count()) * (1 + 1e-12)
                    );
            });

    [Fact]
    public void A_missing_month_holds_the_index_and_is_not_a_closure()
    {
        Frame outcomes = Run(SizeStock, "observation: {missing_share: 0.5, catch_rate_sd: 0.2}", $"rule: {SeabobRule}");
        int[] missing = [.. Enumerable.Range(1, 59).Where(month => double.IsNaN(outcomes.Doubles("observed_catch")[month]))];
        Assert.NotEmpty(missing);
        Assert.All(missing, month => Assert.Equal(outcomes.Doubles("index")[month - 1], outcomes.Doubles("index")[month]));
    }

    // The stock starts at 0.65 of Bmsy = 500, and Fmsy is 0.24.
    [Theory]
    [InlineData("estimator: {type: perfect}, rule: {type: hockey_stick}", 0.5 * 0.24 * 325, "trigger", null)]
    [InlineData(
        "estimator: {type: perfect}, rule: {type: hockey_stick, f_ratio: 0.5, trigger: 0.6, limit: 0.2}",
        0.12 * 325,
        "target",
        null
    )]
    [InlineData(
        "estimator: {type: perfect}, rule: {type: hockey_stick, limit: 0.7, min_f_ratio: 0.1}",
        0.024 * 325,
        "limit",
        null
    )]
    [InlineData("estimator: {type: shortcut, sd: 0, bias: 2}, rule: {type: constant_f, f_per_year: 0.1}", 65, "target", null)]
    [InlineData("rule: {type: constant_catch, catch_per_year: {times_msy: 0.5}}", 60, "target", null)]
    [InlineData(
        "rule: {type: index_target, control: catch_per_year, target: {times_msy: 1}, at_target: 100, gain: 2}",
        42.25,
        "trigger",
        null
    )]
    [InlineData(
        "rule: {type: constant_catch, catch_per_year: 100}, initial: 50, limits: {max_increase: 0.2}",
        60,
        "target",
        "max_increase"
    )]
    [InlineData(
        "rule: {type: constant_catch, catch_per_year: 10}, initial: 50, limits: {max_decrease: 0.3}",
        35,
        "target",
        "max_decrease"
    )]
    [InlineData(
        "rule: {type: constant_catch, catch_per_year: 100}, initial: 0, limits: {max_increase: 0.2}",
        100,
        "target",
        null
    )]
    [InlineData(
        "rule: {type: constant_catch, catch_per_year: 100}, initial: 100, limits: {max_decrease: 0.1, cap: 70}",
        70,
        "target",
        "cap"
    )]
    [InlineData("estimator: {type: perfect}, rule: {type: hockey_stick, limit: 0.7}, limits: {floor: 12}", 12, "limit", "floor")]
    [InlineData(
        "estimator: {type: perfect}, rule: {type: hockey_stick, limit: 0.7}, limits: {floor: 12, lifted_under_limit: true}",
        0,
        "limit",
        null
    )]
    public void The_first_years_advice_is_as_worked_out(string procedure, double advice, string zone, string? binding)
    {
        Frame outcomes = Run(ProductionStock, "parameters: {start_b_bmsy: 0.65}", procedure, 1);
        Assert.Equal(advice, outcomes.Doubles("advised_catch").Sum(), 1e-9);
        Assert.Equal((zone, binding), (outcomes.Texts("zone_in_force")[0], outcomes.Texts("binding_limit")[0]));
    }

    [Fact]
    public void A_percentile_lowers_status_and_catch_by_the_estimates_error()
    {
        Frame Advised(string rule) =>
            Run(ProductionStock, "", $"estimator: {{type: shortcut, sd: 0.2}}, rule: {{{rule}, trigger: 0.1, limit: 0}}", 1);
        double ratio =
            Advised("type: percentile, percentile: 25").Doubles("advised_catch")[0]
            / Advised("type: hockey_stick").Doubles("advised_catch")[0];
        Assert.Equal(Math.Exp(-0.6744898 * 0.2), ratio, 1e-7);
    }

    [Fact]
    public void The_slope_rule_follows_the_trend_in_the_history()
    {
        string text = Text(
            ProductionStock,
            "observation: {history: past.csv, series: {survey: {measures: biomass}}}",
            "slope: {rule: {type: index_slope, control: catch_per_year, series: survey, months: 36, gain: 2}}"
        );
        using Simulated run = From(text, null, ("past.csv", "year,catch,survey\n2015,1,1\n2016,1,100\n2017,1,90\n2018,50,81\n"));
        Assert.Equal(50 * (1 + 2 * Math.Log(0.9)), run.Outcomes().Doubles("advised_catch")[..12].Sum(), 1e-9);
        Assert.Equal("trigger", run.Outcomes().Texts("zone_in_force")[0]);
    }

    [Fact]
    public void The_shortcut_has_the_stated_error_and_autocorrelation()
    {
        Frame outcomes = Run(
            ProductionStock,
            "",
            "estimator: {type: shortcut, sd: 0.3, autocorrelation: 0.6, bias: 1.2}, rule: {type: hockey_stick}, every: 1",
            1000,
            4
        );
        double[] errors =
        [
            .. outcomes
                .Doubles("estimated_ssb_ratio")
                .Zip(outcomes.Doubles("ssb_ratio").Skip(1), (estimate, truth) => Math.Log(estimate / truth))
                .Where((_, row) => (row + 1) % 12_000 > 0),
        ];
        Assert.Equal(1.2, errors.Average(Math.Exp), 0.03);
        Assert.Equal(0.3, errors.StandardDeviation(), 0.015);
        Assert.Equal(0.6, Correlation.Pearson(errors[12..], errors[..^12]), 0.04);
    }

    [Theory]
    [InlineData("last_advice", 120, "target")]
    [InlineData("{last_advice_times: 0.5}", 60, "trigger")]
    [InlineData("{value: 30}", 30, "trigger")]
    [InlineData("close", 0, "limit")]
    public void A_failed_fit_takes_the_fallback_and_is_counted(string fallback, double secondYear, string zone)
    {
        var options = new StudyOptions { Plugins = new Plugins().AddEstimator("flaky", _ => () => new FailsSecond()) };
        using Simulated run = From(
            Text(
                ProductionStock,
                "",
                $"rule: {{estimator: {{type: flaky}}, rule: {{type: hockey_stick}}, initial: 1, fallback: {fallback}}}",
                4
            ),
            options
        );
        Frame outcomes = run.Outcomes();
        Assert.Equal(
            [120, secondYear, 120, 120],
            outcomes.Doubles("advised_catch").Chunk(12).Select(year => Math.Round(year.Sum(), 9))
        );
        Assert.Equal(
            ("failed", "fallback", zone),
            (outcomes.Texts("estimator_status")[11], outcomes.Texts("binding_limit")[12], outcomes.Texts("zone_in_force")[12])
        );
        Assert.Equal(0.25, run.Scores()[0, 0, "failure_rate"].Value);
    }

    [Theory]
    [InlineData($"rule: {SeabobRule}", "", 2)]
    [InlineData($"rule: {SeabobRule}, lag: 5", "delay: 3,", 8)]
    [InlineData("estimator: {type: perfect}, rule: {type: hockey_stick, trigger: 3}, every: 1, lag: 4", "", 4)]
    [InlineData(
        "rule: {type: index_target, control: f_per_year, series: survey, target: 3e6, at_target: 3}, every: 1, lag: 2",
        "",
        9
    )]
    public void Advice_cannot_know_the_future_or_unreleased_data(string procedure, string delay, int firstChange)
    {
        // Natural mortality jumps in month 24, which first shows in that month's catch and the next month's stock.
        string observation =
            $"parameters: {{recruitment_sd: 0.3}}, observation: {{{delay} series: {{survey: {{measures: biomass, month: all, "
            + $"delay: 6, sd: 0.1}}}}}}";
        double[] Advice(string events)
        {
            Frame outcomes = Run(SizeStock, observation + events, procedure.Replace("227.538", "900", StringComparison.Ordinal));
            return outcomes.Doubles(
                procedure.Contains("catch_rate", StringComparison.Ordinal) ? "allowance"
                : procedure.Contains("hockey", StringComparison.Ordinal) ? "advised_catch"
                : "f"
            );
        }

        double[] calm = Advice("");
        double[] struck = Advice(", events: [{from: 2021-01, multiply: {natural_mortality: 3}}]");
        Assert.Equal(24 + firstChange, calm.Zip(struck).TakeWhile(pair => pair.First == pair.Second).Count());
    }

    [Fact]
    public void Hyperstable_catch_rates_raise_Type_I_errors()
    {
        double TypeOne(double beta)
        {
            string changes = Invariant(
                $"parameters: {{recruitment_sd: 0.6, recruitment_autocorrelation: 0.3}}, fleet: {{hyperstability: {beta}}}"
            );
            using Simulated run = From(Text(SizeStock, changes, $"rule: {{rule: {SeabobRule}}}", 10, 60));
            return run.Scores()[0, 0, "type_1"].Value;
        }

        double hyperstable = TypeOne(0.5);
        double proportional = TypeOne(1);
        output.WriteLine(Invariant($"{hyperstable} against {proportional}"));
        Assert.True(hyperstable > 2 * proportional);
    }

    private sealed class FailsSecond : IEstimator
    {
        private int calls;

        public Estimate Assess(Observations data) => ++calls == 2 ? Estimate.Failed : new Estimate(1, 500, 0.24);
    }
}
