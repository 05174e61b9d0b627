namespace Mse.Assessment;

/// <summary>
/// An index by year from the first year of catch, NaN where it has no value. It may reach one year past the catch.
/// </summary>
/// <param name="Values">The index.</param>
/// <param name="LogSd">Supplied standard errors of the logs, if any.</param>
/// <param name="Timing">The share of each year that had passed when the value was taken.</param>
internal sealed record IndexColumn(double[] Values, double[]? LogSd, double[] Timing)
{
    /// <summary>
    /// What an even catch would have taken by then, less what had been taken. Null where the catch is known only by the year.
    /// </summary>
    public double[]? CatchToCome { get; init; }
}

/// <summary>The yearly data of a production model.</summary>
internal sealed record ProductionData(int FirstYear, double[] Catch, IReadOnlyDictionary<string, IndexColumn> Indices)
{
    /// <summary>Predator biomass in each year of catch.</summary>
    public double[]? Predators { get; init; }

    /// <summary>What predators were seen to eat, with gaps.</summary>
    public double[]? Consumption { get; init; }

    public int Years => Catch.Length;

    public int LastYear => FirstYear + Years - 1;

    /// <summary>
    /// The years from one to another, as far as there are data. A cut at the end takes with it the index values after the catch.
    /// </summary>
    public ProductionData Between(int from, int to)
    {
        int start = Math.Clamp(from - FirstYear, 0, Years);
        int end = Math.Clamp(to - FirstYear + 1, start, Years);
        if (start == 0 && end == Years)
            return this;
        double[] Cut(double[] values) => end == Years ? values[start..] : values[start..end];
        IndexColumn CutIndex(IndexColumn index) =>
            new(Cut(index.Values), index.LogSd is { } sd ? Cut(sd) : null, Cut(index.Timing))
            {
                CatchToCome = index.CatchToCome is { } toCome ? Cut(toCome) : null,
            };
        return new ProductionData(
            FirstYear + start,
            Cut(Catch),
            Indices.ToDictionary(index => index.Key, index => CutIndex(index.Value))
        )
        {
            Predators = Predators is null ? null : Cut(Predators),
            Consumption = Consumption is null ? null : Cut(Consumption),
        };
    }
}
