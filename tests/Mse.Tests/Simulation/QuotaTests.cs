using static Mse.Tests.Simulated;

namespace Mse.Tests;

/// <summary>From an estimate to a quota, and from the quota to the catch.</summary>
public sealed class QuotaTests
{
    private const string Spring = "fleet: {monthly_pattern: [0, 0, 1, 4, 6, 3, 1, 0, 0, 2, 1, 0]}";
    private const string AtFmsy = "rule: {type: hockey_stick, trigger: 0.02, limit: 0.01}";
    private const string Closed = "closed_months: [4, 5]";

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(12)]
    public void A_stock_at_Bmsy_yields_MSY_under_any_schedule_and_closed_season(int every)
    {
        Frame outcomes = Run(
            ProductionStock,
            Spring,
            Invariant($"estimator: {{type: perfect}}, {AtFmsy}, every: {every}, limits: {{{Closed}}}")
        );
        Assert.All(outcomes.Yearly("catch"), landed => Near.Relative(120, landed, 1e-9));
    }

    [Fact]
    public void A_quota_in_a_shortened_season_settles_at_the_catch_of_its_F()
    {
        const string Seasons = $"{Spring}, recruitment: {{monthly_pattern: [0, 0, 5, 8, 3, 0, 0, 0, 0, 1, 0, 0], delay: 2}}";
        double LastYear(string procedure) =>
            Run(SizeStock, Seasons, $"{procedure}, limits: {{{Closed}}}", 25).Yearly("catch")[^1];
        const string Rule = "rule: {type: constant_f, f_per_year: {times_msy: 0.8}}";
        Near.Relative(LastYear(Rule), LastYear($"estimator: {{type: perfect}}, {Rule}"), 1e-5);
    }

    [Fact]
    public void A_pattern_within_quarters_settles_near_the_levels_of_even_fishing()
    {
        const string Rush = "fleet: {monthly_pattern: [3, 0, 0, 3, 0, 0, 3, 0, 0, 3, 0, 0]}";
        using Simulated run = From(Text(SizeStock, Rush, "only: {rule: {type: constant_f, f_per_year: {times_msy: 1}}}", 20));
        Near.Relative(12 * run.Values("msy")[0], run.Outcomes().Yearly("catch")[^1], 0.01);
        Near.Relative(1, run.Outcomes().Doubles("ssb_ratio")[^12..].Average(), 0.03);
    }

    [Theory]
    [InlineData("", "")]
    [InlineData(Spring, Closed)]
    public void A_quota_out_of_reach_takes_what_the_most_effort_takes(string fleet, string limits)
    {
        Frame byQuota = Run(
            ProductionStock,
            fleet,
            $"rule: {{type: constant_catch, catch_per_year: 1e6}}, limits: {{max_effort: 15, {limits}}}"
        );
        Frame byEffort = Run(ProductionStock, fleet, $"rule: {{type: constant_effort, effort: 15}}, limits: {{{limits}}}");
        Assert.Equal(byEffort.Doubles("catch"), byQuota.Doubles("catch"), (left, right) => Math.Abs(left - right) < 1e-9);
        Assert.Equal("max_effort", byQuota.Texts("binding_limit")[2]);
    }

    [Fact]
    public void Without_a_forecast_the_advice_is_from_the_stock_as_it_was()
    {
        Frame outcomes = Run(
            ProductionStock,
            "parameters: {start_b_bmsy: 1.6}",
            $"estimator: {{type: perfect, forecast: false}}, {AtFmsy}, lag: 13"
        );
        double[] januaries = [.. outcomes.Doubles("biomass").Chunk(12).Select(year => year[0])];
        Assert.Equal(januaries[..^1].Select(biomass => 0.24 * biomass), outcomes.Yearly("catch")[1..], (left, right) =>
            Math.Abs(left - right) < 1e-9
        );
    }

    [Fact]
    public void A_production_fit_with_predation_advises_as_perfect_knowledge_does()
    {
        const string Eaten =
            "start: 2009-01, parameters: {predator_biomass: 100, max_consumption: 0.8, half_saturation: 1, start_b_bmsy: 1.5}, "
            + "observation: {series: {survey: {measures: biomass}, predator_biomass: {measures: predator_biomass}}}";
        const string Fit =
            "type: production, indices: {survey: {q: 1, sd: 0.001}}, predation: {predators: predator_biomass}, "
            + "parameters: {k: 1000, initial_b_k: 0.75, half_saturation: 1, r: estimate, max_consumption: estimate}";
        const string Interim =
            "interim: {catch: {2009: 150, 2010: 150, 2011: 150, 2012: 120, "
            + "2013: 80, 2014: 20, 2015: 20, 2016: 20, 2017: 60, 2018: 100}}";
        string procedures =
            $"perfect: {{estimator: {{type: perfect}}, {AtFmsy}}}, fitted: "
            + $"{{estimator: {{{Fit}}}, {AtFmsy}, lag: 13, fallback: close}}";
        using Simulated run = From(Text(ProductionStock, Eaten, procedures, more: Interim));
        Assert.Equal(run.Outcomes().Yearly("catch"), run.Outcomes(1).Yearly("catch"), (left, right) =>
            Math.Abs(left / right - 1) < 1e-4
        );
    }

    [Fact]
    public void Catch_numbers_that_come_before_the_months_catch_do_not_bias_the_fit()
    {
        const string Stock = """
            type: catch_survey
            start: 2011-01
            recruitment: {type: mean}
            reference: {basis: spr, ratio: 0.6}
            parameters: {m_per_year: 0.5, weight: 8, catch_weight: 11, start_post_recruits: 60, start_recruits: 60, mean_recruits: 60, recruitment_sd: 0}
            observation: {delay: 5, series: {young: {measures: recruits}, old: {measures: post_recruits}, caught: {measures: catch_numbers}}}
            """;
        const string Fit =
            "type: catch_survey, parameters: {m_per_year: 0.5}, catch: {series: caught, cv: 0.01}, "
            + "surveys: {winter: {recruits: young, post_recruits: old, recruit_catchability: 1, cv: 0.01, q: 1}}";
        const string Rule = "rule: {type: hockey_stick, f_ratio: 0.8, trigger: 1.3, limit: 0.1}";
        const string Interim =
            "interim: {catch: {2011: 60, 2012: 120, 2013: 200, 2014: 240, 2015: 150, 2016: 50, 2017: 90, 2018: 100}}";
        string procedures =
            $"perfect: {{estimator: {{type: perfect}}, {Rule}}}, fitted: {{estimator: {{{Fit}}}, {Rule}, fallback: close}}";
        using Simulated run = From(Text(Stock, "", procedures, more: Interim));
        Assert.Equal(run.Outcomes().Yearly("catch"), run.Outcomes(1).Yearly("catch"), (left, right) =>
            Math.Abs(left / right - 1) < 0.005
        );
    }
}
