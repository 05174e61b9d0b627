using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// Turns a setting relative to MSY into one number for every replicate and every operating model: the median under the base model.
/// Taking each draw's own level would hand the rule the truth.
/// </summary>
internal sealed class BaseLevels(Node? named, IReadOnlyList<World> worlds, InputContext context)
{
    private readonly World? world = named is not null && context.ErrorCount == 0 ? named.Try(name => Find(name, worlds)) : worlds.Count > 0 ? worlds[0] : null;
    private readonly Dictionary<RuleAxis, (double Level, string Source)> medians = [];
    private ReferenceLevels[]? sample;

    /// <summary>Null only in a faulty scenario.</summary>
    public World? World => world;

    public (double Level, string Source) AtMsy(RuleAxis quantity)
    {
        if (medians.TryGetValue(quantity, out (double, string) known)) return known;

        // A faulty scenario cannot be asked. It will not run either, so any number serves while its other errors are found.
        if (world is null || (sample is null && context.ErrorCount > 0)) return (1, "");
        if (quantity == RuleAxis.Index) return (double.NaN, "a named series has no known level at MSY.");
        int count = world.Model.Parameters.Varies ? Math.Clamp(world.Model.Parameters.Draws?.Count ?? 0, 200, 1000) : 1;
        sample ??= [.. world.Sample(count).Select(world.Levels)];
        double median = Statistics.Median(sample.Select(levels => quantity switch
        {
            RuleAxis.CatchRate => levels.Index,
            RuleAxis.EffortPerMonth => levels.Effort,
            RuleAxis.CatchPerYear => 12 * levels.Catch,
            _ => 12 * levels.F,
        }));
        return medians[quantity] = (median, double.IsNaN(median)
            ? $"operating model '{world.Name}' has no catchability 'q', and so no effort or catch rate at MSY."
            : $"the median level at {world.Model.Reference.Name} in '{world.Name}'");
    }

    private static World Find(Node name, IReadOnlyList<World> worlds)
    {
        string choice = name.Choice(worlds.Select(one => one.Name));
        return worlds.First(one => one.Name == choice);
    }
}
