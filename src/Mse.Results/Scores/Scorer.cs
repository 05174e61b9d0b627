using System.Runtime.CompilerServices;

namespace Mse.Results;

/// <summary>
/// Scores the futures of one vector over one window. A count adds `mask &amp; 1`, so nothing branches on chance.
/// </summary>
internal readonly ref struct Scorer<T>(TraceLanes<T> trace, StockZones zones, ScoreWindow window, ScoreLanes scores)
    where T : struct, ILanes<T>
{
    private readonly int first = 12 * window.FirstYear;
    private readonly ReadOnlySpan<MonthLanes<T>> months = trace.Months.Slice(12 * window.FirstYear, window.Months);

    public void Score()
    {
        CountBands();
        CountDecisions();
        CountStock();
        CountSpells();
        CountCircumstances();
        ScoreCatch();
        ScoreMortality();
        for (int lane = 0; lane < trace.Count; lane++)
            ScoreOwn(lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Edge(StockLevel level, in LevelLanes<T> levels)
    {
        T unit =
            level.Basis == LevelBasis.Reference ? levels.Ssb
            : level.Basis == LevelBasis.Unfished ? levels.UnfishedSsb
            : 1;
        return level.Value * ScoreLayout.Below * unit;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T IsUnderLimit(int month) => months[month].Ssb < Edge(zones.Limit, trace.Levels(first + month));

    // A stock under its limit is under its trigger level too.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T IsLow(int month, T isUnderLimit) =>
        isUnderLimit | (months[month].Ssb < Edge(zones.Trigger, trace.Levels(first + month)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountBands()
    {
        BandCounts<T> ssb = default;
        BandCounts<T> biomass = default;
        BandCounts<T> exploitable = default;
        for (int month = 0; month < months.Length; month++)
        {
            ref readonly LevelLanes<T> level = ref trace.Levels(first + month);
            ssb.Add(months[month].Ssb, level.Ssb);
            biomass.Add(months[month].Biomass, level.Biomass);
            exploitable.Add(months[month].ExploitableBiomass, level.ExploitableBiomass);
        }

        ssb.Store(scores, 0);
        biomass.Store(scores, 1);
        exploitable.Store(scores, 2);
        CountFisheryBands();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountFisheryBands()
    {
        BandCounts<T> catches = default;
        BandCounts<T> f = default;
        BandCounts<T> index = default;
        T withIndex = 0;
        for (int month = 0; month < months.Length; month++)
        {
            ref readonly LevelLanes<T> level = ref trace.Levels(first + month);
            catches.Add(months[month].Catch, level.Catch);
            f.Add(months[month].F, level.F);
            index.Add(months[month].Index, level.Index);
            withIndex += (months[month].Index + level.Index >= 0) & 1;
        }

        catches.Store(scores, 3);
        f.Store(scores, 4);
        index.Store(scores, 5);
        scores.Set(Tally.IndexMonths, withIndex);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountDecisions()
    {
        DecisionCounts<T> said = default;
        DecisionCounts<T> inForce = default;
        for (int month = 0; month < months.Length; month++)
        {
            T isUnderLimit = IsUnderLimit(month);
            T isLow = IsLow(month, isUnderLimit);
            said.Add(months[month].RuleZone, isUnderLimit, isLow);
            inForce.Add(months[month].ZoneInForce, isUnderLimit, isLow);
        }

        said.Store(scores, Tally.RuleLimitStockLimit);
        inForce.Store(scores, Tally.InForceLimitStockLimit);
    }

    // Every month of a year shares that year's verdict on overfishing.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountStock()
    {
        T ratios = 0;
        T beforeLastYear = 0;
        T green = 0;
        T underLimit = 0;
        T beforeRebuilding = 0;
        T wasNeverRebuilt = Lanes.Mask<T>(true);
        T checksum = 0;
        for (int year = 0; year < window.Years; year++)
        {
            T isOverfishing = IsAboveReference(trace.Years[window.FirstYear + year].FRatio);
            T inYear = 0;
            beforeLastYear = ratios;
            for (int month = 12 * year; month < 12 * year + 12; month++)
            {
                ref readonly LevelLanes<T> level = ref trace.Levels(first + month);
                T ssb = months[month].Ssb;
                T isUnderReference = ssb < ScoreLayout.Below * level.Ssb;
                ratios += ssb / level.Ssb;
                green += ~(isUnderReference | isOverfishing) & 1;
                inYear += IsUnderLimit(month) & 1;
                wasNeverRebuilt &= isUnderReference;
                beforeRebuilding += wasNeverRebuilt & 1;
                checksum += ssb + months[month].F + months[month].Catch + (level.Ssb + level.F);
            }

            scores.Set(ScoreLayout.FirstYear + year, inYear);
            underLimit += inYear;
        }

        scores.Set(Tally.StockLimit, underLimit);
        scores.Set(Tally.KobeGreen, green);
        scores.Set(Tally.BeforeRebuilding, beforeRebuilding);
        scores.Set(Average.MeanSsbRatio, ratios / months.Length);
        scores.Set(Average.FinalSsbRatio, (ratios - beforeLastYear) / 12);
        checksum.CopyTo(scores.Checksum, 0);
    }

    // A decline starts when the stock falls out of its target zone, and lasts until it is back.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountSpells()
    {
        T underTrigger = 0;
        T declines = 0;
        T declinesCut = 0;
        T delays = 0;
        T monthsDeclining = 0;
        T awaitsCut = 0;
        T wasLow = Lanes.Mask<T>(true);
        for (int month = 0; month < months.Length; month++)
        {
            T isUnderLimit = IsUnderLimit(month);
            T isLow = IsLow(month, isUnderLimit);
            T starts = isLow & ~wasLow;
            underTrigger += isLow & ~isUnderLimit & 1;
            declines += starts & 1;
            monthsDeclining = ~starts & (monthsDeclining + 1);
            awaitsCut = (awaitsCut | starts) & isLow;
            T isCut = awaitsCut & ~months[month].ZoneInForce.Is(Zone.Target);
            declinesCut += isCut & 1;
            delays += isCut & monthsDeclining;
            awaitsCut &= ~isCut;
            wasLow = isLow;
        }

        scores.Set(Tally.StockTrigger, underTrigger);
        scores.Set(Tally.Declines, declines);
        scores.Set(Tally.DeclinesCut, declinesCut);
        scores.Set(Tally.BeforeCuts, delays);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountCircumstances()
    {
        T closed = 0;
        T closure = 0;
        T longest = 0;
        T capped = 0;
        T fallbacks = 0;
        T fits = 0;
        T failed = 0;
        foreach (ref readonly MonthLanes<T> month in months)
        {
            T isClosed = month.F <= 0;
            closed += isClosed & 1;
            closure = isClosed & (closure + 1);
            longest = T.Max(longest, closure);
            capped += (month.BindingLimit >= (int)BindingLimit.MaxF) & 1;
            fallbacks += month.BindingLimit.Is(BindingLimit.Fallback) & 1;
            fits += (month.EstimatorStatus > (int)EstimatorStatus.NotRun) & 1;
            failed += T.Equal(month.EstimatorStatus, (int)EstimatorStatus.Failed) & 1;
        }

        scores.Set(Tally.Closed, closed);
        scores.Set(Tally.LongestClosure, longest);
        scores.Set(Tally.Capped, capped);
        scores.Set(Tally.FallbackMonths, fallbacks);
        scores.Set(Tally.Fits, fits);
        scores.Set(Tally.FailedFits, failed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScoreCatch()
    {
        var catches = new T[window.Years];
        T effort = 0;
        T reference = 0;
        for (int year = 0; year < catches.Length; year++)
        {
            T inYear = 0;
            for (int month = 12 * year; month < 12 * year + 12; month++)
            {
                inYear += months[month].Catch;
                effort += months[month].Effort;
                reference += trace.Levels(first + month).Catch;
            }

            catches[year] = inYear;
        }

        CatchScores.Set<T>(catches, scores);
        T total = CatchScores.Sum<T>(catches);
        scores.Set(Average.MeanCatchRatio, total / reference);
        scores.Set(Average.MeanEffort, effort / months.Length);

        // The reference index is in the unit of the catch rate, so it carries that unit's scale.
        ref readonly LevelLanes<T> level = ref trace.Levels(first);
        T scale = level.Index * level.Effort / level.Catch;
        scores.Set(Average.MeanCatchRate, scale * total / effort);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T IsAboveReference(T ratio) => ratio * ScoreLayout.Below > 1;

    private void ScoreMortality()
    {
        T overfishing = 0;
        T zRatios = 0;
        T zAbove = 0;
        foreach ((T f, T z) in trace.Years.AsSpan(window.FirstYear, window.Years))
        {
            overfishing += IsAboveReference(f) & 12;
            zRatios += z;
            zAbove += IsAboveReference(z) & 12;
        }

        scores.Set(Tally.Overfishing, overfishing);
        scores.Set(Tally.ZMonths, T.All(trace.HasPredation ? window.Months : 0));
        scores.Set(Tally.ZAboveReference, zAbove);
        scores.Set(Average.MeanZRatio, zRatios / window.Years);
    }

    // What only a future's own trace holds. An estimate belongs to the window in which it was made.
    private void ScoreOwn(int lane)
    {
        int estimates = 0;
        double bias = 0;
        double error = 0;
        foreach (EstimateRecord estimate in trace[lane].Estimates)
        {
            double miss = estimate.Own.SsbRatio - estimate.TrueSsbRatio;
            if (!double.IsFinite(miss) || (uint)(estimate.After - first) >= window.Months)
                continue;
            estimates++;
            bias += miss;
            error += Math.Abs(miss);
        }

        scores.Of(Average.EstimateBias, lane) = bias / estimates;
        scores.Of(Average.EstimateError, lane) = error / estimates;
        if (trace.HasFleets)
            scores.Of(Average.MeanLandings, lane) -= trace[lane].Discards(first, window.Months) / window.Months;
    }
}
