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

    /// <summary>
    /// Each calendar month's share of a year's fishing, which moves out of the closed months. All are 0 if it has nowhere to go.
    /// </summary>
    public double[] Shares(int closedMonths)
    {
        double[] open = [.. Pattern.Select((weight, month) => IsClosed(closedMonths, new Month(1, month + 1)) ? 0 : weight)];
        double total = open.Sum();
        return Array.ConvertAll(open, weight => weight > 0 ? weight / total : 0);
    }
}
