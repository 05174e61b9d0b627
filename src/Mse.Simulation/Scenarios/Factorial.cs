namespace Mse.Simulation;

/// <summary>
/// Expands `factorial: {factor: {level: changes}}` into an operating model for each combination of levels, whose weights
/// multiply.
/// </summary>
internal static class Factorial
{
    public static List<(string Name, Node Block)> Expand(string name, Node model)
    {
        if (model.Peek("factorial")?.Copy() is not { } factors)
            return [(name, model.Copy())];
        List<(string Levels, string Labels, Node Block)> cells = [("", "", model.Without("factorial").Without("label"))];
        foreach ((string factor, Node levels) in factors.Entries())
        {
            if (levels.Entries().Count == 0)
                throw levels.Error("a factor needs at least one level.");
            if (cells.Count * levels.Entries().Count > Limits.OperatingModels)
                throw factors.Error(
                    "this factorial makes more operating models than the "
                        + Invariant($"limit of {Limits.OperatingModels}. Use fewer levels.")
                );
            cells =
            [
                .. cells.SelectMany(cell =>
                    levels
                        .Entries()
                        .Select(level =>
                            (
                                $"{cell.Levels}, {factor} {level.Name}",
                                $"{cell.Labels}, {level.Value.Peek("label")?.Text() ?? $"{factor} {level.Name}"}",
                                Apply(cell.Block, level.Value)
                            )
                        )
                ),
            ];
        }

        if (factors.Entries().Count == 0)
            return [(name, model.Without("factorial"))];
        string label = model.Peek("label")?.Text() ?? name;
        return cells.ConvertAll(cell =>
            (
                $"{name} ({cell.Levels[2..]})",
                label == name && cell.Labels == cell.Levels
                    ? cell.Block
                    : Labels.With(cell.Block, $"{label} ({cell.Labels[2..]})")
            )
        );
    }

    private static Node Apply(Node block, Node level)
    {
        if (!level.IsMap)
            throw level.Error("a level holds changes to the model. Write {} for none.");
        if ((level.Peek("fit") ?? level.Peek("extends") ?? level.Peek("factorial")) is { } key)
            throw key.Error("a level cannot have this key. Give it an operating model of its own.");
        Node merged = OperatingModelReader.Extend(block, level);
        if (block.Peek("role") is { } role && role.Is("robustness"))
            merged = merged.With("role", role);
        return block.Peek("weight") is { } before && level.Peek("weight") is { } weight
            ? merged.With("weight", weight.WithNumber(before.Number(Interval.NonNegative) * weight.Number(Interval.NonNegative)))
            : merged;
    }
}
