using Mse.Simulation;

namespace Mse.Tests;

/// <summary>The scenarios and assessments that come with Mse.</summary>
internal static class ShippedFiles
{
    public static IEnumerable<Node> All => In(Repository.PathTo("scenarios"));

    public static IEnumerable<Node> Assessments => All.Where(Scenario.IsAssessment);

    /// <summary>Those that need no fit, and two that have the types of stock, rule and estimator that they lack.</summary>
    public static IEnumerable<Node> QuickScenarios =>
        All.Where(root => !Scenario.IsAssessment(root) && !NeedsFit(root))
            .Concat(
                ((string[])["EndToEnd/other-types", "Invariants/Keys/age-estimator"]).Select(name =>
                    YamlFile.Load(Repository.PathTo($"tests/Mse.Tests/{name}.yaml"), new InputFiles())
                )
            );

    /// <summary>Every YAML file under a folder, in a fixed order, but for those that cached fits wrote.</summary>
    public static IEnumerable<Node> In(string folder) =>
        Directory
            .GetFiles(folder, "*.yaml", SearchOption.AllDirectories)
            .Where(path => Path.GetFileName(path) != "operating-model.yaml")
            .Order(StringComparer.Ordinal)
            .Select(path => YamlFile.Load(path, new InputFiles()));

    private static bool NeedsFit(Node root) =>
        root.Peek("operating_models") is { } models && models.PeekKeys().Any(name => models.Peek(name)!.Peek("fit") is not null);
}
