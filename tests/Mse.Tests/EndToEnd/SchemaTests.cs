using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using Mse.Assessment;
using Mse.Hcr;
using Mse.Operating;
using Mse.Population;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Tests;

/// <summary>Keeps the editors' schemas true to the readers. Nothing here makes a fit.</summary>
public sealed partial class SchemaTests
{
    private static readonly Lazy<string> Source = new(() =>
        string.Join(
            '\n',
            Directory.GetFiles(Repository.PathTo("src"), "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText)
        )
    );

    private static IEnumerable<JsonObject> Parts => EditorSchema.Scenario.Parts.Concat(EditorSchema.Assessment.Parts);

    private static HashSet<string> Keys =>
        [.. Parts.Select(part => part["properties"]).OfType<JsonObject>().SelectMany(keys => keys.Select(key => key.Key))];

    [Fact]
    public void The_schemas_are_valid_draft_7_and_stand_alone()
    {
        Assert.All([EditorSchema.Scenario, EditorSchema.Assessment], schema =>
            Assert.True(MetaSchemas.Draft7.Evaluate(JsonElement.Parse(schema.Document.ToJsonString())).IsValid)
        );
        Assert.All(Parts.Select(part => part["$ref"]).OfType<JsonNode>(), target =>
            Assert.StartsWith("#/definitions/", target.ToString(), StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Shipped_files_validate() => AssertValid([.. ShippedFiles.All, .. ShippedFiles.In(Repository.PathTo("examples"))]);

    [SharedFact]
    public void Reference_cases_validate() => AssertValid([.. ShippedFiles.In(Repository.Shared("cases"))]);

    [Fact]
    public void Whole_samples_in_the_manual_validate() =>
        AssertValid([
            .. Directory
                .GetFiles(Repository.PathTo("docs"), "*.md", SearchOption.AllDirectories)
                .Append(Repository.PathTo("README.md"))
                .SelectMany(page =>
                    WholeSample()
                        .Matches(File.ReadAllText(page))
                        .Select(sample => YamlFile.Parse(sample.Groups[1].Value, page, new InputContext(new InputFiles())))
                ),
        ]);

    [Theory]
    [InlineData("seabob-assessed", "replicate", "10", false)]
    [InlineData("seabob-assessed", "years", "ten", false)]
    [InlineData("seabob-assessed", "start", "2019", false)]
    [InlineData("seabob-assessed", "operating_models.base.type", "size", false)]
    [InlineData("seabob-assessed", "operating_models.base.parameters.k", "1", false)]
    [InlineData("seabob-assessed", "operating_models.base.parameters.q", "-1", false)]
    [InlineData("seabob-assessed", "operating_models.base.parameters.q", "null", false)]
    [InlineData("seabob-assessed", "operating_models.base.parameters.q", "{dist: lognormal, median: 1, sd: 1}", false)]
    [InlineData("seabob-assessed", "operating_models.base.parameters.q", "{dist: uniform, min: 1, max: 2, start: 1}", false)]
    [InlineData("seabob-assessed", "operating_models.base.selectivity.midpoint", "1", false)]
    [InlineData("seabob-assessed", "operating_models.other", "{parameters: {r0: 1}}", false)]
    [InlineData("seabob-assessed", "operating_models.other", "{extends: base, parameters: {r_0: 1}}", false)]
    [InlineData(
        "seabob-assessed",
        "operating_models.other",
        "{extends: base, fleet: null, bins: {count: 9}, parameters: {q: null, r0: {sdlog: 1}}}",
        true
    )]
    [InlineData(
        "seabob-assessed",
        "operating_models.base.factorial",
        "{m: {low: {parameters: {m_per_month: 0.1}}, usual: {}}}",
        true
    )]
    [InlineData("seabob-assessed", "operating_models.base.factorial", "{m: {low: {flet: {}}}}", false)]
    [InlineData("seabob-assessed", "procedures.catch_rate.rule.triger", "1", false)]
    [InlineData("seabob-assessed", "procedures.catch_rate.rule", "{type: constant_effort}", false)]
    [InlineData("seabob-assessed", "procedures.catch_rate", "{rule: {type: constant_effort}, grid: {rule.effort: [1, 2]}}", true)]
    [InlineData(
        "seabob-assessed",
        "procedures.catch_rate",
        "{rule: {type: own, any: 1}, estimator: {type: own, other: 2}}",
        true
    )]
    [InlineData("seabob-assessed", "procedures.production_model.estimator.indices.catch_rate.column", "cpue", false)]
    [InlineData("seabob-assessed", "objectives", "{limits: {risk: {max: 0.05}}}", false)]
    [InlineData("skagerrak-assessment", "method", "mcmc", false)]
    [InlineData("skagerrak-assessment", "bins", "[1, 2, 3]", false)]
    [InlineData("skagerrak-assessment", "without", "seed", false)]
    [InlineData("skagerrak-assessment", "sampler.chains", "2.5", false)]
    [InlineData("skagerrak-assessment", "parameters.shape", "estimated", false)]
    [InlineData("skagerrak-assessment", "parameters.shape", "null", false)]
    [InlineData(
        "skagerrak-assessment",
        "sensitivities",
        "{other: {without: [seed], parameters: {shape: null, k: {max: 9}}}}",
        true
    )]
    [InlineData("skagerrak-assessment", "sensitivities", "{other: {parameters: {shap: 1}}}", false)]
    [InlineData("seabob-assessment", "data.samples.unit", "kg", false)]
    [InlineData("seabob-assessment", "data.samples.sheet", "2", true)]
    [InlineData(
        "length-structured-assessment",
        "parameters.linf[all]",
        "{min: 30, penalty: {likelihood: normal, centre: 33, sd: 1}}",
        true
    )]
    [InlineData("length-structured-assessment", "parameters.lin[all]", "30", false)]
    public void Slips_are_refused_and_partial_blocks_are_not(string file, string path, string value, bool valid)
    {
        Node root = YamlFile.Load(Repository.PathTo($"scenarios/{file}.yaml"), new InputFiles()).With(path, Yaml.Parse(value));
        Assert.Equal(valid, EditorSchema.For(root).Accepts(root));
    }

    [Fact]
    public void Every_key_that_a_scenario_is_asked_for_is_offered_there()
    {
        List<string> lacking = [];
        HashSet<string?> stocks = [];
        HashSet<string?> rules = [];
        HashSet<string?> estimators = [];
        foreach (string path in ShippedFiles.QuickScenarios.Select(root => root.Location.File))
        {
            using Scenario scenario = Scenario.Load(
                path,
                new StudyOptions { AllowExec = true },
                new InputFiles(),
                CancellationToken.None
            );
            Assert.True(EditorSchema.Scenario.Accepts(scenario.Root), path);
            lacking.AddRange(EditorSchema.Scenario.Lacks(scenario.Root));
            lacking.AddRange(
                scenario.OperatingModels.SelectMany(model => EditorSchema.Scenario.Lacks(model.Block, "operating_model"))
            );
            stocks.UnionWith(scenario.OperatingModels.Select(model => model.Dynamics.Type));
            rules.UnionWith(scenario.ProcedureBlocks.Select(block => block.Value.Peek("rule")!.Peek("type")!.Text()));
            estimators.UnionWith(scenario.Procedures.Select(procedure => procedure.Description.Estimator));
        }

        AssertNone(lacking);
        AssertNone(Registry<StockReader>.All.Keys.Except(stocks));
        AssertNone(Registry<RuleReader>.All.Keys.Except(rules));
        AssertNone(Registry<EstimatorReader>.All.Keys.Except(estimators));
    }

    [Fact]
    public void Every_key_that_an_assessment_is_asked_for_is_offered_there()
    {
        Node[] read =
        [
            .. ShippedFiles
                .Assessments.Select(root =>
                    ((string[])["sampler", "optimiser", "diagnostics"]).Aggregate(root, (file, key) =>
                        file.With(key, Yaml.Parse("{}"))
                    )
                )
                .Select(root => AssessmentFile.ReadToSimulate(root).Root),
        ];
        AssertNone(read.SelectMany(root => EditorSchema.Assessment.Lacks(root)));
        AssertNone(Registry<AssessmentReader>.All.Keys.Except(read.Select(root => root["type"].Text())));
    }

    [Fact]
    public void A_key_that_a_reader_gained_would_be_noticed()
    {
        Node model = Yaml.Parse("{type: production, fleet: {}}");
        _ = (model["fleet"].Optional("overshoot"), model["fleet"].Optional("boats"), model.Optional("bins"));
        Assert.Equal(["test.yaml:1: fleet: boats", "test.yaml:1: bins"], EditorSchema.Scenario.Lacks(model, "operating_model"));
    }

    [Fact]
    public void Every_key_in_the_source_is_in_a_schema() =>
        AssertNone(KeyInSource().Matches(Source.Value).Select(key => key.Groups["key"].Value).Except(Keys));

    [Fact]
    public void Every_key_in_a_schema_is_in_the_source()
    {
        HashSet<string> words =
        [
            .. QuotedWord().Matches(Source.Value).Select(word => word.Groups[1].Value),
            .. MetricCatalogue.Names,
        ];

        // Such as $"selectivity_{name}" and $"{word}_cv".
        bool IsJoined(string key) =>
            Enumerable
                .Range(1, key.Length - 1)
                .Any(cut => (key[cut - 1] == '_' || key[cut] == '_') && words.Contains(key[..cut]) && words.Contains(key[cut..]));
        AssertNone(Keys.Where(key => !words.Contains(key) && !IsJoined(key)));
    }

    [Fact]
    public void Types_and_metrics_are_those_of_the_registries()
    {
        static void AssertTypes(IEnumerable<string> expected, JsonNode definition)
        {
            JsonNode type = definition["properties"]!["type"]!;
            Assert.Equal(Sorted(expected), Choices(type["anyOf"]?[0] ?? type));
            Assert.Equal(
                Sorted(expected),
                Sorted(definition["allOf"]!.AsArray().Select(variant => variant!["if"]!["properties"]?["type"]!["const"]))
            );
        }

        EditorSchema scenario = EditorSchema.Scenario;
        AssertTypes(Registry<StockReader>.All.Keys, scenario.At("definitions/operating_model"));
        AssertTypes(Registry<RuleReader>.All.Keys, scenario.At("definitions/rule"));
        AssertTypes([.. TruthEstimator.Types, .. Registry<EstimatorReader>.All.Keys], scenario.At("definitions/estimator"));
        AssertTypes(Registry<AssessmentReader>.All.Keys, EditorSchema.Assessment.At("definitions/assessment"));
        Assert.Equal(
            Sorted(MetricCatalogue.Names),
            Sorted(scenario.At("properties/objectives/properties/limits/properties").AsObject().Select(metric => metric.Key))
        );
        Assert.Equal(
            Sorted(MetricCatalogue.All.Where(metric => metric.Better == Better.Higher).Select(metric => metric.Name)),
            Choices(scenario.At("properties/objectives/properties/maximise/anyOf")[0]!)
        );
    }

    [Fact]
    public void Every_set_of_choices_in_the_source_is_in_a_schema()
    {
        static string Of<T>()
            where T : struct, Enum => Sorted(Enum.GetValues<T>().Select(Words.Of));
        string[] sets =
        [
            Of<Control>(),
            Of<Role>(),
            Of<Across>(),
            Of<Basis>(),
            Of<InitialForm>(),
            Of<SelectivityForm>(),
            Of<LossForm>(),
            Of<CompositionForm>(),
            Of<CatchUnit>(),
            Of<RecruitmentCurve>(),
            Of<LengthConventions>(),
            Of<AgeRecruitment>(),
            Of<UnderLimit>(),
            .. ChoicesInSource().Matches(Source.Value).Select(choice => Sorted(choice.Groups[1].Captures)),
        ];
        AssertNone(sets.Except(Parts.Where(part => part["enum"] is not null).Select(Choices)));
    }

    private static void AssertNone(IEnumerable<string?> faults) =>
        Assert.True(!faults.Any(), string.Join('\n', faults.Distinct()));

    private static void AssertValid(Node[] files)
    {
        Assert.NotEmpty(files);
        AssertNone(files.Where(root => !EditorSchema.For(root).Accepts(root)).Select(root => root.Location.File));
    }

    private static string Sorted(IEnumerable<object?> words) =>
        string.Join(' ', words.OfType<object>().Select(word => word.ToString()).Order(StringComparer.Ordinal));

    private static string Choices(JsonNode schema) => Sorted(schema["enum"]!.AsArray());

    [GeneratedRegex(@"^```yaml\n(format: 1.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex WholeSample();

    [GeneratedRegex(
        """\.(Optional|Block)\("(?<key>\w+)"\)|\.Declare(Vector)?\("(?<key>\w+)"|\["(?<key>\w+)"\]\.(Number|Integer|Text|Choice|Month|Flag)"""
    )]
    private static partial Regex KeyInSource();

    [GeneratedRegex("""["}]([a-z0-9_]+)(?=["\[{])""")]
    private static partial Regex QuotedWord();

    [GeneratedRegex("""\.Choice\((?:"(\w+)"(?:,\s*)?)+\)""")]
    private static partial Regex ChoicesInSource();
}
