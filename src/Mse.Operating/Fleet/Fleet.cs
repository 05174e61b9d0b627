using System.Runtime.CompilerServices;

namespace Mse.Operating;

/// <summary>What a fleet does in a month. NaN marks what its kind of advice does not have.</summary>
internal readonly record struct Fishing(
    double F,
    double Effort,
    double ReportedEffort,
    double Allowance,
    double AdvisedCatch,
    BindingLimit BindingLimit
);

/// <summary>The terms on which a procedure lets the fleet fish.</summary>
/// <param name="Control">What its advice limits.</param>
/// <param name="Every">Months between decisions.</param>
/// <param name="ClosedMonths">Bit m closes month m + 1.</param>
/// <param name="ByQuarter">Whether effort is planned within each calendar quarter, and not over the year.</param>
/// <param name="MaxEffort">Under a quota or an F, the most effort in a mean month.</param>
internal readonly record struct FleetTerms(Control Control, int Every, int ClosedMonths, bool ByQuarter, double MaxEffort);

/// <summary>Turns advice into fishing mortality on one stock. Months count along the timeline.</summary>
internal sealed class Fleet
{
    private readonly FleetDraw draw;
    private readonly FleetTerms terms;
    private readonly IStocks stocks;
    private readonly int lane;
    private readonly double[] shares;
    private readonly double startingBiomass;
    private readonly Func<double, double> catchAt;
    private readonly bool splitsQuota;
    private readonly IFleets? fleets;
    private double aimedCatch = double.NaN;
    private double allowedF = double.PositiveInfinity;
    private int solving;
    private int monthsAdvised;
    private double[] quotaShares = [];

    /// <summary><paramref name="splitsQuota"/> is true for a stock that needs a <see cref="QuotaSplit"/>.</summary>
    public Fleet(FleetDraw draw, FleetTerms terms, bool splitsQuota, IStocks stocks, int lane)
    {
        this.splitsQuota = splitsQuota && terms.Control == Control.CatchPerYear;
        this.draw = draw;
        this.terms = terms;
        this.stocks = stocks;
        this.lane = lane;
        fleets = stocks.FleetsOf(lane);
        startingBiomass = stocks.States[lane].ExploitableBiomass;
        catchAt = f => stocks.CatchAt(lane, solving, f);

        // Effort lost to a closed month is lost for good. A year's catch or F moves to the open months.
        int closedMonths = terms.Control == Control.EffortPerMonth ? 0 : terms.ClosedMonths;
        shares = terms.ByQuarter ? draw.Shares.OfCalendarQuarter : draw.Shares.OfYear(closedMonths);
    }

    /// <summary>What creep, events and hyperstability make of q, as the month finds the stock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Efficiency(int month) =>
        draw.Hyperstability == 1 ? draw.Efficiency[month] : draw.Efficiency[month] * Hyperstability();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Fishing Implement(int month, Permit permit)
    {
        if (terms.Control != Control.EffortPerMonth)
            return Aim(month, permit);
        double advised = permit.Advice.Value;
        double wanted = (terms.ByQuarter ? 3 : 12) * shares[month] * advised;
        double reported = double.MinNative(wanted, permit.Ceiling);
        double effort = reported * draw.Overrun[month];
        double f = draw.Catchability * Efficiency(month) * effort;
        if (f > draw.MaxF)
            return new Fishing(draw.MaxF, effort, reported, advised, double.NaN, BindingLimit.MaxF);
        BindingLimit binding = wanted > permit.Ceiling * (1 + 1e-9) ? permit.CeilingCause : permit.Advice.BindingLimit;
        return new Fishing(f, effort, reported, advised, double.NaN, binding);
    }

    /// <summary>Where a stock has several fleets, divides a month's fishing among them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Fishing Share(int month, Fishing fishing)
    {
        if (fleets is null)
            return fishing;
        var aim = new FleetAim(Efficiency(month), draw.MaxF)
        {
            Catch = aimedCatch,
            FOfMostEffort = allowedF,
            IsBudgeted = terms.ByQuarter,
        };
        return fleets.Share(month, fishing, aim);
    }

    /// <summary>The F that takes a true catch, or infinity if the cap takes too little.</summary>
    public double FFor(int month, double landed)
    {
        if (fleets is not null)
            return fleets.FFor(landed, draw.MaxF);
        solving = month;
        return CatchEquation.SolveForF(catchAt, landed, draw.MaxF);
    }

    /// <summary>Fishing at an F, or at the cap.</summary>
    public Fishing At(int month, double f, BindingLimit binding = BindingLimit.None)
    {
        double exerted = Math.Min(f, draw.MaxF);
        double effort = exerted / (draw.Catchability * Efficiency(month));
        return new Fishing(exerted, effort, effort, double.NaN, double.NaN, f > draw.MaxF ? BindingLimit.MaxF : binding);
    }

    // A catch limit holds what is reported, so unreported catch comes on top of it.
    private Fishing Aim(int month, Permit permit)
    {
        Advice advice = permit.Advice;
        double monthly = advice.Value * (splitsQuota ? QuotaShare(month, permit.YearlyValue) : shares[month]);
        double aim = monthly * draw.Overrun[month];
        bool quota = terms.Control == Control.CatchPerYear;
        aimedCatch = quota ? aim / draw.ReportedShare : double.NaN;
        double f = quota ? FFor(month, aimedCatch) : aim;
        allowedF = double.IsFinite(terms.MaxEffort)
            ? draw.Catchability * Efficiency(month) * terms.MaxEffort * 12 * draw.Shares.OfYear(0)[month]
            : double.PositiveInfinity;

        // Several fleets' effort is known only once the fishing is shared.
        Fishing fishing =
            fleets is null && f > allowedF * (1 + 1e-9)
                ? At(month, allowedF, BindingLimit.MaxEffort)
                : At(month, f, advice.BindingLimit);
        return fishing with { AdvisedCatch = quota ? monthly : double.NaN };
    }

    // The fleet plans from the stock that it finds when the advice, or another year of it, begins.
    private double QuotaShare(int month, double quota)
    {
        int monthOfAdvice = monthsAdvised++ % terms.Every;
        if (monthOfAdvice % 12 == 0)
        {
            double[] effort = shares[month..(month + QuotaSplit.Span(monthOfAdvice, terms.Every))];
            quotaShares = Split(month, effort, quota / draw.ReportedShare);
        }

        return quotaShares[monthOfAdvice % 12];
    }

    private double[] Split(int month, double[] effort, double quota)
    {
        if (fleets is not null)
            return fleets.SplitQuota(month, effort, quota, draw.MaxF);
        return effort.Length == 1 ? effort : QuotaSplit.Of(stocks.Expect(lane, month), effort, quota, draw.MaxF);
    }

    private double Hyperstability() =>
        startingBiomass > 0
            ? Math.Pow(Math.Max(stocks.States[lane].ExploitableBiomass / startingBiomass, 1e-12), draw.Hyperstability - 1)
            : 1;
}
