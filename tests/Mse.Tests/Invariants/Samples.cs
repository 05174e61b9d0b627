namespace Mse.Tests;

/// <summary>A stock without noise, that starts near its reference level.</summary>
/// <param name="Keys">The body of its operating model.</param>
/// <param name="RecruitSeries">The keys that split its numbers into recruits and post-recruits. Null if it has none.</param>
/// <param name="RecruitSeasons">The changes that give its recruits a season of their own.</param>
internal sealed record StockSample(string Keys, string? RecruitSeries, string RecruitSeasons = "")
{
    /// <summary>Whether its state must belong to a January, so that another first month needs an interim.</summary>
    public bool StartsInJanuary { get; init; }

    /// <summary>The changes that give it process noise.</summary>
    public string Noise { get; init; } = "parameters: {recruitment_sd: 0.4}";
}

/// <summary>
/// An estimator's block, and the stocks that it can work with. It is the right model for the stock of its own type.
/// </summary>
internal sealed record EstimatorSample(Func<string, string> Keys, Func<string, bool> WorksWith, bool Refits = true)
{
    /// <summary>What the stock must be for this to be its right model.</summary>
    public string Changes { get; init; } = "";
}

/// <summary>A rule that settles near 0.8 of the reference F.</summary>
internal sealed record RuleSample(string Keys, string Initial, bool NeedsEstimator = false, bool TakesEstimator = false);

/// <summary>A sample of every registered type, from which the property suite draws its combinations.</summary>
internal static class Samples
{
    public const string LengthAssessment = "lengths.yaml";

    private const string SizeBiology =
        "m_per_month: 0.2, growth_k_per_month: 0.2, linf_female: 32, growth_sd: 2, weight_a: 0.0005, weight_b: 2.7, "
        + "maturity_l50: 16, maturity_slope: 0.6, steepness: 0.8";

    private const string Quota = "{times_msy: 0.9}";

    public static IReadOnlyDictionary<string, StockSample> Stocks { get; } =
        new Dictionary<string, StockSample>
        {
            ["production"] = new(
                "type: production, parameters: {k: 1000, r: 0.6, q: 0.001, process_sd: 0, start_b_bmsy: 1.1}",
                null
            )
            {
                Noise = "parameters: {process_sd: 0.1}",
            },
            ["catch_survey"] = new(
                "type: catch_survey, recruitment: {type: mean}, reference: {basis: spr, ratio: 0.6}, "
                    + "parameters: {m_per_year: 0.5, start_post_recruits: 2400, "
                    + "start_recruits: 4000, mean_recruits: 4000, recruitment_sd: 0, q: 0.001}",
                ""
            ),
            ["age_structured"] = new(
                """
                type: age_structured, ages: {from: 1, to: 8}, sexes: 2, seasons: [6, 6], spawning_month: 4, areas: {north: 0.7, south: 0.3},
                  movement: [{from: north, to: south, share: 0.3}, {from: south, to: north, share: 0.2, season: 1}], recruitment: {type: beverton_holt},
                  parameters: {linf: 60, linf_male: 55, growth_k_per_year: 0.5, weight_a: 0.00001, weight_b: 3, m_per_year: 0.5, maturity_a50: 2.5, maturity_slope: 3,
                    r0: 1000, steepness: 0.7, recruitment_sd: 0, start_depletion: 0.32, q: 0.001},
                  fleets: {trawl: {area: north, share: 0.6, selectivity: {type: logistic, midpoint: 1.5, slope: 3}, retention: [0.3, 0.9, 1, 1, 1, 1, 1, 1], discard_mortality: 0.5},
                    line: {area: south, share: 0.4, selectivity: {type: logistic, midpoint: 2.5, slope: 3}}}
                """,
                ", split_age: 3",
                "recruitment_month: 5, fleets: {line: {monthly_pattern: [1, 1, 1, 3, 3, 3, 3, 1, 1, 1, 1, 1]}}"
            )
            {
                StartsInJanuary = true,
            },
            ["size_structured"] = new(
                "type: size_structured, bins: {count: 12, width: 0.5}, selectivity: {type: logistic, midpoint: 1.2, slope: 4}, "
                    + $"parameters: {{{SizeBiology}, linf_male: 28, r0: 1e9, "
                    + $"q: 0.0001, recruitment_sd: 0, start_f_per_month: 0.15}}",
                ", split_weight: 1",
                "recruitment: {monthly_pattern: [0, 0, 1, 3, 3, 1, 1, 1, 1, 1, 0, 0], delay: 2}"
            ),
            ["length_structured"] = new(
                """
                type: length_structured, bins: [10, 20, 30, 40], seasons: [3, 3, 6], spawning_month: 3, recruitment: {type: mean},
                  reference: {basis: spr, ratio: 0.4}, growth_matrices: [&growth [[0.6, 0.4, 0], [0, 0.7, 0.3], [0, 0, 1]], *growth, *growth],
                  parameters: {start_numbers: [150, 250, 150], weight_at_length: [3.375, 15.625, 42.875], spawners_at_length: [0, 0.5, 1], recruits_at_length: [1, 0, 0],
                    season_m: [0.15, 0.15, 0.15], season_recruit_share: [1, 0, 0], season_1_selectivity: &selected [0.1, 0.7, 1], season_2_selectivity: *selected,
                    season_3_selectivity: *selected, mean_recruits: 1000, recruitment_sd: 0, q: 0.001}
                """,
                ", split_length: 20"
            )
            {
                StartsInJanuary = true,
            },
        };

    public static IReadOnlyDictionary<string, EstimatorSample> Estimators { get; } =
        new Dictionary<string, EstimatorSample>
        {
            ["perfect"] = new(_ => "type: perfect", _ => true, Refits: false),
            ["shortcut"] = new(_ => "type: shortcut, sd: 0", _ => true, Refits: false),
            ["production"] = new(
                _ =>
                    "type: production, indices: {summer: {q: 1, sd: 0.001}}, "
                    + "parameters: {r: {dist: lognormal, median: 0.6, sdlog: 0.5}, "
                    + "initial_b_k: {dist: lognormal, median: 0.55, sdlog: 0.5}}",
                _ => true
            ),

            // A size stock's recruits come all year, so at its true q the January survey could not yield the catch, and no
            // optimum would exist.
            ["catch_survey"] = new(
                stock =>
                    $"type: catch_survey, parameters: {{m_per_year: "
                    + $"{(stock == "size_structured" ? "2.4" : "0.5")}}}, catch: {{series: caught, cv: 0.01}}, "
                    + "surveys: {winter: {recruits: young, post_recruits: old, recruit_catchability: 1, cv: 0.001, "
                    + $"q: {(stock == "size_structured" ? "0.1" : "1")}}}}}",
                stock => Stocks[stock].RecruitSeries is not null
            ),
            ["size_structured"] = new(
                _ =>
                    "type: size_structured, bins: {count: 12, width: 0.5}, "
                    + "selectivity: {type: logistic, midpoint: 1.2, slope: 4}, "
                    + $"parameters: {{{SizeBiology}, linf_male_difference: -4, initial_f_per_month: "
                    + $"0.001, recruitment_sd: 0.01, recruitment_autocorrelation: 0, effort_scale: 10}}",
                stock => stock == "size_structured"
            )
            {
                // Its first month has unfished recruits, which is right only for a stock that was all but unfished.
                Changes = "parameters: {start_f_per_month: 0.001}",
            },
            ["length_structured"] = new(
                _ => $"type: length_structured, assessment: {LengthAssessment}",
                stock => stock == "length_structured"
            ),
            ["age_structured"] = new(
                _ => "type: age_structured, mean_f_ages: {from: 5, to: 7}, surveys: {winter: {}}",
                stock => stock == "age_structured"
            )
            {
                // It has one area, sex and season, and its forecast takes mean recruits.
                Changes = """
                    sexes: 1, seasons: [12], areas: null, movement: null, recruitment_month: 1, recruitment: {type: mean}, reference: {basis: spr, ratio: 0.4},
                      parameters: {linf_male: null, r0: null, steepness: null, mean_recruits: 1000}, fleets: {line: null, trawl: {area: null, share: 1}},
                      observation: {series: {catch_at_age: {measures: catch_numbers, sd_at_age: 0}, winter: {measures: numbers, sd_at_age: 0}}}
                    """,
            },
        };

    public static IReadOnlyDictionary<string, RuleSample> Rules { get; } =
        new Dictionary<string, RuleSample>
        {
            ["constant_f"] = new("f_per_year: {times_msy: 0.8}", Quota, TakesEstimator: true),
            ["constant_effort"] = new("effort: {times_msy: 0.8}", "{times_msy: 0.8}"),
            ["constant_catch"] = new("catch_per_year: {times_msy: 0.7}", Quota),
            ["hockey_stick"] = new("f_ratio: 0.8, trigger: 0.3, limit: 0.1", Quota, NeedsEstimator: true, TakesEstimator: true),
            ["percentile"] = new(
                "percentile: 45, f_ratio: 0.8, trigger: 0.3, limit: 0.1",
                Quota,
                NeedsEstimator: true,
                TakesEstimator: true
            ),
            ["ices"] = new(
                "f_target_per_year: {times_msy: 0.8}, trigger: {times_msy: 0.3}, limit: {times_msy: 0.1}",
                Quota,
                NeedsEstimator: true,
                TakesEstimator: true
            ),
            ["chr"] = new("series: summer, harvest_rate: 0.4, trigger: 1", Quota),
            ["catch_rate"] = new(
                "max_effort: {times_msy: 0.8}, trigger: {times_msy: 0.15}, limit: {times_msy: 0.1}",
                "{times_msy: 0.8}"
            ),
            ["index_target"] = new(
                "control: effort_per_month, target: {times_msy: 1.2}, at_target: {times_msy: 0.8}, gain: 0.2",
                "{times_msy: 0.8}"
            ),
            ["index_slope"] = new("control: effort_per_month, series: summer, months: 36, gain: 0.1", "{times_msy: 0.8}"),
            ["program"] = new(
                "control: catch_per_year, command: [python3, -c, \"" + Program + "\"]",
                Quota,
                NeedsEstimator: true,
                TakesEstimator: true
            ),
        };

    // Asks for 0.8 of the reference F, and always names a cut.
    private const string Program =
        "import json, sys\\nfor line in sys.stdin: print(json.dumps({'advice': [{'zone': 'trigger', "
        + "'f_per_year': 0.8 * one['estimate']['reference_f_per_year']} "
        + "for one in json.loads(line)['replicates']]}), flush=True)";

    /// <summary>
    /// The length stock's own assessment, with its first three years as they were, and all but its recruits known.
    /// </summary>
    public static (string Path, string Text)[] LengthFiles(Frame firstYears)
    {
        double[] landed = firstYears.Doubles("catch");
        (int First, int Months)[] seasons = [(0, 3), (3, 3), (6, 6)];
        IEnumerable<string> catches = Enumerable
            .Range(0, 3)
            .SelectMany(year =>
                seasons.Select(
                    (season, place) =>
                        Invariant(
                            $"{2001 + year},{place + 1},{landed.Skip(12 * year + season.First).Take(season.Months).Sum():R},0.001"
                        )
                )
            );
        IEnumerable<string> surveys = Enumerable
            .Range(0, 3)
            .Select(year => Invariant($"{2001 + year},{firstYears.Doubles("biomass")[12 * year + 6]:R},0.001"));
        const string Assessment = """
            format: 1
            type: length_structured
            method: maximum_likelihood
            bins: [10, 20, 30, 40]
            seasons: [3, 3, 6]
            data: {catch: catch.csv, surveys: surveys.csv, growth: growth.csv, maturity: maturity.csv}
            biology: {weight_a: 0.001, weight_b: 3, spawning_month: 3}
            initial: {form: free}
            selectivity: {trawl: free, summer: free}
            fleets: {trawl: {unit: weight}}
            surveys: {summer: {unit: weight, month: 7}}
            parameters: {m_per_season: 0.15, initial_numbers: [150, 250, 150], selectivity_trawl: [0.1, 0.7, 1], selectivity_summer: 1, deviation_sd: 0.01}
            """;
        return
        [
            (LengthAssessment, Assessment),
            ("catch.csv", string.Join('\n', catches.Prepend("year,season,catch,cv"))),
            ("surveys.csv", string.Join('\n', surveys.Prepend("year,index,cv"))),
            ("growth.csv", "block,from,to,probability\nall,15,15,0.6\nall,15,25,0.4\nall,25,25,0.7\nall,25,35,0.3\nall,35,35,1"),
            ("maturity.csv", "length,proportion\n15,0\n25,0.5\n35,1"),
        ];
    }
}
