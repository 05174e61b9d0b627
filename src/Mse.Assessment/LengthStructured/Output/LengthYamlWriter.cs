using System.Text.Json.Nodes;
using static Mse.Assessment.LengthYaml;
using static Mse.Assessment.YamlTree;

namespace Mse.Assessment;

/// <summary>
/// Writes a specification as the keys of an assessment file and its tidy tables, which read back to the same fit.
/// </summary>
internal sealed class LengthYamlWriter(LengthSpecification spec)
{
    private readonly LengthDefaults defaults = new(spec);

    /// <summary>The tables that have rows.</summary>
    public (string Key, string File, Frame Table)[] Tables { get; } =
    [
        .. LengthDataTables
            .Observed(spec)
            .Concat(LengthDataTables.Given(spec))
            .Where(pair => pair.Table.RowCount > 0)
            .Select(pair => (pair.Key, pair.Key.Replace('_', '-') + ".csv", pair.Table)),
    ];

    /// <summary>The file's text: the keys that all assessments have, then the model's.</summary>
    public string Text(IEnumerable<(string, JsonNode?)> common) =>
        YamlText.Write(
            Map([
                .. common,
                .. Grid(spec),
                ("years", Map(("from", spec.FirstYear), ("to", spec.LastYear))),
                ("likelihood_constants", spec.Constants),
                ("max_f", spec.MaxF),
                ("cohort", spec.Cohort),
                ("split_length", spec.SplitLength),
                ("data", Map(Tables.Select(table => (table.Key, (JsonNode?)table.File)))),
                ("biology", Map(("spawning_month", spec.SpawningMonth), ("m_weight_at_length", List(spec.MSizeWeights)))),
                ("recruitment", Recruitment(spec.Recruitment)),
                (
                    "initial",
                    Map(
                        ("form", Words.Of(spec.Initial)),
                        ("proportions", spec.InitialProportions.Length > 0 ? List(spec.InitialProportions) : null)
                    )
                ),
                (
                    "growth",
                    Map(
                        (
                            "blocks",
                            Schedule(
                                spec.Years.Select((year, place) => (spec.FirstYear + place, (JsonNode)List(year.GrowthBlocks)!))
                            )
                        ),
                        ("fractions", List(spec.GrowthFractions))
                    )
                ),
                ("sex_change", Map(("weight", spec.SexLambda))),
                (
                    "selectivity",
                    Map(defaults.SelectivityBlocks.Select(block => (block, (JsonNode?)Words.Of(spec.Selectivities[block]))))
                ),
                (
                    "catchability",
                    Map(
                        defaults.CatchabilityBlocks.Select(block =>
                            (block, (JsonNode?)(spec.ArithmeticBlocks.Contains(block) ? "arithmetic" : "geometric"))
                        )
                    )
                ),
                (
                    "fleets",
                    Map(spec.Catches.GroupBy(record => record.Source, (name, records) => (name, (JsonNode?)Fleet(records))))
                ),
                (
                    "surveys",
                    Map(
                        spec.SurveyRecords.GroupBy(
                            record => record.Source,
                            (name, records) => (name, (JsonNode?)Survey([.. records]))
                        )
                    )
                ),
                ("reference", Map(Choice(spec.Reference))),
                ("projections", Map(spec.Projections.Select(projection => (projection.Name, (JsonNode?)Projection(projection))))),
                ("parameters", Map(defaults.All.GroupBy(setting => setting.Stem).SelectMany(Parameters))),
            ])
        );

    private static JsonObject Recruitment(LengthRecruitment recruitment) =>
        Map(
            ("curve", Words.Of(recruitment.Curve)),
            ("bins", recruitment.Bins),
            ("season_shares", List(recruitment.SeasonShares)),
            ("weight", recruitment.Lambda),
            ("empirical_sd", recruitment.EmpiricalSd ? true : null),
            ("covariates", recruitment.Covariates.Length > 0 ? List(recruitment.Covariates) : null),
            (
                "covariates_act_on",
                (recruitment.CovariatesScaleMean, recruitment.DeviationsFollowCovariates) switch
                {
                    (true, true) => new JsonArray("mean", "deviations"),
                    (true, false) => "mean",
                    (false, true) => "deviations",
                    _ => null,
                }
            )
        );

    private static (string, JsonNode?)[] Choice(ReferenceChoice choice) =>
        [
            ("year", choice.Year),
            ("selectivity", choice.Selectivity is null ? choice.Fleet : List(choice.Selectivity.Select(season => List(season)))),
            ("f_shares", List(choice.FShares)),
            ("growth_blocks", List(choice.GrowthBlocks)),
        ];

    private static JsonObject Projection(LengthProjection projection) =>
        Map([
            ("years", projection.Targets.Length),
            (
                projection.CatchUnit is null ? "f" : "catch",
                List(projection.Targets.Select(year => year.Length == 1 ? (JsonNode)year[0] : List(year)))
            ),
            ("unit", projection.CatchUnit is { } unit ? Words.Of(unit) : null),
            ("recruits", List(projection.Recruits)),
            ("recruit_deviations", List(projection.Deviations)),
            .. Choice(projection.Choice),
        ]);

    private static JsonNode Setting(LengthSetting setting)
    {
        ParameterSpec parameter = setting.Spec;
        if (parameter.IsFixed)
            return parameter.Start;
        static double? Finite(double bound) => double.IsFinite(bound) ? bound : null;
        return Map([
            .. Prior(parameter.Prior),
            ("start", ParameterSet.StartOf(parameter)),
            ("min", Finite(parameter.Lower)),
            ("max", Finite(parameter.Upper)),
            ("phase", parameter.Phase),
            (
                "penalty",
                setting.Penalty is { } loss
                    ? Map(
                        ("likelihood", Words.Of(loss.Form)),
                        ("centre", loss.Observed),
                        ("sd", loss.Sd),
                        ("weight", loss.Lambda)
                    )
                    : null
            ),
        ]);
    }

    private static (string, JsonNode?)[] Prior(Distribution? prior)
    {
        if (prior is null)
            return [];
        string[] arguments = prior.Family switch
        {
            Family.Normal => ["mean", "sd"],
            Family.Lognormal => ["meanlog", "sdlog"],
            Family.Gamma => ["shape", "rate"],
            Family.InverseGamma => ["shape", "scale"],
            Family.Beta => ["shape1", "shape2"],
            Family.Cauchy => ["location", "scale"],
            _ => [],
        };
        return [("dist", Words.Of(prior.Family)), .. arguments.Zip<string, JsonNode?>([prior.First, prior.Second])];
    }

    private static (string, JsonNode?)[] Likelihood(LengthSampling sampling) =>
        [("likelihood", Words.Of(sampling.Likelihood)), ("weight", sampling.Lambda)];

    // One line serves a vector whose elements are all set alike.
    // Linf always names its blocks, which declares any that no fitted year uses.
    private IEnumerable<(string, JsonNode?)> Parameters(IGrouping<string, LengthSetting> stem)
    {
        (string Name, JsonNode? Value)[] members =
        [
            .. stem.Select(setting => (setting.Name, Setting(spec.Settings.GetValueOrDefault(setting.Name, setting)))),
        ];
        return
            stem.Key != "linf" && members.Length > 1 && members.All(member => JsonNode.DeepEquals(member.Value, members[0].Value))
            ? [(stem.Key, members[0].Value)]
            : members;
    }

    // If the seasons differ, each has all its own settings, and the fleet has only the unit that it must.
    private JsonObject Fleet(IEnumerable<LengthRecord> records)
    {
        (string Season, JsonNode? Settings)[] seasons =
        [
            .. records
                .GroupBy(record => record.Season)
                .OrderBy(season => season.Key)
                .Select(season => (Invariant($"{season.Key + 1}"), FleetSeason([.. season]))),
        ];
        return seasons.All(season => JsonNode.DeepEquals(season.Settings, seasons[0].Settings))
            ? seasons[0].Settings!.AsObject()
            : Map(("unit", Words.Of(records.First().Sampling.Unit)), ("seasons", Map(seasons)));
    }

    private JsonObject FleetSeason(LengthRecord[] records)
    {
        LengthSampling sampling = records[0].Sampling;
        LengthRecord[] rates =
        [
            .. spec.Indices.Where(rate =>
                rate.Kind == RecordKind.CatchRate && (rate.Source, rate.Season) == (records[0].Source, records[0].Season)
            ),
        ];
        return Map([
            .. Source(records),
            ("f_walk", sampling.WalkLambda > 0 ? Map(("sd", sampling.WalkSd), ("weight", sampling.WalkLambda)) : null),
            ("catch_rate", rates.Length > 0 ? Map([.. Likelihood(rates[0].Sampling), Catchability(rates)]) : null),
        ]);
    }

    private JsonObject Survey(LengthRecord[] records) =>
        Map([
            ("month", records.All(record => record.MonthsPassed is not null) ? records[^1].MonthsPassed + 1 : (JsonNode?)"all"),
            .. Source(records),
            Catchability(records),
        ]);

    private (string, JsonNode?)[] Source(LengthRecord[] records)
    {
        LengthSampling sampling = records[0].Sampling;
        (int first, int count) = sampling.Bins.GetOffsetAndLength(spec.Grid.Bins);
        return
        [
            ("unit", Words.Of(sampling.Unit)),
            ("selectivity", Schedule(records.Select(record => (record.Year, (JsonNode)record.Selectivity)))),
            ("first_bin", first > 0 ? first + 1 : null),
            ("last_bin", first + count < spec.Grid.Bins ? first + count : null),
            .. Likelihood(sampling),
            ("lengths", Map(("likelihood", Words.Of(sampling.Composition)), ("weight", sampling.CompositionLambda))),
        ];
    }

    private (string, JsonNode?) Catchability(LengthRecord[] records) =>
        ("catchability", Schedule(records.Select(record => (record.Year, (JsonNode)record.Catchability))));

    private JsonNode Schedule(IEnumerable<(int Year, JsonNode Value)> yearly)
    {
        (int Year, JsonNode Value)[] all = [.. yearly];
        (int Year, JsonNode Value)[] changes =
        [
            .. all.Where((entry, place) => place == 0 || !JsonNode.DeepEquals(entry.Value, all[place - 1].Value)),
        ];
        return changes.Length == 1
            ? changes[0].Value
            : Map(
                changes.Select(
                    (change, place) => (Invariant($"{(place == 0 ? spec.FirstYear : change.Year)}"), (JsonNode?)change.Value)
                )
            );
    }
}
