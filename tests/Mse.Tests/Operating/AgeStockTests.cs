using Mse.Results;

namespace Mse.Tests;

public sealed class AgeStockTests
{
    /// <summary>Knife-edged at age 1 with one weight, so that its equilibria have closed forms.</summary>
    private const string Simple = """
        type: age_structured
        ages: {from: 1, to: 4}
        recruitment: {type: beverton_holt}
        parameters: {weight_at_age: [2, 2, 2, 2], maturity_at_age: [1, 1, 1, 1], m_per_year: 0.3, r0: 1000, steepness: 0.5, recruitment_sd: 0, start_depletion: 1}
        fleets: {only: {selectivity: [1, 1, 1, 1]}}
        """;

    private const string TwoAreas = """
        type: age_structured
        ages: {from: 0, to: 12}
        sexes: 2
        morphs: {slow: 0.4, fast: 0.6}
        seasons: [5, 7]
        spawning_month: 3
        recruitment_month: 8
        areas: {north: 0.7, south: 0.3}
        movement: [{from: north, to: south, share: 0.2}, {from: south, to: north, share: 0.1, season: 1}]
        recruitment: {type: beverton_holt}
        parameters: {linf: 80, linf_male: 70, growth_k_per_year: 0.2, growth_k_per_year_fast: 0.3, t0: -0.5, weight_a: 0.00001, weight_b: 3, m_per_year: 0.25,
          maturity_l50: 40, maturity_slope: 0.2, r0: 1000, steepness: 0.7, recruitment_sd: 0.4, start_depletion: 0.4, q: 0.001}
        fleets:
          trawl: {area: north, share: 0.5, selectivity: &young {type: logistic, midpoint: 2, slope: 2}, retention: {type: logistic, by: length, midpoint: 35, slope: 0.3}, discard_mortality: 0.5}
          nets: {area: north, share: 0.2, selectivity: *young, monthly_pattern: [0, 0, 1, 2, 1, 0, 0, 0, 0, 0, 0, 0]}
          line: {area: south, share: 0.3, selectivity: {type: logistic, midpoint: 4, slope: 2}}
        """;

    private const string Quota = "rule: {type: constant_catch, catch_per_year: 120}";

    [Fact]
    public void MSY_is_that_of_the_closed_form()
    {
        // Per recruit, S = w / (1 - exp(-Z)) and Y = w F / Z.
        // R = a - b / S, with a = 4 h R0 / (5h - 1) and b = S0 (1 - h) / (5h - 1).
        static double Yield(double f)
        {
            double unfished = 1000 * 2 / (1 - Math.Exp(-0.3));
            double recruits = 2000 / 1.5 - unfished * 0.5 / 1.5 * (1 - Math.Exp(-0.3 - f)) / 2;
            return recruits * 2 * f / (0.3 + f);
        }

        double best = Enumerable.Range(1, 100_000).Select(step => step * 1e-5).MaxBy(Yield);
        using Simulated run = Run(Simple, "", "rule: {type: constant_f, f_per_year: 0}");
        Near.Relative(Yield(best), 12 * run.Values("msy")[0], 1e-8);
        Near.Relative(best, 12 * run.Values("f_msy")[0], 1e-4);
    }

    [Fact]
    public void A_year_is_Baranovs_with_discards_and_then_a_year_older()
    {
        const string Changes =
            "parameters: "
            + "{start_depletion: null, start_numbers: [400, 300, 200, 100], weight_at_age: [1, 2, 3, 4], catch_weight_at_age: [2, 3, 4, 5]}, "
            + "fleets: {only: {selectivity: [0.5, 1, 1, 1], retention: [0.2, 1, 1, 1], discard_mortality: 0.25}}, "
            + "observation: {series: {ages: {measures: catch_numbers}}}, recruitment: {type: hockey_stick}";
        using Simulated run = Run(
            Simple.Replace("steepness: 0.5", "breakpoint_ssb: 4000", StringComparison.Ordinal),
            Changes,
            "rule: {type: constant_f, f_per_year: 0.5}"
        );
        double young = 400 * 0.5 * 0.5 * (1 - Math.Exp(-0.4)) / 0.4;
        double older = (300 * 3 + 200 * 4 + 100 * 5) * 0.5 / 0.8 * (1 - Math.Exp(-0.8));
        Near.Relative(0.2 * 2 * young + older, run.Part("fleets").Yearly("landings")[0], 1e-12);
        Near.Relative(0.8 * 0.25 * 2 * young, run.Part("fleets").Yearly("discards")[0], 1e-12);

        // The SSB of 2,000 is half the breakpoint.
        Near.Relative(
            500 * 1 + 400 * Math.Exp(-0.4) * 2 + (300 * 3 + 300 * 4) * Math.Exp(-0.8),
            run.Outcomes().Doubles("ssb")[12],
            1e-12
        );
    }

    [Theory]
    [InlineData(Quota)]
    [InlineData(Quota + ", allocation: {nets: 0.3}, quota: landings, limits: {minimum_size: 45}")]
    [InlineData("rule: {type: constant_effort, effort: 30}, limits: {closed_areas: south}")]
    public void The_fleets_catches_add_up_to_the_stocks(string procedure)
    {
        using Simulated run = Run(TwoAreas, "fleet: {effort_sd: 0.3}, fleets: {line: {implementation_sd: 0.2}}", procedure);
        double[][] fleets = [.. run.Part("fleets").Doubles("catch").Chunk(60)];
        Assert.All(run.Outcomes().Doubles("catch").Index(), month =>
            Near.Relative(month.Item, fleets.Sum(fleet => fleet[month.Index]), 1e-12)
        );
        Assert.True(run.Outcomes().Doubles("catch").Min() > 0);
    }

    [Fact]
    public void Movement_conserves_fish()
    {
        Random random = new RandomStream(1, "movement").Sequence();
        string Shares() => string.Join(", ", Enumerable.Range(0, 13).Select(_ => Invariant($"{random.NextDouble()}")));
        const string Unfished = "parameters: {start_depletion: 1}";
        const string Closed = "rule: {type: constant_f, f_per_year: 0}";
        double[] still = Simulated.Run(TwoAreas, $"{Unfished}, movement: []", Closed).Doubles("biomass");
        for (int draw = 0; draw < 5; draw++)
        {
            string moves =
                $"movement: [{{from: north, to: south, share: [{Shares()}], season: 1}}, {{from: north, to: south, share: [{Shares()}]}}, {{from: south, to: north, share: [{Shares()}]}}]";
            Assert.All(still.Zip(Simulated.Run(TwoAreas, $"{Unfished}, {moves}", Closed).Doubles("biomass")), month =>
                Near.Relative(month.First, month.Second, 1e-11)
            );
        }
    }

    [Theory]
    [InlineData(Quota, "", "")]
    [InlineData("rule: {type: constant_catch, catch_per_year: 900}", "", "")]
    [InlineData("rule: {type: constant_effort, effort: 30}", "", "")]
    [InlineData("estimator: {type: perfect}, rule: {type: hockey_stick}, lag: 5", "", "")]
    [InlineData(Quota, ", allocation: {line: 0.5}", ", allocation: {line: 0.25, other: 0.25}")]
    public void One_fleet_split_in_halves_changes_nothing(string procedure, string whole, string halves)
    {
        const string Split =
            "fleets: "
            + "{line: {share: 0.15}, other: {area: south, share: 0.15, selectivity: {type: logistic, midpoint: 4, slope: 2}}}";
        Frame one = Simulated.Run(TwoAreas, "", procedure + whole);
        Frame two = Simulated.Run(TwoAreas, Split, procedure + halves);
        foreach (string column in (string[])["ssb", "catch", "f", "effort", "ssb_ratio"])
            Assert.All(one.Doubles(column).Zip(two.Doubles(column)), month =>
                Near.Relative(month.First, month.Second, 1e-6, column)
            );
    }

    [Theory]
    [InlineData("catch", "")]
    [InlineData("landings", ", quota: landings")]
    [InlineData("landings", ", quota: landings, limits: {minimum_size: 45, closed_months: [4]}")]
    [InlineData("catch", ", every: 1")]
    [InlineData("catch", ", every: 24")]
    public void Each_fleet_takes_its_share_of_what_the_quota_limits_in_its_own_season(string counted, string terms)
    {
        using Simulated run = Run(TwoAreas, "", Quota + ", allocation: {trawl: 0.5, nets: 0.1, line: 0.4}" + terms);
        double[] expected = [.. ((double[])[60, 12, 48]).SelectMany(share => Enumerable.Repeat(share, 5))];
        Assert.All(expected.Zip(run.Part("fleets").Yearly(counted)), year => Near.Relative(year.First, year.Second, 1e-9));
        Assert.All(run.Part("fleets").Doubles("catch")[60..120].Index(), month =>
            Assert.True(month.Item == 0 || month.Index % 12 is >= 2 and <= 4)
        );
    }

    [Fact]
    public void A_fleet_that_cannot_take_its_share_is_counted_and_the_others_take_theirs()
    {
        using Simulated run = Run(
            TwoAreas,
            "areas: {north: 0.999, south: 0.001}, movement: []",
            Quota + ", allocation: {line: 0.5}"
        );
        double[] catches = run.Part("fleets").Yearly("catch");
        Near.Relative(60, catches[4] + catches[9], 1e-9);
        Assert.InRange(catches[14], 0, 1);
        Assert.Equal("fleet_max_f", run.Outcomes().Texts("binding_limit")[^1]);
        Assert.InRange(run.Scores()[0, 0, "capped_share"].Value, 0.9, 1);
        Assert.Equal([0, 0], run.Part("fleet_scores").Doubles("capped_share")[..2]);
    }

    [Fact]
    public void A_closed_areas_part_goes_to_the_others_from_the_first_advice()
    {
        using Simulated run = Simulated.From(
            Simulated.Text(
                TwoAreas,
                "start: 2017-01, interim: {f: status_quo}",
                $"open: {{{Quota}}}, closed: {{{Quota}, limits: {{closed_areas: [north]}}}}"
            )
        );
        Assert.Equal(run.Outcomes(0).Doubles("biomass")[0], run.Outcomes(1).Doubles("biomass")[0]);
        double[] catches = run.Part("fleets", 1).Yearly("catch");
        Assert.Equal(0, catches[..10].Sum());
        Near.Relative(120, catches[10], 1e-9);
    }

    [Fact]
    public void A_fleets_own_overshoot_is_its_alone()
    {
        using Simulated run = Run(TwoAreas, "fleets: {line: {overshoot: 0.25}}", Quota + ", allocation: {line: 0.5}");
        double[] catches = run.Part("fleets").Yearly("catch");
        Near.Relative(75, catches[10], 1e-9);
        Near.Relative(60, catches[0] + catches[5], 1e-9);
    }

    [Theory]
    [InlineData("allocation: {nets: 0.3}")]
    [InlineData("quota: landings, limits: {minimum_size: 45}")]
    [InlineData("quota: landings, allocation: {trawl: 0.6}, limits: {closed_areas: south, closed_months: [5]}, every: 24")]
    public void Under_a_procedures_own_terms_advice_does_not_depend_on_the_lag(string terms)
    {
        const string Quiet = "parameters: {recruitment_sd: 0}, start: 2016-01, interim: {f: status_quo}";
        double[] Catches(int lag) =>
            Simulated
                .Run(
                    TwoAreas,
                    Quiet,
                    Invariant($"estimator: {{type: perfect}}, rule: {{type: hockey_stick}}, lag: {lag}, {terms}"),
                    years: 8
                )
                .Doubles("catch");
        double[] prompt = Catches(1);
        foreach (int lag in (int[])[2, 7, 13, 30])
            Assert.All(prompt.Zip(Catches(lag)), month =>
                Near.Relative(month.First, month.Second, 1e-8, Invariant($"lag {lag}"))
            );
    }

    [Fact]
    public void A_rule_on_one_fleets_catch_rate_at_MSY_rests_there()
    {
        const string Logbooks =
            "parameters: {recruitment_sd: 0}, fleets: {nets: {monthly_pattern: null}}, observation: "
            + "{series: {logbooks: {measures: catch_rate, fleet: line, month: all}}}";
        using Simulated run = Run(
            TwoAreas,
            Logbooks,
            "rule: "
                + "{type: catch_rate, series: logbooks, max_effort: {times_msy: 1}, trigger: {times_msy: 0.5}, limit: {times_msy: 0.25}}",
            years: 80
        );
        Frame fleets = run.Part("fleets");
        Near.Relative(
            2 * run.Study.Procedures[0].Policy.Rule.Shape!.Trigger,
            fleets.Yearly("landings")[^1] / fleets.Yearly("effort")[^1],
            1e-5
        );
        Near.Relative(
            fleets.Doubles("landings")[^1] / fleets.Doubles("effort")[^1],
            run.Part("series").Doubles("value")[^1],
            1e-12
        );
    }

    [Fact]
    public void That_rule_follows_its_series_down_its_ramp()
    {
        const string Logbooks = "observation: {series: {logbooks: {measures: catch_rate, fleet: line, month: all}}}";
        using Simulated run = Run(
            TwoAreas,
            Logbooks,
            "rule: {type: catch_rate, series: logbooks, max_effort: 20, trigger: 100, limit: 0, smoothing: 0.5}"
        );
        double[] rates = run.Part("series").Doubles("value");
        double[] allowed = run.Outcomes().Doubles("allowance");
        Assert.Equal([20, 20], allowed[..2]);
        Near.Relative(20 * rates[0] / 100, allowed[2], 1e-12);
        Near.Relative(20 * (rates[0] + rates[1]) / 2 / 100, allowed[3], 1e-12);
    }

    [Theory]
    [InlineData("rule: {type: constant_effort, effort: 20}", "")]
    [InlineData("rule: {type: constant_effort, effort: 20}", ", allocation: {nets: 0.5}")]
    [InlineData("rule: {type: constant_effort, effort: 20}", ", limits: {closed_areas: south}")]
    [InlineData("rule: {type: catch_rate, max_effort: 20, trigger: 1e-9, limit: 0}", "")]
    [InlineData("rule: {type: catch_rate, max_effort: 20, trigger: 1e-9, limit: 0}", ", allocation: {nets: 0.5}")]
    [InlineData("rule: {type: catch_rate, max_effort: 20, trigger: 1e-9, limit: 0}", ", limits: {closed_areas: south}")]
    [InlineData("rule: {type: constant_catch, catch_per_year: 900}", ", limits: {max_effort: 20}")]
    [InlineData("rule: {type: constant_f, f_per_year: 9}", ", limits: {max_effort: 20, closed_areas: south}")]
    public void A_limit_on_effort_holds_the_fleets_efforts_added_up(string rule, string terms)
    {
        using Simulated run = Run(
            TwoAreas,
            "parameters: {q: null}, fleets: {trawl: {q: 0.001}, nets: {q: 0.004}, line: {q: 0.0005}}",
            rule + terms
        );
        double[] byFleet = run.Part("fleets").Yearly("effort");
        Near.Relative(240, byFleet[0] + byFleet[5] + byFleet[10], 1e-9);
        Near.Relative(240, run.Outcomes().Yearly("effort")[0], 1e-9);
        Near.Relative(240, run.Outcomes().Yearly("observed_effort")[0], 1e-9);
        if (terms.Contains("nets", StringComparison.Ordinal) && rule.Contains("constant", StringComparison.Ordinal))
            Near.Relative(120, byFleet[5], 1e-9);
    }

    [Fact]
    public void Starting_numbers_in_equilibrium_stay_there_when_the_stock_spawns_late()
    {
        // With Z = 0.5, January's numbers fall by exp(-Z) with age, and October's SSB is exp(-0.75 Z) of their weight.
        double[] perRecruit = [1, Math.Exp(-0.5), Math.Exp(-1), Math.Exp(-1.5) / (1 - Math.Exp(-0.5))];
        double ssbPerRecruit = 2 * perRecruit.Sum() * Math.Exp(-0.375);
        double unfished = 1000 * 2 / (1 - Math.Exp(-0.3)) * Math.Exp(-0.225);
        double recruits = 2000 / 1.5 - unfished * 0.5 / 1.5 / ssbPerRecruit;
        string numbers = string.Join(", ", perRecruit.Select(share => Invariant($"{share * recruits:R}")));
        Frame outcomes = Simulated.Run(
            Simple,
            $"spawning_month: 10, parameters: {{start_depletion: null, start_f_per_year: 0.2, start_numbers: [{numbers}]}}",
            "rule: {type: constant_f, f_per_year: 0.2}"
        );
        Assert.All(outcomes.Doubles("ssb"), ssb => Near.Relative(recruits * ssbPerRecruit, ssb, 1e-10));
    }

    [Fact]
    public void The_ages_that_are_sampled_are_those_of_the_catch_and_of_the_survey()
    {
        const string Sampled =
            "reference: {basis: spr, ratio: 0.6}, parameters: {start_depletion: null, start_numbers: [400, 300, 200, 100]}, "
            + "fleets: {only: {selectivity: [0, 1, 1, 1]}}, "
            + "observation: "
            + "{series: {caught: {measures: catch_numbers, sample_size: 1000000}, seen: {measures: numbers, selectivity: [0.5, 1, 1, 0], sample_size: 1000000}}}";
        using Simulated run = Run(Simple, Sampled, "rule: {type: constant_f, f_per_year: 0.5}");
        Operating.OperatingDynamics dynamics = run.Study.Scenario.OperatingModels[0].Dynamics;
        Operating.IStocks stocks = dynamics.Stock.Start([run.Study.Scenario.OperatingModels[0].Sample(1).First().Stock]);
        double[] atAge = new double[4];
        Near.Relative(700, stocks.Measure(0, dynamics.Observation.Series[1].Measure, atAge), 1e-12);
        Assert.Equal([200, 300, 200, 0], atAge);
        stocks.State.F[0] = 0.1;
        stocks.Step(0);
        stocks.Measure(0, dynamics.Observation.Series[0].Measure, atAge);
        Assert.All(atAge.Zip([0, 300, 200, 100]), age =>
            Near.Relative(age.Second * 0.8 * (1 - Math.Exp(-0.125)), age.First, 1e-12)
        );
    }

    [Fact]
    public void Each_morph_grows_in_its_own_way()
    {
        const string Morphs =
            "morphs: {slow: 0.25, fast: 0.75}, parameters: "
            + "{weight_at_age: null, weight_a: 0.001, weight_b: 3, linf: 20, growth_k_per_year: 0.2, growth_k_per_year_fast: 0.6}";
        static double Unfished(double k) =>
            Enumerable
                .Range(1, 4)
                .Sum(age =>
                    Math.Exp(-0.3 * (age - 1)) / (age == 4 ? 1 - Math.Exp(-0.3) : 1) * Math.Pow(20 * (1 - Math.Exp(-k * age)), 3)
                );
        Near.Relative(0.25 * Unfished(0.2) + 0.75 * Unfished(0.6), Simulated.Run(Simple, Morphs, Quota).Doubles("ssb")[0], 1e-12);
    }

    [Fact]
    public void Process_error_on_survival_has_a_mean_of_one()
    {
        const string Closed = "rule: {type: constant_f, f_per_year: 0}";
        double[] ssb =
        [
            .. Simulated
                .Run(Simple, "parameters: {survival_sd: 0.3}", Closed, years: 2, replicates: 2000)
                .Doubles("ssb")
                .Chunk(24)
                .Select(future => future[12]),
        ];
        Near.Relative(2000 / (1 - Math.Exp(-0.3)), ssb.Average(), 0.01);
        Assert.True(ssb.Max() > 1.3 * ssb.Min());
    }

    [Fact]
    public void Resampled_recruits_keep_their_values_and_follow_each_other()
    {
        const string Resampled =
            "recruitment: {type: resample, from: 2001, to: 2002}, reference: {basis: spr, ratio: 0.4}, "
            + "parameters: "
            + "{r0: null, steepness: null, recruitment_sd: null, recruits: [500, 1500], recruitment_autocorrelation: 0.5}";
        double[] recruits = Simulated
            .Run(Simple, Resampled, "rule: {type: constant_f, f_per_year: 0}", years: 1000)
            .Yearly("recruits");
        Assert.Equal([500, 1500], recruits.Select(value => Math.Round(value, 6)).Distinct().Order());

        // Two normals with a correlation of 1/2 have the same sign with a chance of 1/2 + asin(1/2) / π.
        Near.Relative(2.0 / 3, recruits.Zip(recruits[1..]).Average(pair => pair.First == pair.Second ? 1 : 0), 0.07);
    }

    [Fact]
    public void A_table_and_draws_describe_the_same_stock_as_lists_do()
    {
        const string Rule = "p: {rule: {type: constant_f, f_per_year: 0.2}}";
        const string Rest = "parameters: {weight_at_age: null, maturity_at_age: null}, fleets: {only: {selectivity: null}}";
        (string, string)[] files =
        [
            (
                "ages.csv",
                "year,age,weight_at_age,maturity_at_age,selectivity_only\n2001,4,9,,\n2001,3,9,,\n2001,2,9,,\n2001,1,9,,\n2002,1,1,0,0.5\n2002,2,2,1,1\n2002,4,4,1,1\n2002,3,3,1,1\n"
            ),
            ("draws.csv", "weight_at_age[1],weight_at_age[2],weight_at_age[3],weight_at_age[4]\n1,2,3,4\n"),
        ];
        double[] Ssb(string changes)
        {
            using Simulated run = Simulated.From(Simulated.Text(Simple, changes, Rule, years: 30), null, files);
            return run.Outcomes().Doubles("ssb");
        }

        double[] listed = Ssb(
            "parameters: {weight_at_age: [1, 2, 3, 4], maturity_at_age: [0, 1, 1, 1]}, fleets: "
                + "{only: {selectivity: [0.5, 1, 1, 1]}}"
        );
        Assert.Equal(listed, Ssb($"{Rest}, ages: null, at_age: ages.csv"));
        Assert.Equal(
            listed,
            Ssb(
                "draws: draws.csv, parameters: {weight_at_age: null, maturity_at_age: [0, 1, 1, 1]}, fleets: "
                    + "{only: {selectivity: [0.5, 1, 1, 1]}}"
            )
        );
        double[] resampled = Ssb($"{Rest}, ages: null, at_age: ages.csv, biology: {{resample_years: 2}}");
        Assert.InRange(resampled[^120..].Max() / resampled[^120..].Min(), 2, 4);
    }

    [Theory]
    [InlineData("areas: {north: 0.7, south: 0.7}", Quota, "add up to 1.4")]
    [InlineData("fleets: {line: {area: east}}", Quota, "'east' is not known")]
    [InlineData("fleets: {line: {selectivity: null}}", Quota, "'selectivity' is missing")]
    [InlineData("fleets: {line: {q: 1}}", Quota, "some fleets have a 'q'")]
    [InlineData("parameters: {linf_fast: 90}", Quota, "both 'linf_male' and 'linf_fast'")]
    [InlineData("parameters: {linf_mail: 90}", Quota, "linf_mail: no fish takes this value")]
    [InlineData("parameters: {start_depletion: null}", Quota, "say where the stock starts")]
    [InlineData("parameters: {m_at_age: [1, 2]}", Quota, "both 'm_at_age' and 'm_per_year'")]
    [InlineData("parameters: {maturity_l50_male: 30}", Quota, "only females count")]
    [InlineData("parameters: {maturity_l50: null, maturity_a50: 40}", Quota, "above the last age")]
    [InlineData("fleets: {line: {selectivity: {midpoint: 40}}}", Quota, "add 'by: length'")]
    [InlineData("fleets: {line: {q: 1}, nets: {q: 1}, trawl: {q: 1}}", Quota, "each fleet has a 'q' of its own")]
    [InlineData(
        "parameters: {start_depletion: null, start_numbers: [0, 9, 8, 7, 6, 5, 4, 3, 2, 1, 1, 1, 1]}",
        Quota,
        "Give the last year's F"
    )]
    [InlineData("", "rule: {type: constant_catch, catch_per_year: {times_msy: 1e308}}", "beyond the range of numbers")]
    [InlineData("movement: [{from: north, to: north, share: 0.1}]", Quota, "the same area")]
    [InlineData("", Quota + ", allocation: {trawls: 0.5}", "there is no fleet 'trawls'")]
    [InlineData("", Quota + ", allocation: {trawl: 0.5, nets: 0.2, line: 0.2}", "the shares leave 10.0%")]
    [InlineData("", Quota + ", allocation: {trawl: 0.5, nets: 0.6}", "add up to 1.1")]
    [InlineData("", Quota + ", allocation: {line: 0.5}, limits: {closed_areas: south}", "its area is closed")]
    [InlineData("", Quota + ", allocation: {nets: 0.5}, limits: {closed_months: [3, 4, 5]}", "no open month in its season")]
    [InlineData("", Quota + ", limits: {closed_areas: [north, south]}", "Open one")]
    [InlineData("", Quota + ", quota: landings, limits: {max_increase: 0.1}", "catches, not landings")]
    [InlineData("", "rule: {type: constant_f, f_per_year: 0.1}, quota: landings", "this rule sets no quota")]
    public void A_slip_is_named(string changes, string procedure, string message) =>
        Assert.Contains(
            message,
            Simulated.ErrorOf(Simulated.Text(TwoAreas, changes, $"p: {{{procedure}}}")),
            StringComparison.Ordinal
        );

    [Fact]
    public void Another_stock_refuses_terms_for_fleets() =>
        Assert.Contains(
            "need an age-structured stock",
            Simulated.ErrorOf(Simulated.Text(Simulated.ProductionStock, "", $"p: {{{Quota}, allocation: {{trawl: 1}}}}")),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("fleets: {line: {discard_mortality: 0.1}}", Quota, "'fleets.line.discard_mortality' changes nothing")]
    [InlineData("fleets: {line: {creep_per_year: 0.1}}", Quota, "no procedure can feel 'fleets.line.creep_per_year'")]
    [InlineData("parameters: {length_cv: 0.2}", Quota, "'length_cv' changes nothing")]
    [InlineData(
        "fleets: {trawl: {retention: null, discard_mortality: null}}",
        Quota + ", quota: landings",
        "'quota: landings' changes nothing"
    )]
    [InlineData(
        "fleets: {trawl: {discard_mortality: 1}}",
        Quota + ", limits: {minimum_size: 40}",
        "spares no fish of the fleets 'trawl', 'nets' and 'line'"
    )]
    [InlineData("", Quota + ", limits: {minimum_size: 0.4}", "no fleet lands fish so short")]
    [InlineData("", Quota + ", limits: {minimum_size: 450}", "over 80.0% of the landings are under")]
    [InlineData("", Quota + ", limits: {closed_months: [3, 4, 5]}", "no season to the fleet 'nets'")]
    [InlineData(
        "observation: {series: {logs: {measures: catch_rate, fleet: line}}}",
        "rule: {type: index_target, control: f_per_year, series: logs, target: 1, at_target: 0.1}, limits: {closed_areas: south}",
        "a fleet that it stops"
    )]
    public void What_changes_nothing_is_named(string changes, string procedure, string message)
    {
        using Simulated run = Run(TwoAreas, changes, procedure);
        Assert.Contains(run.Study.Description.Warnings, warning => warning.Contains(message, StringComparison.Ordinal));
        using Simulated plain = Run(TwoAreas, "", Quota);
        Assert.Empty(plain.Study.Description.Warnings);
    }

    [Fact]
    public async Task The_fleets_table_is_the_mean_of_their_months_with_and_without_outcomes()
    {
        using var scratch = new Scratch();
        string path = scratch.Write(
            "s.yaml",
            Simulated.Text(TwoAreas, "", $"p: {{{Quota}}}, q: {{{Quota}, allocation: {{line: 0.5}}}}", replicates: 3)
        );
        await CommandResult.SucceedAsync("run", path, "--out", scratch["monthly"]);
        await CommandResult.SucceedAsync("run", path, "--out", scratch["none"], "--outcomes", "none");
        string table = await File.ReadAllTextAsync(scratch["monthly/tables/fleets.csv"]);
        Assert.Equal(table, await File.ReadAllTextAsync(scratch["none/tables/fleets.csv"]));
        StoredRun stored = StoredRun.Open(scratch["monthly"]);
        Frame months = stored.Read(stored.Batches[0], "fleets")!;
        double discards = months
            .Doubles("discards")
            .Where((_, row) => months.Texts("procedure")[row] == "q" && months.Texts("fleet")[row] == "trawl")
            .Average();
        RunResults results = RunResults.Open(scratch["monthly"]);
        Near.Relative(10 - discards, results.Metric("model", "q", "mean_landings").Value, 1e-9);
        Near.Relative(discards, FleetBoard.Read(stored)![new Trial(0, 1), 0, "mean_discards"].Value, 1e-12);
        Assert.Matches(
            @"(?s)Landings \(biomass units a year\).*\| line \|[^|]+\| 60\b",
            await File.ReadAllTextAsync(scratch["monthly/report.md"])
        );
    }

    private static Simulated Run(string stock, string changes, string procedure, int years = 5) =>
        Simulated.From(Simulated.Text(stock, changes, $"p: {{{procedure}}}", years));
}
