namespace Mse.Tests;

/// <summary>
/// The samples in `Keys`, each with the changes that <see cref="KeyChange.Near"/> cannot find.
/// A key is tried in the first sample that has it.
/// </summary>
internal static class KeyCases
{
    private const string NoSuchData = "changes nothing, because the loop has no graded catch";

    public static OrderedDictionary<string, KeyChange[]> All { get; } =
        new()
        {
            ["production"] =
            [
                // There is no other format.
                new("format", "2") { Draws = "this version of Mse reads format 1" },
                Model("by_msy/interim/f", null) with
                {
                    Beside = "{catch: {2019: 100}}",
                },
                Model("by_msy/reference/basis", "msy") with
                {
                    Beside = "{from: null, to: null}",
                },
                Model("by_msy/draws", "other-past.csv"),
                Model("listed/type", "catch_survey") with
                {
                    Beside =
                        "{recruitment: {type: mean}, parameters: {m_per_year: 0.5, q: 0.001, "
                        + "start_post_recruits: 300, mean_recruits: 200, recruitment_sd: 0, "
                        + "ssb: [400], f: [0.2]}}",
                },
                Procedure("by_survey/rule/series", "catch_rate"),
                Procedure("by_effort/rule/type", "constant_catch") with
                {
                    Beside = "{effort: null, catch_per_year: 20}",
                },
            ],
            ["study"] =
            [
                new("base_model", "stressed"),
                new("leave_out", "[stressed]"),
                Model("stressed/extends", "large"),
                Procedure("assessed/estimator/type", "perfect") with
                {
                    Beside = "{sd: null}",
                },
            ],
            ["rules"] = [Procedure("slope/rule/series", "catch_rate"), Procedure("ices/rule/limit", "10")],
            ["tuning"] = [],
            ["tables"] =
            [
                Model("mapped/draws/columns/k/column", "large"),
                Model("mapped/past/ssb", "early") with
                {
                    Draws = "'past.ssb' is in no chart",
                },
                Model("marks/draws/file", "separated.csv"),
                Model("workbook/draws/sheet", "second"),
                Model("encoded/draws/encoding", "macintosh"),
                Model("coda/draws/chains", "[second.txt]"),
                Model("admb/draws/par", "second.par"),
                Model("admb/draws/estimated", "[k, b, c]"),
                Model("coded/observation/history/file", "other-history.csv"),
                Model("coded/observation/ignore_columns", "[remarks]") with
                {
                    Draws = "nothing reads the column 'notes'",
                },
                Model("fitted/fit/file", "other-production-assessment.yaml"),
                Model("fitted/fit/sensitivity", null),
            ],
            ["size"] =
            [
                Model("domed/selectivity/type", "logistic") with
                {
                    Beside = "{falling_midpoint: null, falling_slope: null}",
                },
            ],
            ["yearly"] =
            [
                Model("from_tables/recruitment/data", "other-yearly.csv"),
                Model("from_tables/predation/index/file", "other-predators.csv"),
                Model("from_tables/predation/index/column", "hake"),
                Model("mean/predation/biomass", "other-predators.csv"),
                Model("mean/predation/diet", "other-diet.csv"),
                Model("mean/predation/predators", "[hake]"),
                Model("mean/predation/fill/hake", "cod"),
                Model("mean/predation/form", "mean_diet") with
                {
                    Beside = "{fill: null}",
                },
                // The lists by length keep the count of bins at three.
                Model("lengths/bins/from", "13") with
                {
                    Beside = "{width: 9}",
                },
                Model("lengths/bins/to", "43") with
                {
                    Beside = "{width: 11}",
                },
                Model("lengths/bins/width", "12") with
                {
                    Beside = "{from: 7, to: 43}",
                },
                Model("lengths/seasons", "[6, 6]"),
                Model("matrices/growth_matrices/0/0", "[0.2, 0.8, 0]"),
            ],
            ["ages"] =
            [
                Model("grown/ages/from", "2"),
                Model("grown/sexes", "1") with
                {
                    Beside = "{female_share: null}",
                },
                Model("grown/morphs", "{slow: 0.2, fast: 0.8}"),
                Model("grown/areas", "{1: 0.5, 2: 0.5}"),
                Model("grown/movement/0/from", "2") with
                {
                    Beside = "{to: 1}",
                },
                Model("grown/movement/0/to", "1") with
                {
                    Beside = "{from: 2}",
                },
                Model("grown/seasons", "[3, 9]"),
                Model("grown/fleets/trawl/retention/by", "length"),
                Model("grown/fleets/line/area", "1"),
                Model("assessed/stock_synthesis/as", "draws") with
                {
                    Beside = "{weights: null}",
                },
                Model("grown/fleets/trawl/share", "0.609"),
                Model("grown/fleets/trawl/retention/type", "double_logistic") with
                {
                    Beside = "{falling_midpoint: 5, falling_slope: 1}",
                },
                Model("grown/observation/series/survey/area", "2"),
                Model("listed/observation/series/survey/fleet", "line"),
                Model("tabled/at_age", "other-ages.csv"),
                Model("assessed/stock_synthesis/folders", "[high, low]"),
                Procedure("closed/rule/series", "catch_rate"),
                Procedure("closed/limits/closed_areas", "[1]"),
            ],
            ["production-estimator"] =
            [
                Procedure("preyed_on/estimator/predation/predators", "rivals"),
                Procedure("preyed_on/estimator/predation/consumption/series", "eaten_twice"),
                Procedure("two_optima/estimator/parameters/k/start", "1000"),
                Procedure("two_optima/estimator/parameters/k/phase", "1"),
                Procedure("plain/estimator/indices/spring/se", null),
                Procedure("plain/estimator/indices/autumn/cv_of", "winter"),
            ],
            ["catch-survey-estimator"] =
            [
                Procedure("by_years/estimator/surveys/pair/recruits", "all"),
                Procedure("by_years/estimator/surveys/pair/post_recruits", "all"),
                Procedure("by_years/estimator/surveys/autumn/total", "old"),
                Procedure("by_years/estimator/catch/series", null),
                Procedure("by_years/estimator/mean_weight/stock", "other"),
                Procedure("by_years/estimator/predation/series", "other"),
                Procedure("by_spr/estimator/reference/basis", "years") with
                {
                    Beside = "{ratio: null, from: 2013, to: 2016}",
                },
            ],
            ["size-estimator"] =
            [
                Procedure("logistic/estimator/samples", null),
                Procedure("logistic/estimator/selectivity/type", "spline") with
                {
                    Beside = "{midpoint: null, slope: null, knots: [0, 6], logits: [-3, 5]}",
                },
                Procedure("logistic/estimator/parameters/grade_scale", "500") with
                {
                    Draws = $"'estimator.parameters.grade_scale' {NoSuchData}",
                },
                Procedure("logistic/estimator/parameters/count_scale", "2") with
                {
                    Draws = $"'estimator.parameters.count_scale' {NoSuchData}",
                },
                Procedure("logistic/estimator/weights/graded_catch", "2") with
                {
                    Draws = $"'estimator.weights.graded_catch' {NoSuchData}",
                },
                Procedure("logistic/estimator/weights/average_counts", "2") with
                {
                    Draws = $"'estimator.weights.average_counts' {NoSuchData}",
                },
            ],
            ["length-estimator"] =
            [
                Procedure("assessed/estimator/assessment", "other-length-assessment.yaml"),
                Procedure("assessed/estimator/reference/basis", "msy") with
                {
                    Beside = "{ratio: null}",
                },
            ],
            ["age-past"] = [Procedure("chr/rule/series", "catch_rate") with { Draws = "the base model's history needs" }],
            ["age-estimator"] =
            [
                Procedure("stated/estimator/catch/series", "sampled"),
                Procedure("stated/estimator/catch/correlation", "none") with
                {
                    Beside = "{correlation_groups: null}",
                },
                Procedure("stated/estimator/surveys/spring/correlation", "unstructured") with
                {
                    Beside = "{correlation_groups: null}",
                },
                Procedure("stated/estimator/surveys/spring/ages/to", "3") with
                {
                    Draws = "expected a list of 3",
                },
                Procedure("stated/estimator/ages/from", "2") with
                {
                    Draws = "expected a list of 3",
                },
                Procedure("stated/estimator/ages/to", "5") with
                {
                    Draws = "expected a list of 5",
                },
            ],
            ["age-assessment"] = [Procedure("assessed/estimator/assessment", "other-age-assessment.yaml")],
            ["simulated-past"] = [],
            ["program"] =
            [
                Procedure("own/rule/timeout_seconds", "0.05") with
                {
                    Beside = "{settings: {value: 20, wait: 10}}",
                    Draws = "gave no answer in 0.05 s",
                },
            ],
        };

    private static KeyChange Model(string path, string? value) => new($"operating_models/{path}", value);

    private static KeyChange Procedure(string path, string? value) => new($"procedures/{path}", value);
}
