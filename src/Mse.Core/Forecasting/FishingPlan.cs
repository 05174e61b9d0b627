namespace Mse.Core;

/// <summary>The catch of a month before the first advice, given <see cref="ReferenceYear.CatchPerF"/>. NaN stands for the status quo.</summary>
internal delegate double EarlierCatch(Month month, double[]? catchPerF);

/// <summary>The fishing that is already settled: what was taken or assumed before the start, and then each decision in turn.</summary>
internal sealed class FishingPlan(Month start, int every, Control control, int closedMonths, FishingSeason season, EarlierCatch earlier)
{
    private readonly List<double> decisions = [];
    private readonly double[] shares = season.Shares(closedMonths);

    public FishingSeason Season => season;

    /// <summary>Months between decisions.</summary>
    public int Every => every;

    /// <summary>When the next decision takes effect.</summary>
    public Month Next => start + decisions.Count * every;

    public void Add(double advice) => decisions.Add(advice);

    /// <summary>A month's share of a year's F.</summary>
    public double Share(Month month) => shares[month.Number - 1];

    /// <summary>NaN where no catch is settled.</summary>
    public double Catch(Month month, double[]? catchPerF)
    {
        if (month - start < 0) return earlier(month, catchPerF);
        if (control != Control.CatchPerYear) return double.NaN;
        return Advice(month) * FishingSeason.QuotaShare(month - start, start, every, other => Share(start + other), catchPerF);
    }

    /// <summary>NaN where no F is settled, or where effort is and <paramref name="catchability"/> is not known.</summary>
    public double F(Month month, double catchability) => control switch
    {
        Control.FPerYear => Advice(month) * Share(month),
        Control.EffortPerMonth when Share(month) == 0 => 0 * Advice(month),
        Control.EffortPerMonth => catchability * Advice(month) * season.Pattern[month.Number - 1],
        _ => double.NaN,
    };

    private double Advice(Month month) => month - start >= 0 && month - Next < 0 ? decisions[(month - start) / every] : double.NaN;
}
