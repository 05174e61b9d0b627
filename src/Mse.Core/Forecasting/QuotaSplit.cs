namespace Mse.Core;

/// <summary>
/// How a quota falls through its months in a stock that waxes and wanes within the year: as the catch does when effort follows
/// the fleet's pattern. Even catches would need far more F in the lean months than the quota was set for.
/// </summary>
internal static class QuotaSplit
{
    /// <summary>
    /// How many months are planned together from a month of one advice, counted from its first: a year, or what is left.
    /// </summary>
    public static int Span(int monthOfAdvice, int every) => Math.Min(12, every - monthOfAdvice);

    /// <summary>Each month's share of the yearly quota. Together they have the share that their effort has.</summary>
    /// <param name="stock">At the first of the months. It is stepped through them.</param>
    /// <param name="effortShares">Each month's share of its year's effort.</param>
    /// <param name="quota">The true catch a year.</param>
    /// <param name="maxF">Per month.</param>
    public static double[] Of(IExpectedStock stock, double[] effortShares, double quota, double maxF)
    {
        if (stock.Allocate(effortShares, quota, maxF) is { } allocated)
        {
            foreach (double share in allocated)
                stock.Step(Math.Min(CatchEquation.SolveForF(stock.CatchAt, share * quota, maxF), maxF));
            return allocated;
        }

        double[] Catches(IExpectedStock fished, double fPerYear) =>
            Array.ConvertAll(effortShares, share => fished.Step(Math.Min(fPerYear * share, maxF)));
        double TotalAt(double fPerYear) => Catches(stock.Copy(), fPerYear).Sum();
        double years = effortShares.Sum();
        double target = quota * years;
        double[] catches = Catches(stock, target > 0 ? Solve(TotalAt, target) : 0);
        double total = catches.Sum();
        return total > 0 ? Array.ConvertAll(catches, landed => years * landed / total) : effortShares;
    }

    // Past some F a year's catch falls again, so the search climbs from below. A quota beyond the peak is split as the peak is.
    private static double Solve(Func<double, double> totalAt, double target)
    {
        double high = 0.5;
        double reached = totalAt(high);
        while (reached < target)
        {
            double further = totalAt(2 * high);
            if (!(further > reached * (1 + 1e-6)))
                return high;
            high *= 2;
            reached = further;
        }

        return CatchEquation.SolveFrom(high * target / reached, totalAt, target, high)
            ?? CatchEquation.SolveForF(totalAt, target, high);
    }
}
