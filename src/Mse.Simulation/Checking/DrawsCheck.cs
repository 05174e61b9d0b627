namespace Mse.Simulation;

internal static class DrawsCheck
{
    private const int Shown = 40;

    /// <summary>Reads every column. Returns a summary, or throws the first fault of each column.</summary>
    public static IReadOnlyList<string> Describe(Draws draws)
    {
        List<string> errors = [];
        List<string> rows = [];
        List<string> others = [];
        int width = Math.Max(8, draws.Names.Take(Shown).Max(name => name.Length));
        string Row(string name, IEnumerable<string> cells) =>
            $"  {name.PadRight(width)}{string.Concat(cells.Select(cell => $" {cell,14}"))}";
        foreach (string name in draws.Names.Distinct())
        {
            try
            {
                if (draws.OtherContent(name) is { } content)
                {
                    others.Add($"  {name} holds {content}, so it cannot be used");
                    continue;
                }

                double[] values = draws.Column(name, Interval.Any, new Location(draws.File));
                if (rows.Count < Shown)
                    rows.Add(
                        Row(
                            name,
                            Statistics
                                .Quantiles(values, 0.05, 0.5, 0.95)
                                .Prepend(values.Average())
                                .Select(value => Figures.Number(value, 6))
                        )
                    );
            }
            catch (InputException error)
            {
                errors.AddRange(error.Errors);
            }
        }

        if (errors.Count > 0)
            throw new InputException([.. errors.Distinct()]);
        if (rows.Count == 0)
            throw new InputException(new Location(draws.File), "no column holds numbers. Check that this is a file of draws.");
        int more = draws.Names.Count - rows.Count - others.Count;
        if (more > 0)
            rows.Add(Invariant($"  and {more} more"));
        return [draws.Summary, Row("", ["mean", "5%", "median", "95%"]), .. rows, .. others];
    }
}
