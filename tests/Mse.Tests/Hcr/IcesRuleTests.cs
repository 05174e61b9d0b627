using Mse.Hcr;

namespace Mse.Tests;

/// <summary>The ICES rules on a stock that is known exactly, so that each year's outcome shows what was advised.</summary>
public sealed class IcesRuleTests
{
    // Its SSB is about 1,100 at the start, and 3,300 at an F of 0.3.
    private const string Stock = """
        type: age_structured
        ages: {from: 1, to: 5}
        recruitment: {type: mean}
        reference: {basis: spr, ratio: 0.4}
        parameters: {weight_at_age: [1, 2, 3, 4, 5], m_per_year: 0.2, maturity_at_age: [0, 0.5, 1, 1, 1], mean_recruits: 1000, recruitment_sd: 0, start_f_per_year: 0.8}
        fleets: {net: {selectivity: [1, 1, 1, 1, 1]}}
        observation: {series: {echo: {measures: biomass, month: 3, q: 0.5}}}
        """;

    [Theory]
    [InlineData(1)]
    [InlineData(9)]
    public void F_is_the_target_times_the_SSB_of_its_own_year_over_the_trigger(int spawningMonth)
    {
        Year[] years = Run("trigger: 2000, limit: 500", changes: Invariant($"spawning_month: {spawningMonth}"));
        Assert.All(years, year => Near.Relative(0.3 * Math.Min(1, year.Ssb / 2000), year.F, 1e-8));
        Assert.All(years, year => Assert.Equal(year.Ssb < 2000 ? "trigger" : "target", year.Zone));
        Assert.Equal(2, years.DistinctBy(year => year.Zone).Count());
    }

    [Fact]
    public void Under_the_limit_it_follows_its_line_or_closes_or_regains_the_limit()
    {
        Year[] First(string choice, int limit) => Run(Invariant($"trigger: 4000, limit: {limit}, under_limit: {choice}"));
        Year line = First("line", 2400)[0];
        Near.Relative(0.3 * line.Ssb / 4000, line.F, 1e-8);
        Assert.Equal("limit", line.Zone);
        Assert.Equal(0, First("zero", 2400)[0].F);
        Year[] regaining = First("regain", 2400);
        Assert.InRange(regaining[0].F, 0.001, line.F - 0.001);
        Near.Relative(2400, regaining[1].Ssb, 1e-8);
        Assert.Equal(0, First("regain", 3500)[0].F);
        Near.Relative(line.F, First("regain", 2000)[0].F, 1e-8);
    }

    [Fact]
    public void Limits_on_change_hold_only_above_the_trigger()
    {
        const string Limited = "initial: 2000, limits: {max_increase: 0.05, max_decrease: 0.05";
        Year[] years = Run("trigger: 2500, limit: 1000", Limited + "}");
        Near.Relative(0.3 * years[0].Ssb / 2500, years[0].F, 1e-8);
        Assert.Equal("trigger", years[0].Zone);
        int recovered = Array.FindIndex(years, year => year.Ssb > 2500);
        Near.Relative(1.05, years[recovered].Catch / years[recovered - 1].Catch, 1e-8);
        Near.Relative(1900, Run("trigger: 2500, limit: 1000", Limited + ", lifted_under_trigger: false}")[0].Catch, 1e-8);
    }

    [Fact]
    public void The_status_quo_takes_the_intermediate_year_to_repeat_the_one_before()
    {
        // The second advice is made after January of the first year, which is then taken to go on at an F of 0.8.
        Year[] years = Run("trigger: 1, limit: 1, intermediate_year: status_quo", "lag: 12");
        double[] numbers = [.. Enumerable.Range(0, 5).Select(age => 1000 * Math.Exp(-age) / (age == 4 ? 1 - Math.Exp(-1) : 1))];
        double survival = Math.Exp(-0.2 - years[0].F / 12 - 0.8 * 11 / 12);
        double[] next = [1000, .. numbers[..3].Select(count => count * survival), (numbers[3] + numbers[4]) * survival];
        Near.Relative(
            next.Select((count, age) => count * (age + 1)).Sum() * 0.3 / 0.5 * (1 - Math.Exp(-0.5)),
            years[1].Catch,
            1e-8
        );
        Near.Relative(0.3, years[^1].F, 0.05);
    }

    [Fact]
    public void Banked_and_borrowed_quota_is_settled_a_year_later()
    {
        Year[] years = Run("trigger: 1, limit: 1", "limits: {floor: 500, cap: 500, banking: 0.1, borrowing: 0.2}");
        Assert.Equal([450, 650, 350, 650, 350], years[..5].Select(year => Math.Round(year.Catch, 6)));
        Assert.All(Run("trigger: 9000, limit: 1", "limits: {floor: 500, cap: 500, banking: 0.1}"), year =>
            Near.Relative(500, year.Catch, 1e-9)
        );

        var carry = new QuotaCarry<Lanes1>(0, 0.5);
        (double Quota, Zone Zone)[] advice =
        [
            (100, Zone.Target),
            (100, Zone.Target),
            (0, Zone.Limit),
            (20, Zone.Trigger),
            (100, Zone.Target),
        ];
        Assert.Equal(
            [100, 150, 0, 0, 70],
            advice.Select(one => carry.Taken(new AdviceLanes<Lanes1> { [0] = new Advice(one.Quota, one.Zone) }).Value)
        );
    }

    [Fact]
    public void The_harvest_rate_rule_is_the_index_times_its_rate_safeguard_and_multiplier()
    {
        const string History = "year,catch,echo\n2015,900,1500\n2016,800,1000\n2017,1000,1250\n2018,700,1300\n";
        string text = Simulated.Text(
            Stock,
            "observation: {history: history.csv}",
            "only: {rule: {type: chr, series: echo, harvest_rate: {years: [2015, 2016]}}}",
            16
        );
        using Simulated run = Simulated.From(text, null, ("history.csv", History));
        double[] catches = [700, .. run.Outcomes().Doubles("catch").Chunk(12).Select(year => year.Sum())];
        double[] indices = [1300, .. run.Outcomes().Doubles("biomass").Chunk(12).Select(year => 0.5 * year[2])];
        HashSet<string> met = [];
        for (int year = 1; year < catches.Length; year++)
        {
            double own = indices[year - 1] * 0.7 * Math.Min(1, indices[year - 1] / 1400) * 0.5;
            double held = indices[year - 1] < 1400 ? own : Math.Clamp(own, 0.7 * catches[year - 1], 1.2 * catches[year - 1]);
            Near.Relative(held, catches[year], 1e-8);
            met.Add(
                indices[year - 1] < 1400 ? "safeguard"
                : held == own ? "free"
                : "held"
            );
        }

        Assert.Equal(3, met.Count);
    }

    [Theory]
    [InlineData("{rule: {type: ices, f_target_per_year: 0.3, trigger: 2, limit: 1}}", "Add an 'estimator'")]
    [InlineData(
        "{estimator: {type: perfect}, rule: {type: ices, f_target_per_year: 0.3, trigger: 1, limit: 2}}",
        "must be above the limit"
    )]
    [InlineData("{rule: {type: constant_catch, catch_per_year: 9}, limits: {banking: 10}}", "banking")]
    [InlineData("{rule: {type: constant_f, f_per_year: 0.2}, limits: {borrowing: 0.1}}", "only a catch quota")]
    [InlineData("{rule: {type: chr, series: echo, harvest_rate: 0.2}, initial: 1}", "Give 'trigger'")]
    [InlineData("{rule: {type: chr, series: echo, harvest_rate: {years: [2001]}, trigger: 5}, initial: 1}", "lacks 2001")]
    [InlineData("{rule: {type: chr, series: echo, harvest_rate: 0.2, trigger: 5}}", "Add 'initial:'")]
    public void A_rule_that_cannot_work_is_refused(string procedure, string message) =>
        Assert.Contains(message, Simulated.ErrorOf(Simulated.Text(Stock, "", $"only: {procedure}")));

    [Fact]
    public void A_trigger_given_as_a_share_draws_a_warning()
    {
        using Simulated run = Simulated.From(
            Simulated.Text(
                Stock,
                "",
                "only: {estimator: {type: perfect}, rule: {type: ices, f_target_per_year: 0.3, trigger: 0.8, limit: 0.5}}"
            )
        );
        Assert.Contains(run.Study.Description.Warnings, warning =>
            warning.Contains("in the stock's own unit", StringComparison.Ordinal)
        );
    }

    private static Year[] Run(string rule, string more = "", string changes = "")
    {
        Frame outcomes = Simulated.Run(
            Stock,
            changes,
            $"estimator: {{type: perfect}}, rule: {{type: ices, f_target_per_year: 0.3, {rule}}}, {more}",
            years: 8
        );
        double Total(string column, int year) => outcomes.Doubles(column).Skip(12 * year).Take(12).Sum();
        return
        [
            .. Enumerable
                .Range(0, 8)
                .Select(year => new Year(
                    outcomes.Doubles("ssb")[12 * year + 11],
                    Total("f", year),
                    Total("catch", year),
                    outcomes.Texts("zone_in_force")[12 * year]
                )),
        ];
    }

    private sealed record Year(double Ssb, double F, double Catch, string? Zone);
}
