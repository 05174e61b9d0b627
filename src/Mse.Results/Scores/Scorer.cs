using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Results;

/// <summary>
/// Scores one trace at a time. It runs for every future, so the passes over months have no branch on chance, and most counts are made on
/// bits.
/// </summary>
internal sealed class Scorer(StudyDescription study)
{
    public const int ShortTermYears = 3;
    private const double Below = 1 - ScoreLayout.Tolerance;

    private readonly MonthFacts facts = new(study.Months);
    private readonly int years = study.Years;
    private readonly Vector256<double> stockLevels = Vector256.Create(study.LimitLevel, study.TriggerLevel, 1, 0) * Below;

    /// <summary>The last trace's counts, in the order of <see cref="ScoreLayout"/>.</summary>
    public int[] Counts { get; } = new int[ScoreLayout.FirstYear + study.Years];

    public double[] Averages { get; } = new double[ScoreLayout.Averages];

    private ref int this[Tally tally] => ref Counts[(int)tally];

    private ref double Slot(Average average) => ref Averages[(int)average];

    /// <summary>False if the stock, the catch, F or a reference level was NaN, which would otherwise pass for a safe month.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Score(Trace trace)
    {
        ReadOnlySpan<MonthRecord> months = trace.Months;
        ReadOnlySpan<ReferenceLevels> levels = trace.Reference;
        CountBands(months, levels);
        bool defined = NoteFacts(months, levels) & ScoreCatch(months, levels);
        CountZones();
        CountSpells(months.Length);
        ScoreEstimates(months, levels);
        return defined;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int One(bool condition) => Unsafe.BitCast<bool, byte>(condition);

    // A true lane of a comparison is -1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<long> Under(double value, double level, Vector256<double> edges) =>
        Vector256.LessThan(Vector256.Create(value), edges * Vector256.Create(level)).AsInt64();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountBands(ReadOnlySpan<MonthRecord> months, ReadOnlySpan<ReferenceLevels> levels)
    {
        var edges = Vector256.Create(ScoreLayout.BandEdges) * Below;
        Vector256<long> ssb = default, biomass = default, exploitable = default, catches = default, f = default, index = default;
        int withIndex = 0;
        for (int t = 0; t < months.Length; t++)
        {
            ref readonly MonthRecord month = ref months[t];
            ref readonly ReferenceLevels level = ref levels[t];
            ssb -= Under(month.Ssb, level.Ssb, edges);
            biomass -= Under(month.Biomass, level.Biomass, edges);
            exploitable -= Under(month.ExploitableBiomass, level.ExploitableBiomass, edges);
            catches -= Under(month.Catch, level.Catch, edges);
            f -= Under(month.F, level.F, edges);
            index -= Under(month.Index, level.Index, edges);
            withIndex += One(month.Index + level.Index >= 0);
        }

        Span<int> bands = Counts.AsSpan(ScoreLayout.FirstBand);
        Vector256.Narrow(ssb, biomass).CopyTo(bands);
        Vector256.Narrow(exploitable, catches).CopyTo(bands[8..]);
        Vector256.Narrow(f, index).CopyTo(bands[16..]);
        this[Tally.IndexMonths] = withIndex;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool NoteFacts(ReadOnlySpan<MonthRecord> months, ReadOnlySpan<ReferenceLevels> levels)
    {
        Span<ushort> noted = facts.Months[..months.Length];
        (Vector256<double> stock, double ratios, double beforeLastYear, double inputs) = (stockLevels, 0, 0, 0);
        for (int t = 0; t < months.Length; t++)
        {
            ref readonly MonthRecord month = ref months[t];
            ref readonly ReferenceLevels level = ref levels[t];
            if (t == months.Length - 12) beforeLastYear = ratios;
            double ratio = month.Ssb / level.Ssb;
            ratios += ratio;
            inputs += month.Ssb + month.F + (level.Ssb + level.F);
            noted[t] = (ushort)((int)Facts.Simulated + (int)Vector256.LessThan(Vector256.Create(ratio), stock).ExtractMostSignificantBits()
                + (int)Facts.Closed * One(month.F <= 0) + (int)Facts.Overfishing * One(month.F * Below > level.F)
                + (int)Facts.RuleTrigger * (int)month.RuleZone + (int)Facts.InForceTrigger * (int)month.ZoneInForce
                + (int)Facts.Converged * (int)month.EstimatorStatus + (int)Facts.Capped * One(month.BindingLimit == BindingLimit.MaxF));
        }

        (Slot(Average.MeanSsbRatio), Slot(Average.FinalSsbRatio)) = (ratios / months.Length, (ratios - beforeLastYear) / 12);
        return double.IsFinite(inputs);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ScoreCatch(ReadOnlySpan<MonthRecord> months, ReadOnlySpan<ReferenceLevels> levels)
    {
        double total = 0, effort = 0, reference = 0, change = 0, early = 0, late = 0, last = 0;
        int earlyYears = Math.Min(years, ShortTermYears), firstLate = years / 2;
        for (int year = 0; year < years; year++)
        {
            ReadOnlySpan<MonthRecord> own = months.Slice(12 * year, 12);
            ReadOnlySpan<ReferenceLevels> ownLevels = levels.Slice(12 * year, 12);
            double sum = 0, effortSum = 0, referenceSum = 0;
            for (int t = 0; t < 12; t++)
            {
                sum += own[t].Catch;
                effortSum += own[t].Effort;
                referenceSum += ownLevels[t].Catch;
            }

            if (year < earlyYears) early += sum;
            if (year >= firstLate) late += sum;
            if (year > 0) change += last > 0 ? Math.Abs(sum / last - 1) : One(sum > 0);
            (total, effort, reference, last) = (total + sum, effort + effortSum, reference + referenceSum, sum);
        }

        // The reference index is in the unit of the catch rate, so it carries that unit's scale.
        double scale = levels[0].Index * levels[0].Effort / levels[0].Catch;
        (Slot(Average.MeanCatch), Slot(Average.MeanCatchRatio)) = (total / months.Length, total / reference);
        (Slot(Average.ShortTermCatch), Slot(Average.LongTermCatch)) = (early / (12 * earlyYears), late / (12 * (years - firstLate)));
        (Slot(Average.MeanEffort), Slot(Average.MeanCatchRate)) = (effort / months.Length, scale * total / effort);
        Slot(Average.CatchChange) = change / (years - 1);
        return double.IsFinite(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountZones()
    {
        this[Tally.StockLimit] = facts.Count(Facts.UnderLimit);
        this[Tally.StockTrigger] = facts.Count(Facts.UnderTrigger, none: Facts.UnderLimit);
        CountRow(Tally.RuleLimitStockLimit, Facts.None, none: Facts.RuleTrigger | Facts.RuleTarget);
        CountRow(Tally.RuleTriggerStockLimit, Facts.RuleTrigger, Facts.None);
        CountRow(Tally.InForceLimitStockLimit, Facts.None, none: Facts.InForceTrigger | Facts.InForceTarget);
        CountRow(Tally.InForceTriggerStockLimit, Facts.InForceTrigger, Facts.None);
        this[Tally.KobeGreen] = facts.Count(Facts.None, none: Facts.UnderReference | Facts.Overfishing);
        this[Tally.Overfishing] = facts.Count(Facts.Overfishing);
        this[Tally.Capped] = facts.Count(Facts.Capped);
        for (int year = 0; year < years; year++) Counts[ScoreLayout.FirstYear + year] = facts.CountInYear(year, Facts.UnderLimit);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountRow(Tally first, Facts all, Facts none)
    {
        this[first] = facts.Count(all | Facts.UnderLimit, none);
        this[first + 1] = facts.Count(all | Facts.UnderTrigger, none | Facts.UnderLimit);
        this[first + 2] = facts.Count(all, none | Facts.UnderTrigger);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountSpells(int months)
    {
        this[Tally.BeforeRebuilding] = facts.Next(0, none: Facts.UnderReference);
        int closed = 0, longest = 0, declines = 0, cuts = 0, delay = 0;
        for (int start, end = 0; (start = facts.Next(end, Facts.Closed)) < months;)
        {
            end = facts.Next(start, none: Facts.Closed);
            (closed, longest) = (closed + end - start, Math.Max(longest, end - start));
        }

        // A decline starts when the stock falls out of its target zone, and lasts until it is back.
        for (int start, end = facts.Next(0, none: Facts.UnderTrigger); (start = facts.Next(end, Facts.UnderTrigger)) < months; declines++)
        {
            end = facts.Next(start, none: Facts.UnderTrigger);
            int cut = facts.Next(start, none: Facts.InForceTarget), inTime = One(cut < end);
            (cuts, delay) = (cuts + inTime, delay + inTime * (cut - start));
        }

        (this[Tally.Closed], this[Tally.LongestClosure]) = (closed, longest);
        (this[Tally.Declines], this[Tally.DeclinesCut], this[Tally.BeforeCuts]) = (declines, cuts, delay);
    }

    // An estimate is for the start of the next month, so one made after the last month has no truth to meet.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScoreEstimates(ReadOnlySpan<MonthRecord> months, ReadOnlySpan<ReferenceLevels> levels)
    {
        this[Tally.FailedFits] = facts.Count(Facts.Failed);
        this[Tally.Fits] = this[Tally.FailedFits] + facts.Count(Facts.Converged);
        (int estimates, double bias, double error) = (0, 0, 0);
        for (int t = 0; this[Tally.Fits] > 0 && t < months.Length - 1; t++)
        {
            double miss = months[t].EstimatedSsbRatio - months[t + 1].Ssb / levels[t + 1].Ssb;
            if (double.IsFinite(miss)) (estimates, bias, error) = (estimates + 1, bias + miss, error + Math.Abs(miss));
        }

        (Slot(Average.EstimateBias), Slot(Average.EstimateError)) = (bias / estimates, error / estimates);
    }
}
