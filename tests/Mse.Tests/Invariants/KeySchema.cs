using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Mse.Tests;

/// <summary>
/// A value in a scenario: its path, with slashes, the schema's keys that it stands at or inside, and the words that the schema
/// offers for it.
/// </summary>
internal sealed record KeyUse(string Path, JsonNode? Value, string[] Keys, string[] Choices);

/// <summary>
/// Names the keys of a schema by their place, as in `series.sd` and `estimator(shortcut).sd`.
/// A name starts at the definition that holds the key, so a shared definition has one set of names.
/// </summary>
internal sealed partial class KeySchema(JsonObject document)
{
    // These only demand keys that other definitions declare.
    private static readonly string[] Constraints = ["whole_model"];

    // A condition on one of these picks a variant with keys of its own.
    private static readonly string[] Selectors = ["type", "dist"];

    public static KeySchema Scenario { get; } = new(EditorSchema.Scenario.Document);

    public IReadOnlySet<string> Keys()
    {
        SortedSet<string> keys = new(StringComparer.Ordinal);
        HashSet<JsonObject> seen = [];
        void Visit(Part start)
        {
            foreach (Part part in Applying(start, value: null).Where(part => seen.Add(part.Schema)))
            {
                foreach (Part key in Declared(part).Select(entry => entry.Part))
                {
                    keys.Add(key.Name);
                    Visit(key);
                }

                foreach (Part inner in Inner(part, "items", "").Concat(Inner(part, "additionalProperties", ".*")))
                    Visit(inner);
            }
        }

        Visit(new Part("scenario", document));
        return keys;
    }

    /// <summary>Every value of a scenario, with each map or list after what it holds.</summary>
    public IEnumerable<KeyUse> Uses(JsonNode scenario) => Uses("", scenario, [new Part("scenario", document)], []);

    // A pattern that is a list of words admits keys that are declared elsewhere. Any other pattern is a key.
    private static IEnumerable<(Func<string, bool> Matches, Part Part)> Declared(Part part)
    {
        Part Key(string key, JsonNode? schema) => new($"{part.Name}.{key}", schema as JsonObject ?? []);
        foreach ((string key, JsonNode? schema) in part.Schema["properties"]?.AsObject() ?? [])
        {
            bool forbidden = schema is JsonValue flag && !flag.GetValue<bool>();
            if (!forbidden)
                yield return (name => name == key, Key(key, schema));
        }

        foreach ((string pattern, JsonNode? schema) in part.Schema["patternProperties"]?.AsObject() ?? [])
        {
            if (!ListOfWords().IsMatch(pattern))
                yield return (name => Regex.IsMatch(name, pattern), Key(pattern, schema));
        }
    }

    private static Part[] Inner(Part part, string keyword, string suffix) =>
        part.Schema[keyword] is JsonObject inner ? [new Part(part.Name + suffix, inner)] : [];

    [GeneratedRegex(@"^\^\([a-z0-9_|]+\)\$$")]
    private static partial Regex ListOfWords();

    private IEnumerable<KeyUse> Uses(string path, JsonNode? value, IEnumerable<Part> describing, string[] keys)
    {
        Part[] parts = [.. describing.SelectMany(part => Applying(part, value ?? JsonValue.Create("")))];
        IEnumerable<KeyUse> OfEntry(KeyValuePair<string, JsonNode?> entry)
        {
            Part[] named = [.. parts.SelectMany(Declared).Where(key => key.Matches(entry.Key)).Select(key => key.Part)];
            IEnumerable<Part> inner =
                named.Length > 0 ? named : parts.SelectMany(part => Inner(part, "additionalProperties", ".*"));
            return Uses($"{path}/{entry.Key}", entry.Value, inner, [.. keys.Union(named.Select(key => key.Name))]);
        }

        IEnumerable<KeyUse> inside = value switch
        {
            JsonObject map => map.SelectMany(OfEntry),
            JsonArray list => list.SelectMany(
                (item, place) =>
                    Uses(Invariant($"{path}/{place}"), item, parts.SelectMany(part => Inner(part, "items", "")), keys)
            ),
            _ => [],
        };
        string[] choices =
        [
            .. parts.SelectMany(part => part.Schema["enum"]?.AsArray() ?? []).OfType<JsonNode>().Select(word => word.ToString()),
        ];
        return inside.Append(new KeyUse(path.TrimStart('/'), value, keys, choices));
    }

    // A schema and all that it brings in. Without a value, that is every variant.
    private IEnumerable<Part> Applying(Part part, JsonNode? value)
    {
        JsonObject schema = part.Schema;
        if (schema["$ref"]?.ToString().Split('/')[^1] is { } definition)
            return Constraints.Contains(definition)
                ? []
                : Applying(new Part(definition, document["definitions"]![definition]!.AsObject()), value);

        List<JsonNode?> brought =
        [
            .. ((string[])["allOf", "anyOf", "oneOf"]).SelectMany(keyword => schema[keyword]?.AsArray() ?? []),
        ];
        IEnumerable<Part> variant = [];
        JsonNode? condition = schema["if"];
        if (Array.Find(Selectors, key => condition?["properties"]?[key]?["const"] is not null) is { } selector)
        {
            string word = condition!["properties"]![selector]!["const"]!.ToString();
            if (value is null || (value as JsonObject)?[selector]?.ToString() == word)
                variant = Applying(new Part($"{part.Name}({word})", schema["then"]!.AsObject()), value);
        }
        else if (condition?["required"]?.ToJsonString() != """["type"]""")
        {
            // Where the type is inherited, the schema only offers the keys of every variant again.
            brought.AddRange(schema["then"], schema["else"]);
        }

        return
        [
            part,
            .. variant,
            .. brought.OfType<JsonObject>().SelectMany(other => Applying(part with { Schema = other }, value)),
        ];
    }

    private sealed record Part(string Name, JsonObject Schema);
}
