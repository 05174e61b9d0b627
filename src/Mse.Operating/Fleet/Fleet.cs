using System.Runtime.CompilerServices;

namespace Mse.Operating;

/// <summary>
/// Turns advice into fishing mortality, on a stock in each lane. Months count along the timeline.
/// In each month it first aims, then the stocks solve any catch for F, and then it fishes.
/// </summary>
internal sealed class Fleet<T>
    where T : struct, ILanes<T>
{
    private const double Tolerance = 1e-9;

    private readonly FleetLanes<T> draws;
    private readonly FleetTerms terms;
    private readonly IStocks stocks;
    private readonly StockLanes state;
    private readonly int first;
    private readonly bool hasOwnFleets;
    private readonly double maxF;
    private readonly T maxEffort;
    private readonly T[] shares;
    private readonly QuotaShares<T>? quotaShares;
    private T startingBiomass;
    private T efficiency;
    private T advisedCatch = double.NaN;
    private T aimedCatch = double.NaN;
    private T allowedF = double.PositiveInfinity;

    /// <param name="draws">By lane.</param>
    /// <param name="terms">The same in every lane.</param>
    /// <param name="maxEffort">Under a quota or an F, the most effort in a mean month.</param>
    /// <param name="splitsQuota">By lane, whether the stock needs a <see cref="QuotaSplit"/>.</param>
    /// <param name="stocks">The block's.</param>
    /// <param name="first">The first lane's place among them.</param>
    public Fleet(FleetLanes<T> draws, FleetTerms terms, T maxEffort, bool[] splitsQuota, IStocks stocks, int first)
    {
        this.draws = draws;
        this.terms = terms;
        this.maxEffort = maxEffort;
        this.stocks = stocks;
        this.first = first;
        state = stocks.State;
        hasOwnFleets = stocks.FleetsOf(first) is not null;
        maxF = draws.Draws[0].MaxF;
        startingBiomass = Lanes.At<T>(state.ExploitableBiomass, first);
        if (terms.Control == Control.CatchPerYear && splitsQuota.Contains(true))
            quotaShares = new QuotaShares<T>(draws.Draws, splitsQuota, terms, stocks, first);

        // Effort lost to a closed month is lost for good. A year's catch or F moves to the open months.
        int closedMonths = terms.Control == Control.EffortPerMonth ? 0 : terms.ClosedMonths;
        shares = terms.ByQuarter ? draws.OfCalendarQuarter : draws.OfYear(closedMonths);
    }

    /// <summary>What creep, events and hyperstability make of q, as the month finds the stock.</summary>
    public ref T Efficiency => ref efficiency;

    /// <summary>A catch limit holds what is reported, so unreported catch comes on top of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Aim(int month, in Permit<T> permit)
    {
        NoteEfficiency(month);
        if (terms.Control == Control.FPerYear)
            (permit.Advice.Value * shares[month] * draws.Overrun[month]).CopyTo(state.F, first);
        else if (terms.Control == Control.CatchPerYear)
            AimAtQuota(month, permit);
    }

    /// <summary>Before any advice, at a true catch or an F.</summary>
    public void Aim(int month, T aim, bool isCatch)
    {
        NoteEfficiency(month);
        aim.CopyTo(isCatch ? state.AimedCatch : state.F, first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fish(int month, in Permit<T> permit, out FishingLanes<T> fishing)
    {
        if (terms.Control == Control.EffortPerMonth)
            Exert(month, permit, out fishing);
        else
            Take(month, permit, out fishing);
        Settle(month, ref fishing);
    }

    /// <summary>Before any advice.</summary>
    public void Fish(int month, out FishingLanes<T> fishing)
    {
        At(Lanes.At<T>(state.F, first), (int)BindingLimit.None, out fishing);
        Settle(month, ref fishing);
    }

    private void AimAtQuota(int month, in Permit<T> permit)
    {
        T share = quotaShares?.Next(month, permit.YearlyValue / draws.ReportedShare) ?? shares[month];
        advisedCatch = permit.Advice.Value * share;
        aimedCatch = advisedCatch * draws.Overrun[month] / draws.ReportedShare;
        aimedCatch.CopyTo(state.AimedCatch, first);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exert(int month, in Permit<T> permit, out FishingLanes<T> fishing)
    {
        T wanted = (terms.ByQuarter ? 3 : 12) * shares[month] * permit.Advice.Value;
        T reported = T.Min(wanted, permit.Ceiling);
        T effort = reported * draws.Overrun[month];
        T f = draws.Catchability * efficiency * effort;
        T binding = T.Select(wanted > permit.Ceiling * (1 + Tolerance), permit.CeilingCause, permit.Advice.BindingLimit);
        fishing.F = T.Min(maxF, f);
        fishing.Effort = effort;
        fishing.ReportedEffort = reported;
        fishing.Allowance = permit.Advice.Value;
        fishing.AdvisedCatch = double.NaN;
        fishing.BindingLimit = T.Select(f > maxF, (int)BindingLimit.MaxF, binding);
    }

    private void Take(int month, in Permit<T> permit, out FishingLanes<T> fishing)
    {
        T f = Lanes.At<T>(state.F, first);
        T hasMost = maxEffort < double.PositiveInfinity;
        if (T.Any(hasMost))
            allowedF = T.Select(
                hasMost,
                draws.Catchability * efficiency * maxEffort * 12 * draws.OfYear(0)[month],
                double.PositiveInfinity
            );

        // Several fleets' effort is known only once the fishing is shared.
        T isHeld = Lanes.Mask<T>(!hasOwnFleets) & (f > allowedF * (1 + Tolerance));
        At(T.Select(isHeld, allowedF, f), T.Select(isHeld, (int)BindingLimit.MaxEffort, permit.Advice.BindingLimit), out fishing);
        fishing.AdvisedCatch = advisedCatch;
    }

    // Fishing at an F, or at the cap.
    private void At(T f, T binding, out FishingLanes<T> fishing)
    {
        fishing.F = T.Min(maxF, f);
        fishing.Effort = fishing.F / (draws.Catchability * efficiency);
        fishing.ReportedEffort = fishing.Effort;
        fishing.Allowance = double.NaN;
        fishing.AdvisedCatch = double.NaN;
        fishing.BindingLimit = T.Select(f > maxF, (int)BindingLimit.MaxF, binding);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(int month, ref FishingLanes<T> fishing)
    {
        if (hasOwnFleets)
            Share(month, ref fishing);
        fishing.F.CopyTo(state.F, first);
    }

    // Divides each stock's fishing among its own fleets.
    private void Share(int month, ref FishingLanes<T> fishing)
    {
        for (int lane = 0; lane < draws.Draws.Length; lane++)
        {
            var aim = new FleetAim(efficiency.Lane(lane), maxF)
            {
                Catch = aimedCatch.Lane(lane),
                FOfMostEffort = allowedF.Lane(lane),
                IsBudgeted = terms.ByQuarter,
            };
            fishing[lane] = stocks.FleetsOf(first + lane)!.Share(month, fishing[lane], aim);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteEfficiency(int month)
    {
        efficiency = draws.Efficiency[month];
        if (draws.IsHyperstable)
            AddHyperstability();
    }

    // q x (exploitable biomass / its starting value)^(beta - 1).
    private void AddHyperstability()
    {
        for (int lane = 0; lane < draws.Draws.Length; lane++)
        {
            double left = state.ExploitableBiomass[first + lane] / startingBiomass.Lane(lane);
            if (startingBiomass.Lane(lane) > 0)
                efficiency.Lane(lane) *= Math.Pow(Math.Max(left, 1e-12), draws.Draws[lane].Hyperstability - 1);
        }
    }
}
