using System.Text.Json.Nodes;

namespace Mse.Assessment;

/// <summary>
/// Data made from an assessment file and known values, with the file that fits them and the truth to compare with.
/// </summary>
internal static class DataSimulation
{
    public const string AssessmentName = "assessment.yaml";
    public const string TruthName = "truth.csv";

    /// <summary>The values under `simulate.truth`, and the fixed or starting values of the other parameters.</summary>
    public static double[] ReadTruth(AssessmentFile file)
    {
        ParameterSet parameters = file.Model.Parameters;
        double[] values = parameters.StartValues();
        foreach ((string name, Node value) in file.Truth?.Entries() ?? [])
        {
            int[] places =
            [
                .. Enumerable
                    .Range(0, parameters.Count)
                    .Where(i =>
                        parameters[i].Name == name || parameters[i].Name.StartsWith(name + "[", StringComparison.Ordinal)
                    ),
            ];
            if (places.Length == 0)
                value.Report(
                    $"the model has no parameter '{name}'. "
                        + $"{Spelling.Suggest(name, parameters.Specs.Where(spec => spec.IsReported).Select(spec => spec.Name))}"
                );
            else if (value.IsList && value.Items().Count != places.Length)
                value.Report(Invariant($"expected {places.Length} values, found {value.Items().Count}."));
            else
            {
                for (int i = 0; i < places.Length; i++)
                    values[places[i]] = (value.IsList ? value.Items()[i] : value).Number(parameters[places[i]].Bounds);
            }
        }

        file.Root.ThrowIfErrors();
        return values;
    }

    /// <summary>The files of a folder that `mse fit` can take as it stands, by name.</summary>
    public static IReadOnlyDictionary<string, byte[]> Make(AssessmentFile file, int seed)
    {
        double[] values = ReadTruth(file);
        (string Key, Frame Table)[] tables = [.. file.Model.Simulate(values, new RandomStream(seed, "simulate").Sequence())];
        Dictionary<string, byte[]> files = [];
        Node root = file.Root.Without("simulate");
        Node Text(string text) => new(root.Context, root.Location, text);
        foreach ((string key, Frame table) in tables)
        {
            // Options such as a sheet belong to the old file.
            string stem = key.Replace(".file", "", StringComparison.Ordinal).Replace("data.", "", StringComparison.Ordinal);
            string name = $"{stem.Replace('.', '-')}.csv";
            files[name] = Bytes(CsvFile.Write(table));
            root = root.With(key, Text(name));
        }

        if (!file.Name.Contains("simulated", StringComparison.OrdinalIgnoreCase))
            root = root.With("name", Text($"{file.Name} (simulated data)"));
        JsonNode tree = root.ToJson()!;
        CopyInputs(tree, file.Root, files);
        files[AssessmentName] = Bytes(
            Invariant($"# The data are simulated, with seed {seed}. The true values are in {TruthName}.\n") + YamlText.Write(tree)
        );
        var truth = new QuantityTable(file.Model, values);
        var rows = truth.Quantities.Zip(truth.Compute(values)).Where(row => row.First.Kind != QuantityKind.DrawsOnly).ToArray();
        files[TruthName] = Bytes(
            CsvFile.Write(
                new Frame(rows.Length)
                    .Add("name", [.. rows.Select(row => row.First.Name)])
                    .Add("value", [.. rows.Select(row => row.Second)])
            )
        );
        return files;
    }

    private static byte[] Bytes(string text) => System.Text.Encoding.UTF8.GetBytes(text);

    // Tables that were read and not simulated go with the new file.
    private static void CopyInputs(JsonNode? tree, Node source, Dictionary<string, byte[]> files)
    {
        if (
            tree is JsonValue value
            && value.TryGetValue(out string? path)
            && !files.ContainsKey(path)
            && source.Context.Files.Contents.TryGetValue(InputFiles.Resolve(source.Location.File, path), out byte[]? bytes)
        )
        {
            string name = Invariant($"input-{InputFiles.Hash(bytes)[..6]}-{Path.GetFileName(path)}");
            files[name] = bytes;
            tree.ReplaceWith(name);
        }

        JsonNode?[] children = tree switch
        {
            JsonObject map => [.. map.Select(entry => entry.Value)],
            JsonArray list => [.. list],
            _ => [],
        };
        foreach (JsonNode? child in children)
            CopyInputs(child, source, files);
    }
}
