using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Mse.Tests;

/// <summary>Another value, in YAML, for one path of a scenario. Null removes the key.</summary>
internal sealed record KeyChange(string Path, string? Value)
{
    /// <summary>Keys beside it that the new value needs, or with `null` cannot have.</summary>
    public string Beside { get; init; } = "{}";

    /// <summary>Part of the message that it must draw, where it can change no result.</summary>
    public string? Draws { get; init; }

    /// <summary>Nearby values. Those that the readers refuse count for nothing.</summary>
    public static IEnumerable<KeyChange> Near(KeyUse use)
    {
        if (use.Value is not JsonValue value)
            return [];
        IEnumerable<string> others = value.GetValueKind() switch
        {
            JsonValueKind.Number => NumbersNear(value.GetValue<double>()).Select(number => Invariant($"{number}")),
            JsonValueKind.True => ["false"],
            JsonValueKind.False => ["true"],
            _ when Month.TryParse(value.ToString(), out Month month) => [(month + 1).ToString(), (month - 1).ToString()],
            _ => use.Choices,
        };
        return others.Distinct().Where(other => other != value.ToString()).Select(other => new KeyChange(use.Path, other));
    }

    public JsonNode ApplyTo(JsonNode scenario)
    {
        JsonNode changed = scenario.DeepClone();
        string[] steps = Path.Split('/');
        JsonNode parent = steps[..^1]
            .Aggregate(changed, (node, step) => node is JsonArray list ? list[Place(step)]! : node[step] ??= new JsonObject());
        Set(parent, steps[^1], Value is null ? null : Parse(Value));
        foreach ((string key, JsonNode? value) in Parse(Beside).AsObject())
            Set(parent, key, value!.ToString() == "null" ? null : value.DeepClone());
        return changed;
    }

    private static double[] NumbersNear(double number) =>
        double.IsInteger(number)
            ? [0.8 * number, number + 1, number - 1, 1.2 * number, -1]
            : [0.8 * number, 1.2 * number, 3 * number];

    private static int Place(string step) => int.Parse(step, CultureInfo.InvariantCulture);

    private static JsonNode Parse(string yaml) => Yaml.Parse($"value: {yaml}")["value"].ToJson()!;

    private static void Set(JsonNode parent, string step, JsonNode? value)
    {
        if (parent is JsonArray list)
            list[Place(step)] = value;
        else if (value is null)
            parent.AsObject().Remove(step);
        else
            parent[step] = value;
    }
}
