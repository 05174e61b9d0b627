using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Results;

/// <summary>
/// Scores one trace at a time.
/// It runs for every future, so the passes over months have no branch on chance, and most counts are made on bits.
/// </summary>
internal sealed class Scorer(StockZones zones, ScoreWindow window)
{
    public const int ShortTermYears = 3;
    private const double Below = 1 - ScoreLayout.Tolerance;

    private readonly MonthFacts facts = new(window.Months);
    private readonly int years = window.Years;

    // The limit, the trigger and the reference SSB are these multiples of the reference SSB, of the unfished SSB, and of 1.
    private readonly Vector256<double> ofReference = Multiples(zones, LevelBasis.Reference);
    private readonly Vector256<double> ofUnfished = Multiples(zones, LevelBasis.Unfished);
    private readonly Vector256<double> ofOne = Multiples(zones, LevelBasis.Ssb);

    /// <summary>The last trace's counts, in the order of <see cref="ScoreLayout"/>.</summary>
    public int[] Counts { get; } = new int[ScoreLayout.FirstYear + window.Years];

    public double[] Averages { get; } = new double[ScoreLayout.Averages];

    private ref int this[Tally tally] => ref Counts[(int)tally];

    private ref double Slot(Average average) => ref Averages[(int)average];

    /// <summary>
    /// False if the stock, the catch, F or a reference level was NaN, which would otherwise pass for a safe month.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Score(Trace trace)
    {
        ReadOnlySpan<MonthRecord> months = trace.Months.AsSpan(12 * window.FirstYear, window.Months);
        ReadOnlySpan<ReferenceLevels> levels = trace.Reference.AsSpan(12 * window.FirstYear, window.Months);
        CountBands(months, levels);
        bool defined = NoteFacts(months, levels) & ScoreCatch(months, levels);
        Slot(Average.MeanLandings) =
            Slot(Average.MeanCatch) - trace.Discards(12 * window.FirstYear, window.Months) / window.Months;
        ScoreMortality(trace);
        CountZones();
        CountSpells(months.Length);
        ScoreEstimates(trace);
        return defined;
    }

    /// <summary>The sum of year-to-year changes over the sum of catches.</summary>
    public static double Aav(ReadOnlySpan<double> catches)
    {
        double steps = 0;
        for (int year = 1; year < catches.Length; year++)
            steps += Math.Abs(catches[year] - catches[year - 1]);

        // The years that have a change are those after the first.
        // A fishery that all but ends after it would have no finite ratio.
        double divisor = Math.Max(Sum(catches[1..]), catches[0]);
        return catches.Length < 2 ? double.NaN
            : divisor > 0 ? steps / divisor
            : 0;
    }

    private static Vector256<double> Multiples(StockZones zones, LevelBasis basis)
    {
        double Of(StockLevel level) => level.Basis == basis ? level.Value : 0;
        return Vector256.Create(Of(zones.Limit), Of(zones.Trigger), Of(new StockLevel(1, LevelBasis.Reference)), 0) * Below;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int One(bool condition) => Unsafe.BitCast<bool, byte>(condition);

    private static double Sum(ReadOnlySpan<double> values)
    {
        double total = 0;
        foreach (double value in values)
            total += value;
        return total;
    }

    // A true lane of a comparison is -1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<long> Under(double value, double level, Vector256<double> edges) =>
        Vector256.LessThan(Vector256.Create(value), edges * Vector256.Create(level)).AsInt64();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountBands(ReadOnlySpan<MonthRecord> months, ReadOnlySpan<ReferenceLevels> levels)
    {
        var edges = Vector256.Create(ScoreLayout.BandEdges) * Below;
        Vector256<long> ssb = default;
        Vector256<long> biomass = default;
        Vector256<long> exploitable = default;
        Vector256<long> catches = default;
        Vector256<long> f = default;
        Vector256<long> index = default;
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
        double ratios = 0;
        double beforeLastYear = 0;
        double inputs = 0;
        for (int t = 0; t < months.Length; t++)
        {
            ref readonly MonthRecord month = ref months[t];
            ref readonly ReferenceLevels level = ref levels[t];
            if (t == months.Length - 12)
                beforeLastYear = ratios;
            double ratio = month.Ssb / level.Ssb;
            ratios += ratio;
            inputs += month.Ssb + month.F + (level.Ssb + level.F);
            Vector256<double> edges = ofReference * level.Ssb + ofUnfished * level.UnfishedSsb + ofOne;
            int under = (int)Vector256.LessThan(Vector256.Create(month.Ssb), edges).ExtractMostSignificantBits();
            under |= (under & (int)Facts.UnderLimit) * (int)Facts.UnderTrigger;
            noted[t] = (ushort)(
                (int)Facts.Simulated
                + under
                + (int)Facts.Closed * One(month.F <= 0)
                + (int)Facts.RuleTrigger * (int)month.RuleZone
                + (int)Facts.InForceTrigger * (int)month.ZoneInForce
                + (int)Facts.Converged * (int)month.EstimatorStatus
                + (int)Facts.Capped * One(month.BindingLimit >= BindingLimit.MaxF)
                + (int)Facts.Fallback * One(month.BindingLimit == BindingLimit.Fallback)
            );
        }

        Slot(Average.MeanSsbRatio) = ratios / months.Length;
        Slot(Average.FinalSsbRatio) = (ratios - beforeLastYear) / 12;
        return double.IsFinite(inputs);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ScoreCatch(ReadOnlySpan<MonthRecord> months, ReadOnlySpan<ReferenceLevels> levels)
    {
        Span<double> catches = years <= 128 ? stackalloc double[years] : new double[years];
        double effort = 0;
        double reference = 0;
        for (int year = 0; year < years; year++)
        {
            for (int month = 12 * year; month < 12 * year + 12; month++)
            {
                catches[year] += months[month].Catch;
                effort += months[month].Effort;
                reference += levels[month].Catch;
            }
        }

        double total = Sum(catches);
        ReadOnlySpan<double> early = catches[..Math.Min(years, ShortTermYears)];
        ReadOnlySpan<double> late = catches[(years / 2)..];
        Slot(Average.MeanCatch) = total / months.Length;
        Slot(Average.MeanCatchRatio) = total / reference;
        Slot(Average.ShortTermCatch) = Sum(early) / (12 * early.Length);
        Slot(Average.LongTermCatch) = Sum(late) / (12 * late.Length);
        Slot(Average.MeanEffort) = effort / months.Length;

        // The reference index is in the unit of the catch rate, so it carries that unit's scale.
        double scale = levels[0].Index * levels[0].Effort / levels[0].Catch;
        Slot(Average.MeanCatchRate) = scale * total / effort;
        ScoreVariation(catches);
        return double.IsFinite(total);
    }

    private void ScoreVariation(ReadOnlySpan<double> catches)
    {
        double change = 0;
        for (int year = 1; year < years; year++)
            change += catches[year - 1] > 0 ? Math.Abs(catches[year] / catches[year - 1] - 1) : One(catches[year] > 0);
        Slot(Average.CatchChange) = change / (years - 1);
        Slot(Average.Aav) = Aav(catches);
    }

    // Every month of a year shares that year's verdict.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScoreMortality(Trace trace)
    {
        double zRatios = 0;
        int yearsAbove = 0;
        for (int year = 0; year < years; year++)
        {
            (double f, double z) = YearMortality.Of(trace, window.FirstYear + year);
            ushort overfishing = (ushort)((int)Facts.Overfishing * One(f * Below > 1));
            foreach (ref ushort month in facts.Months.Slice(12 * year, 12))
                month |= overfishing;
            zRatios += z;
            yearsAbove += One(z * Below > 1);
        }

        this[Tally.ZMonths] = trace.HasPredation ? window.Months : 0;
        this[Tally.ZAboveReference] = 12 * yearsAbove;
        Slot(Average.MeanZRatio) = zRatios / years;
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
        this[Tally.FallbackMonths] = facts.Count(Facts.Fallback);
        this[Tally.Capped] = facts.Count(Facts.Capped);
        for (int year = 0; year < years; year++)
            Counts[ScoreLayout.FirstYear + year] = facts.CountInYear(year, Facts.UnderLimit);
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
        int closed = 0;
        int longest = 0;
        int declines = 0;
        int cuts = 0;
        int delay = 0;
        for (int start, end = 0; (start = facts.Next(end, Facts.Closed)) < months;)
        {
            end = facts.Next(start, none: Facts.Closed);
            closed = closed + end - start;
            longest = Math.Max(longest, end - start);
        }

        // A decline starts when the stock falls out of its target zone, and lasts until it is back.
        for (
            int start, end = facts.Next(0, none: Facts.UnderTrigger);
            (start = facts.Next(end, Facts.UnderTrigger)) < months;
            declines++
        )
        {
            end = facts.Next(start, none: Facts.UnderTrigger);
            int cut = facts.Next(start, none: Facts.InForceTarget);
            int inTime = One(cut < end);
            cuts = cuts + inTime;
            delay = delay + inTime * (cut - start);
        }

        this[Tally.Closed] = closed;
        this[Tally.LongestClosure] = longest;
        this[Tally.Declines] = declines;
        this[Tally.DeclinesCut] = cuts;
        this[Tally.BeforeCuts] = delay;
    }

    // An estimate belongs to the window in which it was made, and meets the truth of its own date.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScoreEstimates(Trace trace)
    {
        this[Tally.FailedFits] = facts.Count(Facts.Failed);
        this[Tally.Fits] = this[Tally.FailedFits] + facts.Count(Facts.Converged);
        int estimates = 0;
        double bias = 0;
        double error = 0;
        foreach (EstimateRecord estimate in trace.Estimates)
        {
            double miss = estimate.Own.SsbRatio - estimate.TrueSsbRatio;
            if (!double.IsFinite(miss) || (uint)(estimate.After - 12 * window.FirstYear) >= window.Months)
                continue;
            estimates++;
            bias += miss;
            error += Math.Abs(miss);
        }

        Slot(Average.EstimateBias) = bias / estimates;
        Slot(Average.EstimateError) = error / estimates;
    }
}
