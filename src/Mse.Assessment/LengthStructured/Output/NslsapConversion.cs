using System.Text.Json.Nodes;

namespace Mse.Assessment;

/// <summary>NSLSAP's files as an assessment file and tidy tables, with the same fit.</summary>
internal sealed record NslsapConversion(IReadOnlyList<(string Name, string Text)> Files, IReadOnlyList<string> Notes)
{
    public const string AssessmentName = "assessment.yaml";

    // The keys that the specification takes the place of. All others are carried over as they stand.
    private static readonly string[] ModelKeys = ["nslsap", "reference", "projections", "cohort", "split_length", "parameters"];

    /// <summary><paramref name="source"/> is the folder, or an assessment file that names it.</summary>
    public static NslsapConversion Of(string source, InputFiles files)
    {
        if (Directory.Exists(source))
        {
            string name = new DirectoryInfo(source).Name;
            LengthSpecification spec = NslsapReader.Read(source.Replace('\\', '/'), files, new Location(source));
            return Of(
                spec,
                [("format", YamlFile.Format), ("name", name), ("type", "length_structured"), ("method", "maximum_likelihood")]
            );
        }

        AssessmentFile file = AssessmentFile.Load(source, files);
        return file.Model is LengthAssessment { Spec.IsFromNslsap: true } model
            ? Of(
                model.Spec,
                file.Root.Entries()
                    .Where(entry => !ModelKeys.Contains(entry.Name))
                    .Select(entry => (entry.Name, entry.Value.ToJson()))
            )
            : throw new InputException(
                new Location(source),
                "there is nothing to convert. Name a folder of NSLSAP's input files, or an assessment file with 'nslsap: FOLDER'."
            );
    }

    private static NslsapConversion Of(LengthSpecification spec, IEnumerable<(string, JsonNode?)> common)
    {
        var writer = new LengthYamlWriter(spec);
        return new NslsapConversion(
            [(AssessmentName, writer.Text(common)), .. writer.Tables.Select(table => (table.File, CsvFile.Write(table.Table)))],
            spec.Notes
        );
    }
}
