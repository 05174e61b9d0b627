using System.Text;
using Mse.Simulation;

namespace Mse.Cli;

/// <summary>The `scenarios` and `schemas` folders, as they are embedded in the tool.</summary>
internal static class Examples
{
    private static readonly Dictionary<string, string> Resources = typeof(Examples)
        .Assembly.GetManifestResourceNames()
        .ToDictionary(resource => resource.Replace('\\', '/').Replace("scenarios/", "", StringComparison.Ordinal));

    public static IReadOnlyList<string> Names { get; } =
    [
        .. Resources
            .Keys.Where(path => path.EndsWith(".yaml", StringComparison.Ordinal) && !path.Contains('/', StringComparison.Ordinal))
            .Select(path => path[..^5])
            .Order(StringComparer.Ordinal),
    ];

    public static Node Root(string name) =>
        YamlFile.Parse(Encoding.UTF8.GetString(Read($"{name}.yaml")), name, new InputContext(new InputFiles()));

    /// <summary>
    /// The example first, then every file that it names, directly or through another.
    /// Each YAML file points editors to its schema.
    /// </summary>
    public static IEnumerable<(string Path, byte[] Bytes)> FilesOf(string name)
    {
        List<string> needed = [$"{name}.yaml"];
        for (int next = 0; next < needed.Count; next++)
        {
            string path = needed[next];
            byte[] bytes = Read(path);
            if (path.EndsWith(".yaml", StringComparison.Ordinal))
            {
                Node root = Root(path[..^5]);
                string values = root.ToJson()!.ToJsonString();
                string schema = $"schemas/{(Scenario.IsAssessment(root) ? "assessment" : "scenario")}.schema.json";
                needed.AddRange([
                    .. Resources
                        .Keys.Where(other => other == schema || values.Contains($"\"{other}\"", StringComparison.Ordinal))
                        .Except(needed)
                        .Order(StringComparer.Ordinal),
                ]);
                bytes = [.. Encoding.UTF8.GetBytes($"# yaml-language-server: $schema={schema}\n"), .. bytes];
            }

            yield return (path, bytes);
        }
    }

    private static byte[] Read(string path)
    {
        using Stream stream = typeof(Examples).Assembly.GetManifestResourceStream(Resources[path])!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
