namespace Mse.Core;

/// <summary>How a real series has been kept up.</summary>
/// <param name="EveryYears">The commonest of its last five gaps, and of equally common ones the latest.</param>
/// <param name="LastYear">The year of its last value.</param>
/// <param name="HasEnded">Whether it has been silent for at least three years and two of its intervals, or was taken once and not
/// again.</param>
internal readonly record struct SurveySchedule(int EveryYears, int LastYear, bool HasEnded)
{
    private const int RecentGaps = 5;
    private const int LeastSilentYears = 3;

    /// <summary>Whether it has a single value, which shows no interval.</summary>
    public bool IsNew { get; init; }

    /// <param name="years">Those with a value. There must be one.</param>
    /// <param name="lastDataYear">The last year of any data.</param>
    public static SurveySchedule Of(IEnumerable<int> years, int lastDataYear)
    {
        int[] taken = [.. years.Distinct().OrderDescending()];
        IEnumerable<int> gaps = taken.Zip(taken.Skip(1), (later, earlier) => later - earlier).Take(RecentGaps);
        int every = gaps.DefaultIfEmpty(1).CountBy(gap => gap).MaxBy(gap => gap.Value).Key;
        int silence = taken.Length == 1 ? 1 : Math.Max(LeastSilentYears, 2 * every);
        return new SurveySchedule(every, taken[0], lastDataYear - taken[0] >= silence) { IsNew = taken.Length == 1 };
    }

    /// <summary>The keys that carry it on in an operating model's series, each after a comma.</summary>
    public string Keys =>
        HasEnded ? Invariant($", until: {LastYear}")
        : EveryYears > 1 ? Invariant($", every_years: {EveryYears}")
        : "";

    /// <summary>For an assumption or a caution. Null for a series that simply goes on every year.</summary>
    public string? Describe(string name) =>
        HasEnded ? Invariant($"{name} has no value after {LastYear}, so it does not go on in a scenario.")
        : EveryYears > 1 ? Invariant($"{name} goes on every {EveryYears} years in a scenario, counted from {LastYear}.")
        : IsNew ? Invariant($"{name} has one value, of {LastYear}, and goes on every year in a scenario.")
        : null;
}
