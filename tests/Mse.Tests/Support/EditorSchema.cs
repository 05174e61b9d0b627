using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;

namespace Mse.Tests;

/// <summary>One of the files in `schemas`, as an editor uses it: to check a file, and to offer keys at a place in it.</summary>
internal sealed class EditorSchema
{
    private static readonly ConcurrentDictionary<string, JsonSchema> Conditions = new();

    private readonly JsonSchema validator;

    private EditorSchema(string name)
    {
        string text = File.ReadAllText(Repository.PathTo($"schemas/{name}.schema.json"));
        Document = JsonNode.Parse(text)!.AsObject();
        validator = JsonSchema.FromText(text);
    }

    public static EditorSchema Scenario { get; } = new("scenario");

    public static EditorSchema Assessment { get; } = new("assessment");

    public JsonObject Document { get; }

    /// <summary>Every object in the document.</summary>
    public IEnumerable<JsonObject> Parts => Descend(Document).OfType<JsonObject>();

    public static EditorSchema For(Node root) => Simulation.Scenario.IsAssessment(root) ? Assessment : Scenario;

    public bool Accepts(Node root) => validator.Evaluate(Element(root)).IsValid;

    /// <summary>The part at a path such as `definitions/rule`.</summary>
    public JsonNode At(string path) => path.Split('/').Aggregate<string, JsonNode>(Document, (node, step) => node[step]!);

    /// <summary>The keys that readers asked a value for, at any depth, and that this schema does not offer there.</summary>
    public IEnumerable<string> Lacks(Node value, string? definition = null) =>
        Lacks(value, [definition is null ? Document : At($"definitions/{definition}")]);

    private static IEnumerable<JsonNode?> Descend(JsonNode? node) =>
        (
            node switch
            {
                JsonObject map => map.Select(entry => entry.Value),
                JsonArray list => list,
                _ => [],
            }
        )
            .SelectMany(Descend)
            .Prepend(node);

    private static JsonElement Element(Node value) =>
        JsonElement.Parse(value.ToJson()!.ToJsonString().Replace(":\"null\"", ":null", StringComparison.Ordinal));

    private static List<JsonNode> Named(JsonObject schema, string key) =>
        [
            .. new[] { schema["properties"]?[key] }.OfType<JsonNode>(),
            .. (schema["patternProperties"]?.AsObject() ?? [])
                .Where(pattern => Regex.IsMatch(key, pattern.Key))
                .Select(pattern => pattern.Value!),
        ];

    // The second kind is a map whose keys are the user's own names.
    private static IEnumerable<JsonObject> Describing(JsonObject schema, string key) =>
        Named(schema, key) is [_, ..] named ? named.OfType<JsonObject>()
        : schema["type"] is not null && schema["additionalProperties"] is JsonObject any ? [any]
        : [];

    private static bool Forbids(JsonObject schema, string key) =>
        schema["additionalProperties"]?.GetValueKind() == JsonValueKind.False && Named(schema, key).Count == 0;

    private IEnumerable<string> Lacks(Node value, IEnumerable<JsonNode> schemas)
    {
        if (!value.IsList && !value.IsMap)
            return [];
        (JsonObject Schema, bool Binds)[] parts = [.. schemas.SelectMany(schema => Applying(schema, value, binds: true))];
        if (value.IsList)
            return value.Items().SelectMany(item => Lacks(item, parts.Select(part => part.Schema["items"]).OfType<JsonNode>()));
        return value.AskedKeys.SelectMany(key =>
        {
            JsonObject[] described = [.. parts.SelectMany(part => Describing(part.Schema, key))];
            bool offered = described.Length > 0 && !parts.Any(part => part.Binds && Forbids(part.Schema, key));
            return !offered ? [value.Location.Describe(key)]
                : value.Peek(key) is { } inner ? Lacks(inner, described)
                : [];
        });
    }

    // A schema and all that it brings in for this value. One of several alternatives offers keys, but forbids none.
    private IEnumerable<(JsonObject Schema, bool Binds)> Applying(JsonNode? node, Node value, bool binds)
    {
        if (Resolve(node) is not JsonObject schema)
            return [];
        JsonNode? branch = Resolve(schema["if"]) is not { } condition
            ? null
            : schema[
                Conditions.GetOrAdd(condition.ToJsonString(), text => JsonSchema.FromText(text)).Evaluate(Element(value)).IsValid
                    ? "then"
                    : "else"
            ];
        return
        [
            (schema, binds),
            .. (schema["allOf"]?.AsArray() ?? []).Append(branch).SelectMany(part => Applying(part, value, binds)),
            .. (schema["anyOf"]?.AsArray() ?? []).SelectMany(part => Applying(part, value, binds: false)),
        ];
    }

    private JsonNode? Resolve(JsonNode? node) =>
        (node as JsonObject)?["$ref"] is { } target ? Resolve(At(target.ToString()[2..])) : node;
}
