using MathNet.Numerics.Statistics;
using static Mse.Tests.Simulated;

namespace Mse.Tests;

public class StockTests
{
    private const string StatusQuo = "rule: {type: constant_f, f_per_year: 3}";

    [Theory]
    [InlineData(SizeStock, "")]
    [InlineData(SizeStock, "selectivity: {type: logistic, midpoint: 1.2, slope: 4}, recruitment: {delay: 2}")]
    [InlineData(SizeStock, "selectivity: {type: double_logistic, midpoint: 1, slope: 4, falling_midpoint: 4, falling_slope: 2}")]
    [InlineData(ProductionStock, "parameters: {shape: 1, start_b_bmsy: 0.4}")]
    [InlineData(ProductionStock, "parameters: {shape: 3.5, start_b_bmsy: 1.4}")]
    public void Fishing_at_Fmsy_without_noise_settles_at_MSY(string stock, string changes)
    {
        using Simulated run = From(
            Text(stock, changes, "rule: {rule: {type: constant_effort, effort: {times_msy: 1}}}", years: 200)
        );
        Frame outcomes = run.Outcomes();
        Near.Relative(run.Values("msy")[0], outcomes.Doubles("catch")[^1], 1e-6);
        Near.Relative(1, outcomes.Doubles("ssb_ratio")[^1], 1e-6);
        Near.Relative(run.Values("index_msy")[0], outcomes.Doubles("index")[^1], 1e-6);
    }

    [Theory]
    [InlineData(SizeStock, "recruitment: 0.7, natural_mortality: 1.2, growth: 0.8, carrying_capacity: 1.5")]
    [InlineData(ProductionStock, "growth: 0.8, carrying_capacity: 1.5")]
    public void Moving_reference_points_describe_the_stock_under_its_events(string stock, string multiply)
    {
        string changes = $"events: [{{from: 2019-01, multiply: {{{multiply}}}}}], reference: {{moving: true}}";
        Frame probe = Run(stock, changes, "rule: {type: constant_f, f_per_year: 0.12}", 1);
        double fMsy = 0.12 / probe.Doubles("f_ratio")[0];
        Near.Relative(
            1,
            Run(stock, changes, Invariant($"rule: {{type: constant_f, f_per_year: {fMsy}}}"), 100).Doubles("ssb_ratio")[^1],
            1e-6
        );
    }

    [Theory]
    [InlineData("natural_mortality: 1.5", "m_per_month: 0.3")]
    [InlineData("growth: 0.75", "growth_k_per_month: 0.15")]
    [InlineData("carrying_capacity: 2", "r0: 2.2e9")]
    public void A_lasting_event_acts_like_its_parameter(string multiply, string parameter)
    {
        // With steepness 1 recruitment is r0 whatever the unfished SSB, which an event leaves as it was.
        double withEvent = Run(
                SizeStock,
                $"parameters: {{steepness: 1}}, events: [{{from: 2019-01, multiply: {{{multiply}}}}}]",
                StatusQuo,
                20
            )
            .Doubles("catch")[^1];
        Near.Relative(
            Run(SizeStock, $"parameters: {{steepness: 1, {parameter}}}", StatusQuo, 20).Doubles("catch")[^1],
            withEvent,
            1e-9
        );
    }

    [Fact]
    public void An_SPR_basis_leaves_that_share_of_spawning_per_recruit()
    {
        using Simulated run = From(
            Text(SizeStock, "parameters: {steepness: 1}, reference: {basis: spr, ratio: 0.4}", $"rule: {{{StatusQuo}}}")
        );
        Near.Relative(0.4, run.Values("ssb_msy")[0] / run.Values("ssb_unfished")[0], 1e-8);
        Assert.Equal("SPR 40%", run.Study.Description.OperatingModels[0].Basis);
    }

    [Fact]
    public void A_basis_of_years_takes_their_means()
    {
        string changes = "parameters: {ssb: [300, 500], f: [0.1, 0.14]}, reference: {basis: years, from: 2001, to: 2002}";
        using Simulated run = From(Text(ProductionStock, changes, $"rule: {{{StatusQuo}}}"));
        Assert.Equal(400, run.Values("ssb_msy")[0], 1e-9);
        Assert.Equal(0.01, run.Values("f_msy")[0], 1e-12);
        Assert.Equal(4, run.Values("msy")[0], 1e-9);
    }

    [Fact]
    public void Recruits_follow_their_season_and_the_spawners_of_the_delay()
    {
        Frame outcomes = Run(
            SizeStock,
            "recruitment: {delay: 3, monthly_pattern: [3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0]}",
            StatusQuo
        );
        using Simulated plain = From(Text(SizeStock, "", $"rule: {{{StatusQuo}}}"));
        double unfished = plain.Values("ssb_unfished")[0];
        for (int month = 3; month < outcomes.RowCount; month++)
        {
            double ssb = outcomes.Doubles("ssb")[month - 3];
            double season =
                month % 12 == 0 ? 3
                : month % 12 < 10 ? 1
                : 0;
            Near.Relative(season * 3.2 * 1.1e9 * ssb / (0.2 * unfished + 3 * ssb), outcomes.Doubles("recruits")[month], 1e-12);
        }
    }

    [Fact]
    public void Recruitment_deviations_have_the_stated_spread_and_memory_and_no_bias()
    {
        double[] recruits = Run(
                SizeStock,
                "parameters: {steepness: 1, recruitment_sd: 0.6, recruitment_autocorrelation: 0.5}",
                StatusQuo,
                10,
                300
            )
            .Doubles("recruits");
        double[] logs = Array.ConvertAll(recruits, Math.Log);
        Near.Relative(1.1e9, recruits.Average(), 0.02);
        Assert.Equal(0.6, logs.StandardDeviation(), 0.015);
        Assert.Equal(0.6, logs.Where((_, row) => row % 120 == 0).StandardDeviation(), 0.07);
        Assert.Equal(0.5, Correlation.Pearson(logs[1..], logs[..^1]), 0.02);
    }

    [Fact]
    public void Twelve_months_of_the_production_model_are_its_fitted_year()
    {
        string changes =
            "parameters: {shape: 3, start_b_bmsy: 0.7, predator_biomass: 20, "
            + "max_consumption: 1.5, half_saturation: 0.5}, fleet: {effort_sd: 0.5}";
        double[] biomass = Run(ProductionStock, changes, "rule: {type: constant_catch, catch_per_year: 60}").Doubles("biomass");
        for (int month = 0; month + 12 < biomass.Length; month += 12)
        {
            double b = biomass[month];
            double p = b / (1000 / Math.Sqrt(3));
            Near.Relative(b + 0.24 * b * (1 - b * b / 1e6) - 60 - 30 * p * p / (p * p + 0.25), biomass[month + 12], 1e-11);
        }
    }

    [Fact]
    public void Process_error_comes_at_the_end_of_December()
    {
        double[] biomass = Run(
                ProductionStock,
                "parameters: {process_sd: null, process_variance: 0.04}",
                "rule: {type: constant_effort, effort: 20}",
                2,
                1000
            )
            .Doubles("biomass");
        Assert.All(biomass.Where((_, row) => row % 24 < 12), value => Assert.Equal(500, value, 1e-9));
        double[] errors = [.. biomass.Where((_, row) => row % 24 == 12).Select(value => Math.Log(value / 500))];
        Assert.Equal(0, errors.Mean(), 0.02);
        Assert.Equal(0.2, errors.StandardDeviation(), 0.015);
    }

    [Theory]
    [InlineData(SizeStock, "parameters: {start_f_per_month: 15}, fleet: {hyperstability: 0.5}", $"rule: {SeabobRule}")]
    [InlineData(
        SizeStock,
        "events: [{from: 2019-02, multiply: {recruitment: 0}}], fleet: {hyperstability: 0.2}",
        "rule: {type: constant_effort, effort: 50000}"
    )]
    [InlineData(SizeStock, "fleet: {max_f_per_month: 20}", "rule: {type: constant_catch, catch_per_year: 1e10}")]
    [InlineData(ProductionStock, "fleet: {hyperstability: 0.5}", "rule: {type: constant_effort, effort: 5000}")]
    public void A_collapsed_stock_gives_no_NaN(string stock, string changes, string procedure)
    {
        Frame outcomes = Run(stock, changes, procedure, 40);
        Assert.InRange(outcomes.Doubles("ssb_ratio")[^1], 0, 0.0011);
        foreach (
            string column in (string[])
                ["ssb", "biomass", "exploitable_biomass", "catch", "effort", "f", "index", "ssb_ratio", "f_ratio"]
        )
            Assert.All(outcomes.Doubles(column), value => Assert.InRange(value, 0, double.MaxValue));
    }
}
