using System.Text.Json.Nodes;

namespace Mse.Core;

// Changed copies, for `extends`, grids and sensitivity runs. A copy keeps each value's place and has not been read yet.
internal sealed partial class Node
{
    public Node Copy() => Rebuild(entries?.Select(entry => KeyValuePair.Create(entry.Key, entry.Value.Copy())));

    /// <summary>
    /// Lays changes over this value.
    /// Maps merge key by key, unless they name another `type` or a `dist`; `null` removes a key; all else is replaced.
    /// </summary>
    public Node Merge(Node changes)
    {
        if (entries is null || changes.entries is null || changes.entries.ContainsKey("dist"))
            return changes.Copy();
        if (Peek("type") is { } before && changes.Peek("type") is { } after && before.text != after.text)
            return changes.Copy();
        OrderedDictionary<string, Node> merged = Copy().Map();
        foreach ((string key, Node value) in changes.entries)
        {
            if (value.Is("null") && entries.ContainsKey(key))
                merged.Remove(key);
            else
                merged[key] = entries.TryGetValue(key, out Node? old) ? old.Merge(value) : value.Copy();
        }

        return new Node(Context, changes.Location, entries: merged);
    }

    /// <summary>Sets the value at a dotted path, such as `rule.trigger`.</summary>
    public Node With(string path, Node value)
    {
        string[] steps = path.Split('.', 2);
        Node copy = Copy();
        Node inner = Peek(steps[0]) is { IsMap: true } map ? map : new Node(Context, value.Location, entries: []);
        copy.Map()[steps[0]] = steps.Length == 1 ? value.Copy() : inner.With(steps[1], value);
        return copy;
    }

    /// <summary>Drops the value at a dotted path, if there is one.</summary>
    public Node Without(string path)
    {
        string[] steps = path.Split('.', 2);
        Node copy = Copy();
        if (steps.Length == 1)
            copy.entries?.Remove(path);
        else if (Peek(steps[0]) is { } inner)
            copy.Map()[steps[0]] = inner.Without(steps[1]);
        return copy;
    }

    /// <summary>A number that stands in this value's place.</summary>
    public Node WithNumber(double value) => new(Context, Location, Invariant($"{value:R}"));

    /// <summary>The keys of a map, without counting them as known.</summary>
    public IEnumerable<string> PeekKeys() => entries?.Keys ?? Enumerable.Empty<string>();

    /// <summary>Looks at a key without counting it as known.</summary>
    public Node? Peek(string key) => entries?.GetValueOrDefault(key);

    /// <summary>The same for a dotted path.</summary>
    public Node? PeekPath(string path) => path.Split('.').Aggregate((Node?)this, (node, key) => node?.Peek(key));

    public JsonNode? ToJson() =>
        entries is not null ? new JsonObject(entries.Select(entry => KeyValuePair.Create(entry.Key, entry.Value.ToJson())))
        : items is not null ? new JsonArray([.. items.Select(item => item.ToJson())])
        : TryNumber(out double number) && double.IsFinite(number) ? JsonValue.Create(number)
        : bool.TryParse(text, out bool flag) ? JsonValue.Create(flag)
        : JsonValue.Create(text);

    /// <summary>Each value as the text that was written, but for paths, which no longer depend on the file's folder.</summary>
    public JsonNode ToPortableJson() =>
        entries is not null
            ? new JsonObject(entries.Select(one => KeyValuePair.Create(one.Key, (JsonNode?)one.Value.ToPortableJson())))
        : items is not null ? new JsonArray([.. items.Select(item => item.ToPortableJson())])
        : JsonValue.Create(text is not null && Context.IsPath(Location, text) ? FilePath() : text ?? "");

    /// <summary>Values that the program made, standing in this one's place.</summary>
    public Node From(JsonNode? json, InputContext context) =>
        json switch
        {
            JsonObject map => new(
                context,
                Location,
                entries: new(
                    map.Select(entry =>
                        KeyValuePair.Create(entry.Key, new Node(context, Child(entry.Key)).From(entry.Value, context))
                    )
                )
            ),
            JsonArray list => new(context, Location, items: [.. list.Select(item => From(item, context))]),
            _ => new(context, Location, json?.ToString() ?? ""),
        };

    private Node Rebuild(IEnumerable<KeyValuePair<string, Node>>? newEntries) =>
        new(Context, Location, text, newEntries is null ? null : new(newEntries), items?.ConvertAll(item => item.Copy()));
}
