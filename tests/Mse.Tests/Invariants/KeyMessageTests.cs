using System.Text.Json.Nodes;
using Mse.Simulation;

namespace Mse.Tests;

/// <summary>
/// The warnings about inputs that change nothing: each is given when it is true, and not when the input counts.
/// </summary>
public sealed class KeyMessageTests(KeyFiles files) : IClassFixture<KeyFiles>
{
    private const string Production =
        "type: production, parameters: {k: 1000, r: 0.48, q: 0.001, process_sd: 0.1, start_b_bmsy: 0.8}";

    private const string Yearly =
        "type: catch_survey, reference: {basis: spr, ratio: 0.6}, recruitment: {type: beverton_holt}, "
        + "parameters: {m_per_year: 0.5, start_post_recruits: 300, "
        + "start_recruits: 100, r0: 200, steepness: 0.6, recruitment_sd: 0}";

    private const string Catch = "rule: {type: constant_catch, catch_per_year: 50}";
    private const string Effort = "rule: {type: constant_effort, effort: 20}";
    private const string ByRate = "rule: {type: index_target, control: catch_per_year, target: 0.5, at_target: 100}";
    private const string BySurvey =
        "rule: {type: index_target, control: catch_per_year, series: survey, target: 500, at_target: 100}";
    private const string Slope = "rule: {type: index_slope, control: catch_per_year}, initial: 100";
    private const string SurveySlope = "rule: {type: index_slope, control: catch_per_year, series: survey}, initial: 100";
    private const string Perfect = "rule: {type: hockey_stick}, estimator: {type: perfect}";
    private const string Shortcut = "rule: {type: percentile, percentile: 50}, estimator: {type: shortcut, sd: 0}";

    private const string Survey = "M/observation/series/survey: {measures: biomass}";
    private const string Series = "M/observation/series/survey";

    private const string OwnRule = "P: {rule: {type: program, command: [python3, rule.py, 1], control: catch_per_year}}";

    private const string GrowthCurve =
        "M/parameters/season_linf: [38]; M/parameters/season_growth_k: "
        + "[0.5]; M/parameters/season_linf_sd: [4]; M/parameters/season_growth_k_sd: [0.1]";

    // In a change, M is the operating model and P the procedure. The last change of a case is the input in question.
    private static readonly Dictionary<string, Case> IdleCases = (
        (Case[])
            [
                new("no procedure reads the series 'survey'", Catch, Survey) { Unless = $"P: {{{BySurvey}}}" },
                new("autocorrelation' changes nothing, because its 'sd' is 0", BySurvey, Survey, $"{Series}/autocorrelation: 0.5")
                {
                    Unless = $"{Series}/sd: 0.2",
                },
                new("can feel 'fleet.creep_per_year'", Catch, "M/fleet/creep_per_year: 0.1")
                {
                    Unless = $"P: {{{Effort}}}",
                    Records = true,
                },
                new("can feel 'fleet.hyperstability'", BySurvey, Survey, "M/fleet/hyperstability: 0.5")
                {
                    Unless = $"{Series}/fishery_dependent: true",
                    Records = true,
                },
                new("can feel a catchability event", Catch, "M/events: [{from: 2021-01, multiply: {catchability: 2}}]")
                {
                    Unless = "P/limits/max_effort: 5",
                    Records = true,
                },
                new(
                    "no index is taken in those months",
                    BySurvey,
                    Survey,
                    $"{Series}/fishery_dependent: true",
                    "M/events: [{from: 2021-03, to: 2021-09, multiply: {catchability: 2}}]"
                )
                {
                    Unless = $"{Series}/month: 6",
                    Records = true,
                },
                new("a steady bias leaves a trend as it is", SurveySlope, Survey, $"{Series}/bias: 2")
                {
                    Unless = $"P: {{{BySurvey}}}",
                    Records = true,
                },
                new("can feel 'observation.catch_rate_sd'", Catch, "M/observation/catch_rate_sd: 0.2")
                {
                    Unless = $"P: {{{ByRate}}}",
                    Records = true,
                },
                new("can feel 'observation.catch_rate_bias'", Catch, "M/observation/catch_rate_bias: 2")
                {
                    Unless = $"P: {{{ByRate}}}",
                    Records = true,
                },
                new("can feel 'observation.missing_share'", Catch, "M/observation/missing_share: 0.5")
                {
                    Unless = $"P: {{{ByRate}}}",
                    Records = true,
                },
                new("can feel 'observation.reported_share'", Effort, "M/observation/reported_share: 0.5")
                {
                    Unless = $"P: {{{Catch}}}",
                    Records = true,
                },
                new("can feel 'observation.delay'", Catch, "M/observation/delay: 6") { Unless = $"P: {{{Perfect}}}" },
                new(
                    "no recruits join in those months",
                    Catch,
                    "M/events: [{from: 2021-03, to: 2021-09, multiply: {recruitment: 0.5}}]"
                )
                {
                    Stock = Yearly,
                    Unless = "M/events/0/to: 2022-01",
                },
                new(
                    "the predators eat nothing",
                    Catch,
                    "M/parameters/predator_biomass: 9",
                    "M/parameters/max_consumption: 0",
                    "M/parameters/half_saturation: 1",
                    "M/events: [{from: 2021-01, multiply: {predators: 2}}]"
                )
                {
                    Unless = "M/parameters/max_consumption: 1",
                },
                new("'reference.moving' changes nothing", Catch, "M/reference/moving: true")
                {
                    Unless = "M/events: [{from: 2021-01, multiply: {growth: 0.8}}]",
                },
                new("'interim' changes nothing", Catch, "M/start: 2020-01", "interim: {catch: {2019: 50}}")
                {
                    Unless = "M/start: 2019-01",
                },
                new(
                    "its catch for the date '2018' is not used",
                    Catch,
                    "M/start: 2019-01",
                    "interim: {catch: {2019: 50}}",
                    "interim/catch/2018: 50"
                )
                {
                    Unless = "M/start: 2018-01",
                },
                new(
                    "a robustness test carries none",
                    Catch,
                    $"operating_models/other: {{{Production}}}",
                    "M/role: robustness",
                    "M/weight: 2"
                )
                {
                    Unless = "M/role: reference",
                },
                new("there is no other reference model", Catch, "M/weight: 2")
                {
                    Unless = "operating_models/other: {extends: base, parameters: {k: 150}}",
                },
                new("'max_f_per_month' changes nothing", Catch, "M/fleet/max_f_per_month: 2")
                {
                    Unless = "M/fleet/max_f_per_month: 0.005",
                },
                new("'ignore_columns' changes nothing", Catch, "M/observation/ignore_columns: [notes]")
                {
                    Unless = "M/observation/history: history.csv",
                },
                new("'recruitment_autocorrelation' changes nothing", Catch, "M/parameters/recruitment_autocorrelation: 0.5")
                {
                    Stock = Yearly,
                    Unless = "M/parameters/last_recruitment_deviation: 0.5",
                },
                new("'last_recruitment_deviation' changes nothing", Catch, "M/parameters/last_recruitment_deviation: 0.5")
                {
                    Stock = Yearly,
                    Unless = "M/parameters/recruitment_autocorrelation: 0.5",
                },
                new(
                    "'half_saturation' changes nothing",
                    Catch,
                    "M/parameters/max_consumption: 0",
                    "M/parameters/half_saturation: 0.5"
                )
                {
                    Unless = "M/parameters/predator_biomass: 9; M/parameters/max_consumption: 1",
                },
                new("'earlier_ssb' changes nothing", Catch, "M/parameters/earlier_ssb: [90]")
                {
                    Stock = Yearly,
                    Unless = "M/parameters/start_recruits",
                },
                new("'last_ssb' changes nothing", Catch, "M/parameters/last_ssb: 90")
                {
                    Sample = "yearly/matrices",
                    Unless = "M/spawning_month: 5",
                },
                new("'conventions' changes nothing", Catch, "M/conventions: nslsap")
                {
                    Sample = "yearly/matrices",
                    Unless = "M/growth_matrices; " + GrowthCurve,
                },
                new("'season_recruit_share' changes nothing", Catch, "M/parameters/season_recruit_share: [0.5]")
                {
                    Sample = "yearly/matrices",
                    Unless =
                        "M/seasons: [6, 6]; M/parameters/season_recruit_share: [0.5, 0.5]; M/parameters/season_m: [0.2, 0.2]; "
                        + "M/parameters/season_2_selectivity: [1, 1, 1]; M/growth_matrices: "
                        + "[&same [[0.5, 0.5, 0], [0, 0.5, 0.5], [0, 0, 1]], *same]",
                },
                new(
                    "'season_growth_correlation' changes nothing",
                    Catch,
                    "M/parameters/season_growth_k_sd: [0, 0]",
                    "M/parameters/season_growth_correlation: [0.6, 0.6]"
                )
                {
                    Sample = "yearly/lengths",
                    Unless = "M/parameters/season_growth_k_sd: [0, 0.1]",
                },
                new("no procedure reads sizes", BySurvey, $"{Series}/sample_size: 50")
                {
                    Sample = "yearly/lengths",
                    Unless = OwnRule,
                },
                new(
                    "sample_size' changes nothing",
                    "rule: {type: hockey_stick}, fallback: close, estimator: {type: production, indices: {survey: {}}}",
                    $"{Series}/sample_size: 50"
                )
                {
                    Sample = "yearly/lengths",
                    Unless = OwnRule,
                },
                new("'lag' changes nothing", Catch, "P/lag: 6") { Unless = $"P/{ByRate}" },
                new("'every' changes nothing", Effort, "P/every: 6") { Unless = $"P/{ByRate}", Records = true },
                new("'initial' changes nothing", Perfect, "P/initial: 30") { Unless = "P/limits/max_increase: 0.1" },
                new("'fallback' changes nothing", Perfect, "P/fallback: close")
                {
                    Unless = "P/estimator: {type: production, indices: {catch_rate: {}}}",
                },
                new("there is nothing to lift", Perfect, "P/limits/lifted_under_limit: true") { Unless = "P/limits/floor: 10" },
                new("'estimator.autocorrelation' changes nothing", Shortcut, "P/estimator/autocorrelation: 0.5")
                {
                    Unless = "P/estimator/sd: 0.2",
                },
                new("'rule.percentile' changes nothing", Shortcut, "P/rule/percentile: 20")
                {
                    Unless = "P/grid: {estimator.sd: [0, 0.2]}",
                },
                new("'rule.reopen_at' changes nothing", Slope, "P/limits/floor: 10", "P/rule/reopen_at: 40")
                {
                    Unless = "P/limits/lifted_under_limit: true",
                },
                new("'estimator.weights.samples' changes nothing", "", "P/estimator/samples", "P/estimator/weights/samples: 3")
                {
                    Sample = "size-estimator/base/spline",
                    Unless = "P/estimator/samples: samples",
                },
                new(
                    "'estimator.parameters.male_identification' changes nothing",
                    "",
                    "P/estimator/samples",
                    "P/estimator/parameters/male_identification: 0.5"
                )
                {
                    Sample = "size-estimator/base/spline",
                    Unless = "P/estimator/samples: samples",
                },
                new("the loop has no graded catch", "", "P/estimator/weights/graded_catch: 3")
                {
                    Sample = "size-estimator/base/spline",
                    Unless = "P/estimator/weights",
                },
                new(
                    "the run ends before the first",
                    "",
                    "P/estimator/parameters/q_r0: 1000",
                    "P/estimator/catchability/breaks: 2021-01"
                )
                {
                    Sample = "size-estimator/base/spline",
                    Unless = "years: 2",
                },
                new(
                    "one 'q_r0' is fixed for all periods",
                    "",
                    "P/estimator/parameters/q_r0: 1000",
                    "P/estimator/catchability/breaks: 2019-06"
                )
                {
                    Sample = "size-estimator/base/spline",
                    Unless = "P/estimator/parameters/q_r0: estimate",
                },
                new(
                    "'estimator.samples' brings no new sizes",
                    "",
                    "P/estimator/samples",
                    "M/observation/series/samples/sample_size",
                    "P/estimator/samples: samples"
                )
                {
                    Sample = "size-estimator/base/spline",
                    Unless = "M/observation/series/samples/sample_size: 50",
                },
                new(
                    "only a start and bounds come from 'estimator.parameters.k'",
                    "",
                    "P/estimator/method: maximum_likelihood",
                    "P/estimator/parameters/k/cv: 0.01"
                )
                {
                    Sample = "production-estimator/base/plain",
                    Unless = "P/estimator/method: posterior_mode",
                },
                new("'estimator.indices.autumn.from' changes nothing", "", "P/estimator/indices/autumn/from: 2015")
                {
                    Sample = "production-estimator/base/other_forms",
                    Unless = "P/estimator/indices/autumn/periods",
                },
                new("'estimator.indices.autumn.sd' changes nothing", "", "P/estimator/indices/autumn/sd: 0.5")
                {
                    Sample = "production-estimator/base/other_forms",
                    Unless = "P/estimator/indices/autumn/periods/1/cv",
                },
            ]
    ).ToDictionary(one => one.Message);

    // These name a set-up that does act, but not as its author will expect.
    private static readonly Dictionary<string, Case> OddCases = (
        (Case[])
            [
                new("nothing reads the column 'notes'", Catch, "M/observation/history: history.csv")
                {
                    Unless = "M/observation/ignore_columns: notes",
                },
                new("its q is taken as 1", BySurvey, Survey, "M/observation/history: history.csv") { Unless = $"{Series}/q: 1" },
                new("has no real value after 2012", BySurvey, Survey, "M/observation/history: ended.csv")
                {
                    Unless = $"{Series}/until: 2030",
                },
                new("has real values every 2 years", BySurvey, Survey, "M/observation/history: biennial.csv")
                {
                    Unless = $"{Series}/every_years: 2",
                },
                new("whole catch for 2020 is taken before 2020-07", Catch, "start: 2020-07", "interim: {catch: {2020: 50}}")
                {
                    Unless = "start: 2021-01",
                },
                new(
                    "caps every quarter alike",
                    "rule: {type: catch_rate, max_effort: 20, trigger: 0.4, limit: 0.2}",
                    "M/fleet/monthly_pattern: [2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1]"
                )
                {
                    Unless = $"P: {{{Effort}}}",
                },
                new("'past.ssb' is in no chart", Catch, "M/draws: draws.csv", "M/past/ssb: early")
                {
                    Unless = "M/past: {ssb_ratio: early}",
                },
                new("'rule.trigger' changes no advice", ByRate, "P/grid: {rule.trigger: [0.3, 0.4]}")
                {
                    Unless = "P/grid: {rule.target: [0.3, 0.4]}",
                },
                new("the settings allow no cut of 5%", Perfect, "P/rule/min_f_ratio: 0.99")
                {
                    Unless = "P/rule/min_f_ratio: 0.5",
                },
                new("1 of the grid's settings allow no cut", Slope, "P/grid: {limits.max_decrease: [0, 0.2]}")
                {
                    Unless = "P/limits/lifted_under_limit: true",
                },
                new("the deepest cut is only 10.0%", Perfect, "P/rule/min_f_ratio: 0.9") { Unless = "P/rule/min_f_ratio: 0.7" },
                new("no new value of 'survey' will come", BySurvey, Survey, $"{Series}/until: 2019")
                {
                    Unless = $"{Series}/until: 2020",
                },
                new("so its advice there cannot follow the stock.", BySurvey, Survey, $"{Series}/delay: 120")
                {
                    Unless = $"{Series}/delay: 12",
                },
                new("'survey' will end in 2021", BySurvey, Survey, "years: 8", $"{Series}/until: 2021")
                {
                    Unless = $"{Series}/until: 2040",
                },
                new("a window of 60 months never holds a trend", SurveySlope, Survey, "years: 12", $"{Series}/every_years: 5")
                {
                    Unless = "P/rule/months: 61",
                },
                new("allow no cut of 5% or more", Perfect, "P/limits: {floor: 97, cap: 100}") { Unless = "P/limits/floor: 95" },
                new("no multiple of that opens the fishery", Slope, "P/initial: 0") { Unless = "P/rule/reopen_at: 40" },
                new(
                    "so nothing is caught there",
                    Catch,
                    "M/fleet/monthly_pattern: [1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]",
                    "P/limits/closed_months: [1, 2]"
                )
                {
                    Unless = "P/limits/closed_months: [1]",
                },
                new("measures the stock against another level", "", "P/estimator/reference/ratio: 0.7")
                {
                    Sample = "catch-survey-estimator/base/by_spr",
                    Unless = "M/reference/ratio: 0.7",
                },
            ]
    ).ToDictionary(one => one.Message);

    public static TheoryData<string> Messages => [.. IdleCases.Keys, .. OddCases.Keys];

    public static TheoryData<string> OfIdleInputs => [.. IdleCases.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void A_warning_is_given_until_its_cause_is_gone(string message)
    {
        Case one = IdleCases.GetValueOrDefault(message) ?? OddCases[message];
        Assert.Contains(Warnings(one.After(one.Changes)), warning => warning.Contains(message, StringComparison.Ordinal));
        Assert.DoesNotContain(Warnings(one.After([.. one.Changes, .. one.Unless.Split("; ")])), warning =>
            warning.Contains(message, StringComparison.Ordinal)
        );
    }

    [Theory]
    [MemberData(nameof(OfIdleInputs))]
    public void An_input_that_is_named_as_idle_is_idle(string message)
    {
        Case one = IdleCases[message];
        KeyRun without = KeyRun.Of(one.After(one.Changes[..^1]), files);
        KeyRun with = KeyRun.Of(one.After(one.Changes), files);
        Assert.Null(without.Error ?? with.Error);
        Assert.Equal(without.Stock, with.Stock, (before, after) => Math.Abs(before - after) <= 1e-4 * before);
        Assert.True(one.Records || with.HasResultsOf(without));
    }

    [Fact]
    public void A_finding_that_models_share_is_given_once()
    {
        var one = new Case("", Catch, "M/reference/moving: true", "operating_models/other: {extends: base}") { Unless = "" };
        Assert.Equal(
            ["In operating models 'base' and 'other', 'reference.moving' changes nothing, because there is no event."],
            Warnings(one.After(one.Changes))
        );
    }

    [Fact]
    public void No_shipped_scenario_that_needs_no_fit_has_an_idle_input()
    {
        // Those under `data` are recipes for simulated tables, whose observations are their whole purpose.
        string[] paths =
        [
            .. ShippedFiles
                .QuickScenarios.Select(root => root.Location.File)
                .Where(path => Path.GetDirectoryName(path) == Repository.PathTo("scenarios")),
        ];
        Assert.NotEmpty(paths);
        Assert.All(paths, path =>
        {
            using Scenario scenario = Scenario.Load(
                path,
                new StudyOptions { AllowExec = true },
                new InputFiles(),
                CancellationToken.None
            );
            string[] warnings =
            [
                .. IdleModelInputs.Warnings(scenario.OperatingModels, scenario.Procedures),
                .. IdleProcedureInputs.Warnings(scenario, scenario.Procedures),
            ];
            Assert.True(warnings.Length == 0, string.Join('\n', warnings));
        });
    }

    private IReadOnlyList<string> Warnings(JsonNode scenario)
    {
        using Study study = files.Load(scenario);
        return study.Description.Warnings;
    }

    /// <summary>
    /// A scenario of one model and one procedure, with changes written as `path: value`, or as a bare path to remove it.
    /// </summary>
    private sealed record Case(string Message, string Procedure, params string[] Changes)
    {
        /// <summary>Further changes, set apart by semicolons, after which the warning must go.</summary>
        public required string Unless { get; init; }

        public string Stock { get; init; } = Production;

        /// <summary>In place of the stock: a sample, its model and optionally its procedure, set apart by slashes.</summary>
        public string? Sample { get; init; }

        /// <summary>
        /// Whether the input shows in the record of effort or of observations, though the stock and its catch stay the same.
        /// </summary>
        public bool Records { get; init; }

        public JsonNode After(IEnumerable<string> changes) =>
            changes.Select(Parse).Aggregate(Start(), (scenario, change) => change.ApplyTo(scenario));

        private static KeyChange Parse(string change)
        {
            string[] parts = change.Split(": ", 2);
            string path = parts[0][0] switch
            {
                'M' => $"operating_models/base{parts[0][1..]}",
                'P' => $"procedures/only{parts[0][1..]}",
                _ => parts[0],
            };
            return new KeyChange(path, parts.ElementAtOrDefault(1));
        }

        private JsonNode Start()
        {
            JsonNode scenario = Yaml.Parse(
                    $"{{format: 1, replicates: 1, start: 2020-01, years: 4, operating_models: {{base: {{{Stock}}}}}}}"
                )
                .ToJson()!;
            JsonNode procedure = Yaml.Parse($"{{{Procedure}}}").ToJson()!;
            if (Sample?.Split('/') is [string sample, string model, .. var rest])
            {
                scenario = KeyFiles.Sample(sample);
                scenario["operating_models"] = new JsonObject { ["base"] = scenario["operating_models"]![model]!.DeepClone() };
                if (rest is [string name])
                    procedure = scenario["procedures"]![name]!.DeepClone();
            }

            scenario["procedures"] = new JsonObject { ["only"] = procedure };
            return scenario;
        }
    }
}
