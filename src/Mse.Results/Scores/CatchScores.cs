namespace Mse.Results;

/// <summary>The scores that follow from each year's catch.</summary>
internal static class CatchScores
{
    public const int ShortTermYears = 3;

    public static void Set<T>(ReadOnlySpan<T> catches, ScoreLanes scores)
        where T : struct, ILanes<T>
    {
        scores.Set(Average.MeanCatch, PerMonth(catches));
        scores.Set(Average.MeanLandings, PerMonth(catches));
        scores.Set(Average.ShortTermCatch, PerMonth(catches[..Math.Min(catches.Length, ShortTermYears)]));
        scores.Set(Average.LongTermCatch, PerMonth(catches[(catches.Length / 2)..]));
        scores.Set(Average.CatchChange, Change(catches));
        scores.Set(Average.Aav, Aav(catches));
    }

    /// <summary>The sum of year-to-year changes over the sum of catches.</summary>
    public static T Aav<T>(ReadOnlySpan<T> catches)
        where T : struct, ILanes<T>
    {
        T steps = 0;
        for (int year = 1; year < catches.Length; year++)
            steps += Lanes.Abs(catches[year] - catches[year - 1]);

        // The years that have a change are those after the first.
        // A fishery that all but ends after it would have no finite ratio.
        T divisor = T.Max(Sum(catches[1..]), catches[0]);
        return catches.Length < 2 ? double.NaN : (divisor > 0) & (steps / divisor);
    }

    public static T Sum<T>(ReadOnlySpan<T> values)
        where T : struct, ILanes<T>
    {
        T total = 0;
        foreach (T value in values)
            total += value;
        return total;
    }

    private static T PerMonth<T>(ReadOnlySpan<T> catches)
        where T : struct, ILanes<T> => Sum(catches) / (12 * catches.Length);

    private static T Change<T>(ReadOnlySpan<T> catches)
        where T : struct, ILanes<T>
    {
        T change = 0;
        for (int year = 1; year < catches.Length; year++)
            change += T.Select(catches[year - 1] > 0, Lanes.Abs(catches[year] / catches[year - 1] - 1), (catches[year] > 0) & 1);
        return change / (catches.Length - 1);
    }
}
