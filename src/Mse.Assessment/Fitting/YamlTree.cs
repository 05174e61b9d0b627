using System.Text.Json.Nodes;

namespace Mse.Assessment;

/// <summary>
/// Builds the values that <see cref="YamlText"/> writes. A key without a value, or with an empty map, is left out.
/// </summary>
internal static class YamlTree
{
    public static JsonObject Map(params IEnumerable<(string Key, JsonNode? Value)> entries) =>
        new(
            entries
                .Where(entry => entry.Value is not (null or JsonObject { Count: 0 }))
                .Select(entry => KeyValuePair.Create(entry.Key, entry.Value))
        );

    public static JsonArray List(IEnumerable<JsonNode?> items) => new([.. items]);

    public static JsonArray? List(IEnumerable<double>? values) =>
        values is null ? null : List(values.Select(value => (JsonNode)value));

    public static JsonArray? List(IEnumerable<string>? names) =>
        names is null ? null : List(names.Select(name => (JsonNode)name));
}
