using System.Text;
using Mse.Assessment;

namespace Mse.Tests;

/// <summary>The shipped example of the assessment by age, to be changed and fitted.</summary>
internal static class AgeCase
{
    public static string Path { get; } = Repository.PathTo("scenarios/age-structured-assessment.yaml").Replace('\\', '/');

    public static string Data { get; } = File.ReadAllText(Repository.PathTo("scenarios/data/age-structured.csv"));

    /// <summary>With some keys changed, in flow style, and perhaps another main table.</summary>
    public static AssessmentFile Read(string changes = "", string? data = null)
    {
        var files = new InputFiles();
        if (data is not null)
            files.Add(InputFiles.Resolve(Path, "data/age-structured.csv"), Encoding.UTF8.GetBytes(data));
        Node root = YamlFile.Load(Path, files);
        return AssessmentFile.Read(root.Merge(YamlFile.Parse($"{{{changes}}}", Path, root.Context)));
    }

    public static AgeAssessment Model(string changes = "", string? data = null) => (AgeAssessment)Read(changes, data).Model;

    public static Optimum Optimum(AssessmentModel model)
    {
        Optimum found = model.FindOptimum(FitMethod.MaximumLikelihood, new OptimiserSettings());
        Assert.True(found.Converged);
        return found;
    }

    /// <summary>Writes it to a folder, with some keys changed, as `assessment.yaml`.</summary>
    public static string WriteTo(Scratch scratch, string changes = "")
    {
        foreach (string name in (string[])["data/age-structured.csv", "data/age-structured-indices.csv"])
            scratch.Write(name, File.ReadAllText(Repository.PathTo($"scenarios/{name}")));
        Node root = YamlFile.Load(Path, new InputFiles()).Merge(Yaml.Parse($"{{{changes}}}"));
        return scratch.Write("assessment.yaml", root.ToJson()!.ToJsonString());
    }

    public static Table Table(string path) =>
        Core.Table.Read(new Node(new InputContext(new InputFiles()), new Location("test"), path));
}
