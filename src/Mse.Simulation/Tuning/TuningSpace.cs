namespace Mse.Simulation;

/// <summary>A setting to tune, between two values.</summary>
internal sealed record TuningAxis(string Path, double From, double To, Node Place)
{
    public bool IsWhole => Path.Split('.')[^1] is "lag" or "every" or "months";

    public double At(double share) => IsWhole ? Math.Round(From + share * (To - From)) : Grid.Round(From + share * (To - From));
}

internal static class TuningSpace
{
    public const int MaxAxes = 8;

    /// <summary>Reads `tune: {path: {from, to}}`.</summary>
    public static List<TuningAxis> Read(Node block)
    {
        List<TuningAxis> axes =
        [
            .. block
                .Entries()
                .Select(entry => new TuningAxis(
                    entry.Name,
                    entry.Value["from"].Number(Interval.Any),
                    entry.Value["to"].Number(Interval.Any),
                    entry.Value
                )),
        ];
        if (axes.Count is 0 or > MaxAxes)
            block.Report(Invariant($"name from 1 to {MaxAxes} settings, such as rule.trigger: {{from: 170, to: 290}}."));
        foreach (TuningAxis axis in axes.Where(axis => axis.From >= axis.To))
            axis.Place.Report("'from' must be under 'to'.");
        return axes;
    }
}
