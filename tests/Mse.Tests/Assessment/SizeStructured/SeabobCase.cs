using System.Text;
using Mse.Assessment;

namespace Mse.Tests;

/// <summary>
/// Size-structured assessments held in memory: simulated from the small recipe, or made of a test's own tables.
/// </summary>
internal static class SeabobCase
{
    public const string Biology = """
        format: 1
        type: size_structured
        method: posterior_mode
        bins: {count: 30, width: 0.2}
        parameters: {weight_a: 0.0005246, weight_b: 2.7, maturity_l50: 15.5, maturity_slope: 0.6}
        selectivity: {type: logistic}
        """;

    /// <summary>The files that `mse simulate` would write, with changes to the recipe in flow style.</summary>
    public static Dictionary<string, byte[]> Simulate(int seed, string changes = "")
    {
        Node recipe = YamlFile.Load(Repository.PathTo("benchmarks/seabob-small.yaml"), new InputFiles());
        return new(
            DataSimulation.Make(
                AssessmentFile.ReadToSimulate(recipe.Merge(YamlFile.Parse($"{{{changes}}}", "changes", recipe.Context))),
                seed
            )
        );
    }

    public static AssessmentFile Load(Dictionary<string, byte[]> files, string changes = "")
    {
        Node root = YamlFile.Load(DataSimulation.AssessmentName, new InputFiles(files));
        return AssessmentFile.Read(root.Merge(YamlFile.Parse($"{{{changes}}}", DataSimulation.AssessmentName, root.Context)));
    }

    public static Dictionary<string, double> Truth(Dictionary<string, byte[]> files)
    {
        Table table = Table.Read(DataSimulation.TruthName, new InputFiles(files));
        return table.Texts("name").Zip(table.NumbersWithGaps("value", Interval.Any)).ToDictionary();
    }

    /// <summary>Rewrites each line of a table. Null drops it.</summary>
    public static void Edit(Dictionary<string, byte[]> files, string name, Func<string, string?> edit) =>
        files[name] = Encoding.UTF8.GetBytes(
            string.Join(
                '\n',
                Encoding
                    .UTF8.GetString(files[name])
                    .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                    .Select(edit)
                    .OfType<string>()
            )
        );

    /// <summary>Tables are written on one line, with a bar between rows.</summary>
    public static SizeAssessment Read(string keys, params (string Name, string Rows)[] tables)
    {
        Dictionary<string, byte[]> files = tables.ToDictionary(
            table => table.Name,
            table => Encoding.UTF8.GetBytes(table.Rows.Replace('|', '\n'))
        );
        files[DataSimulation.AssessmentName] = Encoding.UTF8.GetBytes($"{Biology}\n{keys}");
        return (SizeAssessment)Load(files).Model;
    }
}
