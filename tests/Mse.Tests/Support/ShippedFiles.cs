namespace Mse.Tests;

/// <summary>The scenarios and assessments that come with Mse.</summary>
internal static class ShippedFiles
{
    public static IEnumerable<Node> All => In(Repository.PathTo("scenarios"));

    /// <summary>Every YAML file under a folder, in a fixed order, but for those that cached fits wrote.</summary>
    public static IEnumerable<Node> In(string folder) =>
        Directory.GetFiles(folder, "*.yaml", SearchOption.AllDirectories).Where(path => Path.GetFileName(path) != "operating-model.yaml")
            .Order(StringComparer.Ordinal).Select(path => YamlFile.Load(path, new InputFiles()));

    public static bool NeedsFit(Node root) => root.Peek("operating_models") is { } models && models.PeekKeys().Any(name => models.Peek(name)!.Peek("fit") is not null);
}
