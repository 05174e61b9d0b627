namespace Mse.Core;

/// <summary>
/// The catch of a month before the first advice, given <see cref="ReferenceYear.CatchPerF"/>. NaN stands for the status quo.
/// </summary>
internal delegate double EarlierCatch(Month month, double[]? catchPerF);

/// <summary>
/// The fishing that is already settled: what was taken or assumed before the start, and then each decision in turn.
/// </summary>
internal sealed class FishingPlan(
    Month start,
    int every,
    Control control,
    int closedMonths,
    FishingSeason season,
    EarlierCatch earlier
)
{
    private readonly List<double> decisions = [];
    private readonly Dictionary<Month, double> quotaShares = [];
    private readonly double[] shares = season.Shares(closedMonths);

    public FishingSeason Season => season;

    /// <summary>Months between decisions.</summary>
    public int Every => every;

    /// <summary>When the next decision takes effect.</summary>
    public Month Next => start + decisions.Count * every;

    /// <summary>
    /// Settles the next decision. Its <paramref name="forecast"/>, if it has one, says how a quota will fall through its months.
    /// </summary>
    public void Add(double advice, ForecastWorking? forecast)
    {
        if (control == Control.CatchPerYear && forecast?.Seasonal is { } assessed && assessed.Stock.Month == Next)
            SplitQuota(assessed.Stock.Copy(), advice / assessed.Scale);
        decisions.Add(advice);
    }

    /// <summary>A month's share of a year's F.</summary>
    public double Share(Month month) => shares[month.Number - 1];

    /// <summary>The share of the calendar year's F that comes before a month.</summary>
    public double ShareBefore(Month month) => shares.Take(month.Number - 1).Sum();

    /// <summary>NaN where no catch is settled.</summary>
    public double Catch(Month month, double[]? catchPerF)
    {
        if (month - start < 0)
            return earlier(month, catchPerF);
        if (control != Control.CatchPerYear)
            return double.NaN;
        return Advice(month) * (quotaShares.TryGetValue(month, out double planned) ? planned : Share(month));
    }

    /// <summary>NaN where no F is settled, or where effort is and <paramref name="catchability"/> is not known.</summary>
    public double F(Month month, double catchability) =>
        control switch
        {
            Control.FPerYear => Advice(month) * Share(month),
            Control.EffortPerMonth when Share(month) == 0 => 0 * Advice(month),
            Control.EffortPerMonth => catchability * Advice(month) * season.Pattern[month.Number - 1],
            _ => double.NaN,
        };

    /// <summary>The effort shares and the quota of the months that are planned together from this one, if any are.</summary>
    public (double[] EffortShares, double Quota)? QuotaFrom(Month month)
    {
        if (control != Control.CatchPerYear || double.IsNaN(Advice(month)))
            return null;
        int done = (month - start) % every;
        if (done % 12 != 0)
            return null;
        return ([.. Enumerable.Range(0, QuotaSplit.Span(done, every)).Select(later => Share(month + later))], Advice(month));
    }

    private void SplitQuota(IExpectedStock stock, double quota)
    {
        for (int done = 0; done < every; done += 12)
        {
            Month[] months = [.. Enumerable.Range(done, QuotaSplit.Span(done, every)).Select(month => Next + month)];
            double[] split = QuotaSplit.Of(stock, Array.ConvertAll(months, Share), quota, season.MaxF);
            foreach ((Month month, double share) in months.Zip(split))
                quotaShares[month] = share;
        }
    }

    private double Advice(Month month) =>
        month - start >= 0 && month - Next < 0 ? decisions[(month - start) / every] : double.NaN;
}
