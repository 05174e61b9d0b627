namespace Mse.Operating;

/// <summary>
/// How one replicate's fleet divides its fishing between months. Each result is by month of the timeline, and is worked out once.
/// </summary>
/// <param name="weights">By month, from the January of the timeline's first year.</param>
/// <param name="timeline">The months.</param>
internal sealed class FleetShares(double[] weights, Timeline timeline)
{
    private readonly int skipped = timeline.Start.Number - 1;
    private readonly Dictionary<int, double[]> ofYear = [];

    public double[] OfCalendarQuarter => field ??= Within(3, -skipped, 0);

    public double[] OfCalendarYear => field ??= Within(12, -skipped, 0);

    /// <summary>Of each twelve months from the first advice. Closed months have none.</summary>
    public double[] OfYear(int closedMonths)
    {
        if (!ofYear.TryGetValue(closedMonths, out double[]? shares))
            ofYear[closedMonths] = shares = Within(12, timeline.InterimMonths, closedMonths);
        return shares;
    }

    private double[] Within(int period, int first, int closedMonths)
    {
        double[] shares = new double[weights.Length - skipped];
        double Open(int month) => FishingSeason.IsClosed(closedMonths, timeline.Start + month) ? 0 : weights[skipped + month];
        for (; first + period <= shares.Length; first += period)
        {
            double total = 0;
            for (int month = first; month < first + period; month++)
                total += Open(month);
            for (int month = Math.Max(0, first); month < first + period; month++)
                shares[month] = total > 0 ? Open(month) / total : 0;
        }

        return shares;
    }
}
