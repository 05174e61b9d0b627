namespace Mse.Hcr;

/// <summary>The latest months of a named series, or of the fishery's catch rate.</summary>
internal readonly record struct IndexWindow(string Series, int Months)
{
    public const string CatchRate = "catch_rate";

    public RuleAxis Axis => Series == CatchRate ? RuleAxis.CatchRate : RuleAxis.Index;

    public Dictionary<string, string> Texts => new() { ["series"] = Series, ["months"] = Invariant($"{Months}") };

    public static IndexWindow Read(Node block, RuleContext context, int defaultMonths) =>
        new(block.Optional("series")?.Text() ?? CatchRate, context.Integer(block, "months", 1, 1200, defaultMonths));

    /// <summary>The values, newest first. The window ends at the newest value, so a closure does not empty it.</summary>
    public List<Observation> Values(Observations data)
    {
        List<Observation> values = [];
        IReadOnlyList<Observation>? series = Series == CatchRate ? null : data.Series(Series);
        for (int index = (series?.Count ?? data.Catch.Length) - 1; index >= 0; index--)
        {
            Observation value = series?[index]
                ?? new Observation(data.First + index, data.CatchRateScale * data.Catch[index] / data.Effort[index]);
            if (!double.IsFinite(value.Value))
                continue;
            if (values.Count > 0 && values[0].Month - value.Month >= Months)
                break;
            values.Add(value);
        }

        return values;
    }
}
