using Mse.Operating;

namespace Mse.Simulation;

/// <summary>Turns a model with `stock_synthesis:` into one for each folder, with its own keys laid over the folder's.</summary>
internal static class SynthesisModels
{
    public static List<(string Name, Node Block)> Expand(string name, Node model)
    {
        if (model.Peek("stock_synthesis")?.Copy() is not { } value)
            return [(name, model)];
        if (model.Peek("type") is { } type && !type.Is("age_structured"))
            throw type.Error("a Stock Synthesis folder gives a model of type age_structured. Remove this key.");
        var set = new SynthesisSet(model, value);
        value.ReportUnknownKeys();
        if (set.AreDraws || set.Reports.Length == 1)
            return [(name, Complete(model, set))];
        if (set.Reports.Length > Limits.OperatingModels)
            throw value.Error(
                Invariant($"these are more operating models than the limit of {Limits.OperatingModels}. Add 'as: draws'.")
            );
        double weight = model.Peek("weight")?.Number(Interval.NonNegative) ?? 1;
        return
        [
            .. set.Labels.Select(
                (label, place) =>
                {
                    Node own = set.WithOnly(place).With("weight", value.WithNumber(weight * set.Shares[place]));
                    return ($"{name} ({label})", Complete(own, new SynthesisSet(own, own.Peek("stock_synthesis")!)));
                }
            ),
        ];
    }

    private static Node Complete(Node model, SynthesisSet set)
    {
        Node defaults = set.Defaults();
        Month first = defaults.Peek("start")!.Month();
        if (model.Peek("start") is { } start && (start.Is("null") || start.Month() != first))
            throw start.Error(
                $"the folder's last state belongs to {first}, and naming another month would not move it there. "
                    + "Remove this model's 'start', and bridge any gap to the scenario's with 'interim'."
            );
        return defaults.Merge(model);
    }
}
