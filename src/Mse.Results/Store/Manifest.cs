using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Mse.Results;

/// <summary>`run.json`: what a results folder holds, and what it was made from.</summary>
internal sealed record Manifest
{
    public const string FileName = "run.json";
    public const int CurrentFormat = 1;

    public static string CurrentVersion { get; } = typeof(Manifest).Assembly.GetName().Version!.ToString(3);

    /// <summary>The style of every JSON file that Mse writes.</summary>
    public static JsonSerializerOptions Json { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower), new NullForNaN() },
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            WriteIndented = true,
            NewLine = "\n",
        };

    public int Format { get; init; } = CurrentFormat;

    public required ResultKind Kind { get; init; }

    public string Version { get; init; } = CurrentVersion;

    public required string Name { get; init; }

    public required int Seed { get; init; }

    public required bool Complete { get; init; }

    /// <summary>For a fit: whether it passed its checks.</summary>
    public bool? Converged { get; init; }

    /// <summary>The scenario or assessment, with `extends` and command-line options resolved.</summary>
    public required JsonNode? Scenario { get; init; }

    /// <summary>The SHA-256 of each input file, by its path relative to the scenario.</summary>
    public required IReadOnlyDictionary<string, string> Inputs { get; init; }

    /// <summary>For a run: its operating models, procedures and objectives.</summary>
    public StudyDescription? Study { get; init; }

    /// <summary>For a run: how its parts are cut.</summary>
    public BatchSize? BatchSize { get; init; }

    public static Manifest Read(string folder)
    {
        var place = new Location(Path.Combine(folder, FileName));
        if (!File.Exists(place.File))
            throw new InputException(
                new Location(folder),
                $"there is no {FileName} here. Name a folder that 'mse run' or 'mse fit' wrote."
            );
        try
        {
            JsonNode? root = JsonNode.Parse(File.ReadAllText(place.File));
            if (root?["format"]?.GetValue<int>() > CurrentFormat)
                throw new InputException(place, "a later version of Mse wrote these results. Upgrade Mse to read them.");
            return root.Deserialize<Manifest>(Json) ?? throw new JsonException("It is empty.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            throw new InputException(place, $"this file is damaged, or Mse did not write it. {error.Message}");
        }
    }

    /// <summary>The hashes for <see cref="Inputs"/>.</summary>
    public static IReadOnlyDictionary<string, string> HashInputs(InputFiles files, string mainFile) =>
        new SortedDictionary<string, string>(
            files
                .Contents.GroupBy(file =>
                    Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(mainFile))!, file.Key).Replace('\\', '/')
                )
                .ToDictionary(same => same.Key, same => InputFiles.Hash(same.First().Value)),
            StringComparer.Ordinal
        );

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, Json);

    private sealed class NullForNaN : JsonConverter<double>
    {
        public override bool HandleNull => true;

        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
                writer.WriteNumberValue(value);
            else
                writer.WriteNullValue();
        }
    }
}

internal enum ResultKind
{
    Run,
    Fit,
}
