namespace Mse.Core;

/// <summary>What everyone knows of a fleet: when in the year it fishes, and the most F that it can exert in a month.</summary>
/// <param name="Pattern">Twelve weights of effort from January on, with a mean of 1.</param>
/// <param name="MaxF">Per month.</param>
internal sealed record FishingSeason(double[] Pattern, double MaxF)
{
    public static FishingSeason Even { get; } = new([.. Enumerable.Repeat(1.0, 12)], 3);

    public static bool IsEven(double[] pattern) => Array.TrueForAll(pattern, weight => weight == pattern[0]);

    /// <summary>Bit m of <paramref name="closedMonths"/> closes month m + 1.</summary>
    public static bool IsClosed(int closedMonths, Month month) => (closedMonths >> (month.Number - 1) & 1) != 0;

    /// <summary>Each calendar month's share of a year's fishing, which moves out of the closed months. All are 0 if it has nowhere to go.</summary>
    public double[] Shares(int closedMonths)
    {
        double[] open = [.. Pattern.Select((weight, month) => IsClosed(closedMonths, new Month(1, month + 1)) ? 0 : weight)];
        double total = open.Sum();
        return Array.ConvertAll(open, weight => weight > 0 ? weight / total : 0);
    }

    /// <summary>
    /// A month's share of a yearly quota. The months of one advice, twelve at a time, keep their share of the year's effort between them,
    /// and divide it as the catch falls when effort follows the pattern: more while the stock is plentiful.
    /// </summary>
    /// <param name="month">Counted from <paramref name="start"/>.</param>
    /// <param name="start">When the first advice takes effect.</param>
    /// <param name="every">Months between decisions.</param>
    /// <param name="effortShare">Each month's share of its year's effort, counted like <paramref name="month"/>.</param>
    /// <param name="catchPerF">See <see cref="ReferenceYear.CatchPerF"/>.</param>
    public static double QuotaShare(int month, Month start, int every, Func<int, double> effortShare, double[]? catchPerF)
    {
        if (catchPerF is null) return effortShare(month);
        double Yield(int other) => effortShare(other) * catchPerF[(start + other).Number - 1];
        int decided = month - month % every;
        int first = month - (month - decided) % 12;
        double effort = 0;
        double yield = 0;
        for (int other = first; other < Math.Min(first + 12, decided + every); other++)
        {
            effort += effortShare(other);
            yield += Yield(other);
        }

        return yield > 0 ? effort * Yield(month) / yield : effortShare(month);
    }
}
