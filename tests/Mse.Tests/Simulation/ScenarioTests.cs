using Mse.Results;
using Mse.Simulation;
using static Mse.Tests.Simulated;

namespace Mse.Tests;

public class ScenarioTests
{
    private const string Valid = """
        format: 1
        start: 2019-01
        years: 2
        replicates: 12
        operating_models:
          base:
            type: production
            draws: {file: draws.csv, columns: {k: K}}
            parameters: {q: 0.001, process_sd: 0.1, start_b_bmsy: 1}
            events:
              - {from: 2019-06, multiply: {growth: 0.5}}
        procedures:
          rule:
            rule: {type: catch_rate, max_effort: 20, trigger: 0.4, limit: 0.25}
        """;

    private static readonly (string, string) Draws = ("draws.csv", "K,r\n1000,0.1\n2000,0.2\n3000,0.3\n4000,0.4\n5000,0.5\n");

    [Theory]
    [InlineData(
        "years: 2",
        "years: 2\nreplicats: 3",
        "test.yaml:4: replicats: unknown key 'replicats'. Did you mean 'replicates'?"
    )]
    [InlineData(
        "trigger: 0.4",
        "triger: 0.4",
        "test.yaml:14: procedures.rule.rule.triger: 'trigger' is missing. Is 'triger' meant to be 'trigger'?"
    )]
    [InlineData(
        "trigger: 0.4",
        "trigger: 0.2",
        "test.yaml:14: procedures.rule.rule.trigger: the trigger (0.2) must be above the limit (0.25)"
    )]
    [InlineData(
        "k: K",
        "k: KK",
        "test.yaml:8: operating_models.base.draws.columns.k: 'draws.csv' has no column 'KK'. Did you mean 'K'?"
    )]
    [InlineData("k: K", "k: K, shap: K", "unknown key 'shap'. Did you mean 'shape'?")]
    [InlineData("q: 0.001, ", "", "has no catchability")]
    [InlineData("q: 0.001", "q: 0.001, k: 5", "'k' also has a value on line 9")]
    [InlineData(
        "q: 0.001",
        "q: {dist: normal, mean: 0.001, sd: 0.001}",
        "15.9% of this distribution is not. Add 'min' or 'max'."
    )]
    [InlineData("q: 0.001", "q: {dist: lognormal, meanlog: -7, sd: 0.1}", "exactly one of: sdlog, precision, cv")]
    [InlineData("start_b_bmsy: 1", "initial_b_bmsy: 1", "'start_b_bmsy' has no value")]
    [InlineData("growth: 0.5", "recruitment: 0.5", "this type of stock has no 'recruitment' to multiply")]
    [InlineData("from: 2019-06", "from: 2030-06", "lies outside the run")]
    [InlineData("type: production", "extends: base", "extends itself")]
    [InlineData("type: production", "type: production\n    start: 2013-01", "or set the scenario's 'start: 2013-01'")]
    [InlineData(
        "type: production",
        "type: production\n    reference: {basis: spr, ratio: 0.4}",
        "no reference points on the basis 'spr'"
    )]
    [InlineData("type: catch_rate", "type: catch_rate, lag: 0", "expected a whole number from 1")]
    [InlineData("type: catch_rate, max_effort: 20", "type: hockey_stick", "Add an 'estimator'")]
    [InlineData("limit: 0.25}", "limit: 0.25}\n    limits: {max_decrease: 0.2}", "Add 'initial:'")]
    [InlineData("limit: 0.25}", "limit: 0.25}\n    grid: {rule.triger: [1, 2]}", "Did you mean 'trigger'?")]
    [InlineData(
        "limit: 0.25}",
        "limit: 0.25}\n    grid: {rule.trigger: {from: 1, to: 2, steps: 999}, rule.limit: {from: 0, to: 1, steps: 999}}",
        "limit of 100000"
    )]
    [InlineData("years: 2", "years: 2\nobjectives: {limits: {risk_mean: {max: 5}}}", "Write 5% as 0.05")]
    [InlineData("years: 2", "years: 2\nobjectives: {maximise: risk_mean}", "is not better")]
    [InlineData("years: 2", "years: 5000", "from 1 to 1000")]
    [InlineData("format: 1", "format: 2", "Upgrade Mse")]
    public void Bad_input_names_its_place_and_its_fix(string good, string bad, string message) =>
        Assert.Contains(message, ErrorOf(Valid.Replace(good, bad, StringComparison.Ordinal), Draws));

    [Fact]
    public void NaN_in_a_draw_names_its_line() =>
        Assert.Contains("draws.csv:3: r:", ErrorOf(Valid, ("draws.csv", "K,r\n1000,0.1\n2000,NaN\n")));

    [Fact]
    public void All_errors_are_listed_at_once()
    {
        string text = Valid
            .Replace("process_sd: 0.1", "process_sd: -1, colour: red")
            .Replace("max_effort: 20", "max_effort: many")
            .Replace("replicates: 12", "replicates: 0");
        Assert.Equal(4, ErrorOf(text, Draws).Split('\n').Length);
    }

    [Fact]
    public void A_replicate_takes_a_whole_row_and_rows_repeat_only_when_all_are_used()
    {
        using Simulated run = From(Valid, null, Draws);
        using Simulated longer = From(Valid, new StudyOptions { Replicates = 30 }, Draws);
        double[] k = run.Values("k");
        Assert.Equal(k.Select(value => value / 10000), run.Values("r"));
        Assert.All(k[..10].Chunk(5), pass => Assert.Equal([1000, 2000, 3000, 4000, 5000], pass.Order()));
        Assert.NotEqual(k[..5], k[5..10]);
        Assert.Equal(k.Select(value => value / 1000), run.Outcomes().Doubles("draw").Where((_, row) => row % 24 == 0));
        Assert.Equal(run.Outcomes().Doubles("ssb"), longer.Outcomes().Doubles("ssb")[..288]);
    }

    [Fact]
    public void An_extension_replaces_a_column_and_adds_its_events()
    {
        const string Child =
            "  child: {extends: base, parameters: {k: 700}, events: [{from: 2020-01, multiply: {growth: 0.5}}]}\nprocedures:";
        using Simulated run = From(Valid.Replace("procedures:", Child), null, Draws);
        Assert.All(run.Values("ssb_unfished", 1), unfished => Assert.Equal(700, unfished));
        Assert.Equal(run.Values("r"), run.Values("r", 1));
        Assert.Equal(0.25, run.Study.Scenario.OperatingModels[1].Dynamics.Timeline[12].Growth);
    }

    [Fact]
    public void An_extension_may_state_a_series_error_that_its_parent_draws()
    {
        string text = Valid
            .Replace("{k: K}}", "{k: K, \"sd[survey]\": r}}\n    observation: {series: {survey: {measures: biomass}}}")
            .Replace("procedures:", "  child: {extends: base, observation: {series: {survey: {sd: 0.7}}}}\nprocedures:");
        using Simulated run = From(text, null, Draws);
        Assert.Equal(run.Values("r"), run.Values("sd[survey]"));
        Assert.Equal(0.7, run.Study.Scenario.OperatingModels[1].Dynamics.Observation.Series[0].Sd.Fixed);
    }

    [Fact]
    public void A_factorial_crosses_levels_and_multiplies_weights()
    {
        const string Factors = """
            factorial: {size: {small: {weight: 0.25, parameters: {k: 500}}, large: {weight: 0.75}},
              creep: {none: {weight: 2}, fast: {role: robustness, fleet: {creep_per_year: 0.05}}}}
            """;
        using Simulated run = From(Text(ProductionStock, Factors, "rule: {rule: {type: constant_effort, effort: 1}}"));
        Assert.Equal(
            [
                ("model (size small, creep none)", 0.5, Role.Reference),
                ("model (size small, creep fast)", 0.25, Role.Robustness),
                ("model (size large, creep none)", 1.5, Role.Reference),
                ("model (size large, creep fast)", 0.75, Role.Robustness),
            ],
            run.Study.Description.OperatingModels.Select(model => (model.Name, model.Weight, model.Role))
        );
        Assert.Equal((500, 1000), (run.Values("ssb_unfished", 1)[0], run.Values("ssb_unfished", 2)[0]));
    }

    [Fact]
    public void A_relative_setting_is_one_number_whatever_the_model_the_seed_and_the_replicates()
    {
        string text = Valid
            .Replace(
                "type: catch_rate, max_effort: 20, trigger: 0.4, limit: 0.25",
                "type: constant_effort, effort: {times_msy: 0.8}"
            )
            .Replace("procedures:", "  other: {extends: base, parameters: {r: 2}}\nprocedures:");
        using Simulated run = From(text, null, Draws);
        using Simulated small = From(text, new StudyOptions { Replicates = 1, Seed = 9 }, Draws);
        double[] allowances =
        [
            .. run.Outcomes().Doubles("allowance"),
            .. run.Outcomes(model: 1).Doubles("allowance"),
            .. small.Outcomes().Doubles("allowance"),
        ];
        Assert.All(allowances, allowance => Assert.Equal(0.8 * 0.15 / 12 / 0.001, allowance, 1e-9));
    }

    [Fact]
    public void A_grid_point_equals_the_same_rule_alone_and_other_procedures_change_nothing()
    {
        const string Noise =
            "parameters: {recruitment_sd: 0.6, linf_male: {dist: normal, mean: "
            + "28, sd: 1}}, fleet: {effort_sd: 0.4}, observation: {catch_rate_sd: 0.2}";
        string procedures =
            $"sweep: {{rule: {SeabobRule}, grid: {{rule.trigger: {{from: 200, to: 260, steps: 3}}, rule.lag: [1, 2, 3]}}}}";
        using Simulated grid = From(Text(SizeStock, Noise, procedures, replicates: 7));
        Frame all = grid.Study.Run(new Batch(0, 0, 7, 0, 9), CancellationToken.None).Parts["outcomes"];
        Frame alone = Run(SizeStock, Noise, $"rule: {SeabobRule.Replace("227.538", "230")}", replicates: 7);
        Assert.Equal("sweep (trigger 230, lag 2)", grid.Study.Procedures[4].Name);
        foreach (string column in (string[])["ssb", "catch", "effort", "index"])
            Assert.Equal(alone.Doubles(column), all.Doubles(column)[(4 * 420)..(5 * 420)]);
    }

    [Fact]
    public void A_trigger_in_the_wrong_unit_brings_a_warning()
    {
        using Simulated run = From(Valid.Replace("trigger: 0.4", "trigger: 400"), null, Draws);
        Assert.Contains("'catch_rate_scale'", Assert.Single(run.Study.Description.Warnings));
    }
}
