namespace Mse.Operating;

internal static class MonthlyPattern
{
    /// <summary>Reads twelve weights from January on, scaled to a mean of 1. They are even if the key is absent.</summary>
    public static double[] Read(Node? list)
    {
        double[] weights = list?.Numbers(Interval.NonNegative, 12) ?? [.. Enumerable.Repeat(1.0, 12)];
        double mean = weights.Average();
        if (mean == 0)
            list?.Report("at least one month must be above 0.");
        return Array.ConvertAll(weights, weight => weight / mean);
    }
}
