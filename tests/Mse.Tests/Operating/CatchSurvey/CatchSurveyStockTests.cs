using Mse.Population;

namespace Mse.Tests;

public sealed class CatchSurveyStockTests
{
    private const string Stock = """
        type: catch_survey
        parameters: {m_per_year: 0.5, weight: 8, catch_weight: 11, start_recruits: 700, start_post_recruits: 1000, mean_recruits: 900, recruitment_sd: 0}
        recruitment: {type: mean}
        reference: {basis: spr, ratio: 0.7}
        """;

    private const string ConstantF = "rule: {type: constant_f, f_per_year: 0.3}";

    [Fact]
    public void Twelve_months_equal_the_fitted_year_under_changing_predation()
    {
        Frame run = Simulated.Run(
            Stock,
            "predation: {index: {first_year: 2000, values: [1, 3]}, years: "
                + "[2001, 2000]}, events: [{from: 2021-01, multiply: {predators: 2}}]",
            ConstantF,
            years: 3
        );
        double numbers = 1700;
        foreach ((int year, double m) in new[] { 0.75, 0.25, 1.5 }.Index())
        {
            Near.Relative(8 * numbers, run.Doubles("biomass")[12 * year], 1e-13);
            Near.Relative(8 * numbers, run.Doubles("ssb")[12 * year + 11], 1e-13);
            Near.Relative(
                11 * 0.3 / (0.3 + m) * numbers * (1 - Math.Exp(-0.3 - m)),
                run.Doubles("catch").Skip(12 * year).Take(12).Sum(),
                1e-13
            );
            numbers = numbers * Math.Exp(-0.3 - m) + 900;
        }
    }

    [Theory]
    [InlineData("beverton_holt")]
    [InlineData("ricker")]
    public void Fishing_at_Fmsy_settles_at_every_reference_level(string curve)
    {
        string changes =
            $"parameters: {{mean_recruits: null, r0: 900, steepness: 0.3}}, recruitment: "
            + $"{{type: {curve}, age: 2}}, reference: {{basis: msy, ratio: null}}";
        using Simulated run = Simulated.From(
            Simulated.Text(Stock, changes, "only: {rule: {type: constant_f, f_per_year: {times_msy: 1}}}", years: 400)
        );
        foreach ((string column, string level) in new[] { ("ssb", "ssb_msy"), ("catch", "msy") })
            Near.Relative(run.Values(level)[0], run.Outcomes().Doubles(column)[^12..].Average(), 1e-6, column);
        Equilibrium perRecruit = new CatchSurveyBiology(0.5, 8, 11).PerRecruit(
            12 * run.Values("f_msy")[0],
            FishingSeason.Even.Pattern
        );
        Near.Relative(
            perRecruit.Biomass / perRecruit.Ssb * run.Values("ssb_msy")[0],
            run.Outcomes().Doubles("biomass")[^12..].Average(),
            1e-6
        );
    }

    [Theory]
    [InlineData("beverton_holt")]
    [InlineData("ricker")]
    public void A_fifth_of_the_unfished_stock_gives_steepness_times_r0_at_the_recruits_age(string curve)
    {
        double fifth = 0.2 * 900 * 8 / (1 - Math.Exp(-0.5));
        Frame run = Simulated.Run(
            Stock,
            Invariant($"parameters: {{mean_recruits: null, r0: 900, steepness: 0.6, ")
                + Invariant($"earlier_ssb: [1, {fifth}]}}, recruitment: {{type: {curve}, age: 2}}"),
            ConstantF
        );
        Near.Relative(0.6 * 900, run.Doubles("recruits")[11], 1e-12);
    }

    [Fact]
    public void Resampled_recruits_are_past_values_and_an_event_acts_on_its_January()
    {
        Frame run = Simulated.Run(
            Stock,
            "parameters: {mean_recruits: null, recruitment_sd: null, recruits: "
                + "[100, 400]}, recruitment: {type: resample, from: 2001, to: 2002}, "
                + "events: [{from: 2020-01, to: 2020-12, multiply: {recruitment: 0.01}}]",
            ConstantF,
            years: 40
        );
        double[] joined =
        [
            .. run.Doubles("recruits").Where(recruits => recruits > 0).Select(recruits => Math.Round(recruits, 9)),
        ];
        Assert.Equal(40, joined.Length);
        Assert.InRange(joined[0], 1, 4);
        Assert.Equal([100, 400], joined[1..].Distinct().Order());
    }

    [Fact]
    public void Msy_is_refused_where_recruitment_ignores_the_stock() =>
        Assert.Contains(
            "one of: spr, years",
            Simulated.ErrorOf(Simulated.Text(Stock, "reference: null", $"only: {{{ConstantF}}}")),
            StringComparison.Ordinal
        );
}
