namespace Mse.Operating;

/// <summary>
/// Spreads each lane's quota over its months by a <see cref="QuotaSplit"/>.
/// The fleet plans from the stock that it finds when the advice, or another year of it, begins.
/// </summary>
/// <param name="draws">By lane.</param>
/// <param name="splits">By lane, whether the stock needs it. Otherwise its catch follows the shares of effort.</param>
/// <param name="terms">The procedure's.</param>
/// <param name="stocks">The block's.</param>
/// <param name="first">The first lane's place among them.</param>
internal sealed class QuotaShares<T>(FleetDraw[] draws, bool[] splits, FleetTerms terms, IStocks stocks, int first)
    where T : struct, ILanes<T>
{
    private readonly T[] shares = new T[12];
    private int monthsAdvised;

    /// <summary>Call it once for each month under advice, in order. The quota is the true catch of a year.</summary>
    public T Next(int month, T quota)
    {
        int monthOfAdvice = monthsAdvised++ % terms.Every;
        for (int lane = 0; lane < draws.Length && monthOfAdvice % 12 == 0; lane++)
        {
            double[] effort = draws[lane].Shares.OfYear(terms.ClosedMonths)[
                month..(month + QuotaSplit.Span(monthOfAdvice, terms.Every))
            ];
            double[] own = splits[lane] ? Split(lane, month, effort, quota.Lane(lane)) : effort;
            for (int step = 0; step < Math.Min(own.Length, shares.Length); step++)
                shares[step].Lane(lane) = own[step];
        }

        return shares[monthOfAdvice % 12];
    }

    private double[] Split(int lane, int month, double[] effort, double quota)
    {
        if (stocks.FleetsOf(first + lane) is { } fleets)
            return fleets.SplitQuota(month, effort, quota, draws[lane].MaxF);
        return effort.Length == 1 ? effort : QuotaSplit.Of(stocks.Expect(first + lane, month), effort, quota, draws[lane].MaxF);
    }
}
