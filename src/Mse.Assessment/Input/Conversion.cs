using System.Text.Json.Nodes;

namespace Mse.Assessment;

/// <summary>Another program's input as an assessment file and tidy tables, with the same fit.</summary>
internal sealed record Conversion(IReadOnlyList<(string Name, string Text)> Files, IReadOnlyList<string> Notes)
{
    public const string AssessmentName = "assessment.yaml";

    // The keys that a length model's specification takes the place of.
    private static readonly string[] LengthKeys = ["nslsap", "reference", "projections", "cohort", "split_length", "parameters"];

    /// <summary><paramref name="source"/> is the folder, or an assessment file that names it.</summary>
    public static Conversion Of(string source, InputFiles files)
    {
        if (Directory.Exists(source))
            return OfFolder(source.Replace('\\', '/'), files);
        AssessmentFile file = AssessmentFile.Load(source, files);
        IEnumerable<(string, JsonNode?)> AllBut(params string[] keys) =>
            file.Root.Entries().Where(entry => !keys.Contains(entry.Name)).Select(entry => (entry.Name, entry.Value.ToJson()));
        return file.Model switch
        {
            LengthAssessment { Spec.IsFromNslsap: true } model => OfLengths(model.Spec, AllBut(LengthKeys)),
            AgeAssessment model when file.Root.Peek("sam") is not null => new SamConversion(model.Data).Write(AllBut("sam")),
            _ => throw new InputException(
                new Location(source),
                "there is nothing to convert. Name a folder of SAM's or NSLSAP's input files, or an assessment file with 'sam: "
                    + "FOLDER' or 'nslsap: FOLDER'."
            ),
        };
    }

    private static Conversion OfFolder(string folder, InputFiles files)
    {
        var place = new Location(folder);
        (string, JsonNode?)[] Heading(string type) =>
            [
                ("format", YamlFile.Format),
                ("name", new DirectoryInfo(folder).Name),
                ("type", type),
                ("method", "maximum_likelihood"),
            ];
        if (!SamFolder.Is(folder, files))
            return OfLengths(NslsapReader.Read(folder, files, place), Heading("length_structured"));
        AgeData data = AgeReader.Fitted(SamFolder.Read(folder, files, place));
        return data.Lack() is { } lack
            ? throw new InputException(place, lack)
            : new SamConversion(data).Write(Heading("age_structured"));
    }

    private static Conversion OfLengths(LengthSpecification spec, IEnumerable<(string, JsonNode?)> common)
    {
        var writer = new LengthYamlWriter(spec);
        return new Conversion(
            [(AssessmentName, writer.Text(common)), .. writer.Tables.Select(table => (table.File, CsvFile.Write(table.Table)))],
            spec.Notes
        );
    }
}
