using System.Text.Json;
using System.Text.Json.Nodes;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Mse.Core;

/// <summary>Writes YAML for people to read and paste. Short maps of plain values, and lists of them, stay on one line.</summary>
internal static class YamlText
{
    public static string Write(JsonNode root)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var emitter = new Emitter(text, EmitterSettings.Default.WithBestWidth(140).WithNewLine("\n"));
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(emitter, root, isRoot: true);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();
    }

    /// <summary>The whole value on one line.</summary>
    public static string Inline(JsonNode? value) =>
        value switch
        {
            JsonObject map => $"{{{string.Join(", ", map.Select(entry => $"{entry.Key}: {Inline(entry.Value)}"))}}}",
            JsonArray list => $"[{string.Join(", ", list.Select(Inline))}]",
            _ => Plain(value),
        };

    private static void Emit(Emitter emitter, JsonNode? value, bool isRoot = false)
    {
        if (value is JsonObject map)
        {
            bool flat = !isRoot && map.Count <= 5 && map.All(entry => entry.Value is not (JsonObject or JsonArray));
            emitter.Emit(new MappingStart(default, default, isImplicit: true, flat ? MappingStyle.Flow : MappingStyle.Block));
            foreach ((string key, JsonNode? inner) in map)
            {
                emitter.Emit(ScalarOf(key));
                Emit(emitter, inner);
            }

            emitter.Emit(new MappingEnd());
        }
        else if (value is JsonArray list)
        {
            emitter.Emit(
                new SequenceStart(
                    default,
                    default,
                    isImplicit: true,
                    list.Any(item => item is JsonObject or JsonArray) ? SequenceStyle.Block : SequenceStyle.Flow
                )
            );
            foreach (JsonNode? item in list)
                Emit(emitter, item);
            emitter.Emit(new SequenceEnd());
        }
        else
        {
            emitter.Emit(ScalarOf(Plain(value)));
        }
    }

    // The reader takes bare curly quotes for a word processor's slip, and drops them.
    private static Scalar ScalarOf(string text) =>
        new(default, default, text, YamlSlips.OpensWithCurlyQuote(text) ? ScalarStyle.DoubleQuoted : ScalarStyle.Any, true, true);

    private static string Plain(JsonNode? value) =>
        value is null ? "null"
        : value.GetValueKind() == JsonValueKind.String ? value.GetValue<string>()
        : value.ToJsonString();
}
