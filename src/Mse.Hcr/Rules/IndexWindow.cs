namespace Mse.Hcr;

/// <summary>The latest months of a named series, or of the fishery's catch rate.</summary>
internal readonly record struct IndexWindow(string Series, int Months)
{
    public const string CatchRate = "catch_rate";

    public RuleAxis Axis => Series == CatchRate ? RuleAxis.CatchRate : RuleAxis.Index;

    public static IndexWindow Read(Node block, int defaultMonths) =>
        new(block.Optional("series")?.Text() ?? CatchRate, block.Optional("months")?.Integer(1, 1200) ?? defaultMonths);

    /// <summary>The values, each with its time in years. The window ends at the newest value, so a closure does not empty it.</summary>
    public List<(double Years, double Value)> Values(Observations data)
    {
        List<(double Years, double Value)> values = [];
        IReadOnlyList<Observation>? series = Series == CatchRate ? null : data.Series(Series);
        for (int index = (series?.Count ?? data.Catch.Length) - 1, newest = -1; index >= 0; index--)
        {
            (Month month, double value) = series is null
                ? (data.First + index, data.CatchRateScale * data.Catch[index] / data.Effort[index])
                : (series[index].Month, series[index].Value);
            if (!double.IsFinite(value)) continue;
            if (newest < 0) newest = month.Serial;
            if (newest - month.Serial >= Months) break;
            values.Add(((month.Serial - newest) / 12.0, value));
        }

        return values;
    }
}
