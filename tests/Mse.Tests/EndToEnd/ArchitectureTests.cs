using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;
using Mse.Assessment;

namespace Mse.Tests;

/// <summary>Holds the projects to the rooms of docs/architecture.md.</summary>
public sealed class ArchitectureTests
{
    // Each project, and all that it may reach, directly or through another.
    private static readonly Dictionary<string, string[]> Rooms = new()
    {
        ["Core"] = [],
        ["Inference"] = ["Core"],
        ["Population"] = ["Core"],
        ["Hcr"] = ["Core"],
        ["Results"] = ["Core"],
        ["Operating"] = ["Core", "Population"],
        ["Assessment"] = ["Core", "Inference", "Population"],
        ["Reporting"] = ["Core", "Results"],
        ["Simulation"] = ["Assessment", "Core", "Hcr", "Inference", "Operating", "Population", "Reporting", "Results"],
        ["Cli"] = ["Assessment", "Core", "Hcr", "Inference", "Operating", "Population", "Reporting", "Results", "Simulation"],
    };

    [Fact]
    public void Each_project_reaches_its_own_rooms_and_no_others()
    {
        string[] projects =
        [
            .. Directory.GetDirectories(Repository.PathTo("src")).Select(folder => Path.GetFileName(folder)["Mse.".Length..]),
        ];
        Assert.Equal(Rooms.Keys.Order(), projects.Order());
        Assert.All(projects, project => Assert.Equal(Rooms[project], Reached(project).Distinct().Order()));
    }

    [Fact]
    public void Inference_knows_no_fishery_file_or_page()
    {
        string[] ofCore = ["Distribution", "Family", "Interval", "LaneMath", "Lanes512", "RandomStream", "Stage", "Statistics"];
        Assert.Equal(ofCore, TypesUsed("Inference", "Mse.Core"));
        Assert.Empty(TypesUsed("Inference", "System.IO"));
    }

    [Fact]
    public void Simulation_makes_no_page()
    {
        // The library writes the report, run.json stores each rule's sentence and the language, and advice keeps its warnings.
        Assert.Equal(
            ["AdviceWords", "Language", "Report", "ReportDigest", "ReportOptions", "RuleWords"],
            TypesUsed("Simulation", "Mse.Reporting")
        );
        Assert.Empty(TypesUsed("Simulation", "Mse.Core").Intersect(["Chart", "Layer", "TextTable"]));
    }

    [Fact]
    public void Every_assessment_model_has_the_same_layout()
    {
        string[] files = Directory.GetFiles(
            Repository.PathTo("src/Mse.Assessment"),
            "*Assessment.cs",
            SearchOption.AllDirectories
        );
        string[] models = [.. files.Where(file => Path.GetFileName(Path.GetDirectoryName(file)) != "Mse.Assessment")];
        Assert.Equal(Registry<AssessmentReader>.All.Count, models.Length);
        foreach (string model in models)
        {
            string name = Path.GetFileName(model)[..^"Assessment.cs".Length];
            string folder = Path.GetDirectoryName(model)!;
            string[] parts =
            [
                $"Input/{name}Reader",
                $"Model/{name}Parameters",
                $"Model/{name}Dynamics",
                $"Model/{name}Likelihood",
                $"Output/{name}Export",
            ];
            Assert.Equal(["Input", "Model", "Output"], Directory.GetDirectories(folder).Select(Path.GetFileName).Order());
            Assert.All(parts, part => Assert.True(File.Exists(Path.Combine(folder, part + ".cs")), $"There is no {part}.cs."));
        }
    }

    private static IEnumerable<string> Reached(string project) =>
        XDocument
            .Load(Repository.PathTo($"src/Mse.{project}/Mse.{project}.csproj"))
            .Descendants("ProjectReference")
            .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value)["Mse.".Length..])
            .SelectMany(other => Reached(other).Append(other));

    private static string[] TypesUsed(string project, string space)
    {
        using var assembly = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"Mse.{project}.dll")));
        MetadataReader metadata = assembly.GetMetadataReader();
        IEnumerable<TypeReference> types = metadata.TypeReferences.Select(metadata.GetTypeReference);
        return
        [
            .. types
                .Where(type => metadata.GetString(type.Namespace) == space)
                .Select(type => metadata.GetString(type.Name))
                .Order(),
        ];
    }
}
