using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Results;

/// <summary>Scores one trace at a time. It runs for every future, so its passes are short, keep their sums in registers, and do not branch on chance.</summary>
internal sealed class Scorer(StudyDescription study)
{
    public const int ShortTermYears = 3;

    private readonly double[] ssbRatios = new double[study.Months];
    private readonly Zone[] zones = new Zone[study.Months];
    private readonly double[] yearlyCatch = new double[study.Years];

    /// <summary>The last trace's counts, in the order of <see cref="ScoreLayout"/>.</summary>
    public int[] Counts { get; } = new int[ScoreLayout.FirstYear + study.Years];

    public double[] Averages { get; } = new double[ScoreLayout.Averages];

    private ref int this[Tally tally] => ref Counts[(int)tally];

    private ref double this[Average average] => ref Averages[(int)average];

    /// <summary>False if the stock, the catch, F or a reference level was NaN, which would otherwise pass for a safe month.</summary>
    public bool Score(Trace trace)
    {
        ReadOnlySpan<MonthRecord> months = trace.Months;
        ReadOnlySpan<ReferenceLevels> levels = trace.Reference.AsSpan(0, months.Length);
        CountBands(months, levels);
        bool defined = ScoreStock(months, levels) & ScoreCatch(months, levels);
        CountDecisions(months);
        CountDeclines(months);
        CountSetbacks(months);
        return defined;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int One(bool condition) => condition ? 1 : 0;

    // A true lane of a comparison is -1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<long> Under(double value, double level) =>
        Vector256.LessThan(Vector256.Create(value), Vector256.Create(0.5, 0.8, 1, 1.2) * Vector256.Create(1 - ScoreLayout.Tolerance) * level).AsInt64();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountBands(ReadOnlySpan<MonthRecord> months, ReadOnlySpan<ReferenceLevels> levels)
    {
        Vector256<long> ssb = default, biomass = default, exploitable = default, catches = default, f = default, index = default;
        int withIndex = 0;
        for (int t = 0; t < months.Length; t++)
        {
            ref readonly MonthRecord month = ref months[t];
            ref readonly ReferenceLevels level = ref levels[t];
            ssb -= Under(month.Ssb, level.Ssb);
            biomass -= Under(month.Biomass, level.Biomass);
            exploitable -= Under(month.ExploitableBiomass, level.ExploitableBiomass);
            catches -= Under(month.Catch, level.Catch);
            f -= Under(month.F, level.F);
            index -= Under(month.Index, level.Index);
            withIndex += One(month.Index + level.Index >= 0);
        }

        Span<int> bands = Counts.AsSpan(ScoreLayout.FirstBand);
        Vector256.Narrow(ssb, biomass).CopyTo(bands);
        Vector256.Narrow(exploitable, catches).CopyTo(bands[8..]);
        Vector256.Narrow(f, index).CopyTo(bands[16..]);
        this[Tally.IndexMonths] = withIndex;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ScoreStock(ReadOnlySpan<MonthRecord> months, ReadOnlySpan<ReferenceLevels> levels)
    {
        (double limit, double trigger) = (study.LimitLevel, study.TriggerLevel);
        Span<double> ratios = ssbRatios.AsSpan(0, months.Length);
        Span<Zone> stock = zones.AsSpan(0, months.Length);
        double ratioSum = 0, inputs = 0;
        int green = 0, overfishing = 0, waiting = 1, waited = 0;
        for (int t = 0; t < months.Length; t++)
        {
            ref readonly MonthRecord month = ref months[t];
            ref readonly ReferenceLevels level = ref levels[t];
            double ratio = ratios[t] = month.Ssb / level.Ssb;
            stock[t] = ScoreLayout.StockZone(ratio, limit, trigger);
            int healthy = One(ratio >= 1 - ScoreLayout.Tolerance), tooHard = One(month.F > level.F * (1 + ScoreLayout.Tolerance));
            ratioSum += ratio;
            inputs += month.Ssb + month.F + (level.Ssb + level.F);
            green += healthy & ~tooHard;
            overfishing += tooHard;
            waiting &= ~healthy;
            waited += waiting;
        }

        double lastYear = 0;
        foreach (double ratio in ratios[^12..]) lastYear += ratio;
        (this[Tally.KobeGreen], this[Tally.Overfishing], this[Tally.BeforeRebuilding]) = (green, overfishing, waited);
        (this[Average.MeanSsbRatio], this[Average.FinalSsbRatio]) = (ratioSum / months.Length, lastYear / 12);
        return double.IsFinite(inputs);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ScoreCatch(ReadOnlySpan<MonthRecord> months, ReadOnlySpan<ReferenceLevels> levels)
    {
        double total = 0, effort = 0, reference = 0, change = 0, early = 0, late = 0;
        int years = yearlyCatch.Length, earlyYears = Math.Min(years, ShortTermYears), firstLate = years / 2;
        for (int year = 0; year < years; year++)
        {
            double sum = 0;
            for (int t = 12 * year; t < 12 * year + 12; t++)
            {
                ref readonly MonthRecord month = ref months[t];
                (sum, effort, reference) = (sum + month.Catch, effort + month.Effort, reference + levels[t].Catch);
            }

            total += yearlyCatch[year] = sum;
            if (year < earlyYears) early += sum;
            if (year >= firstLate) late += sum;
            if (year > 0) change += yearlyCatch[year - 1] > 0 ? Math.Abs(sum / yearlyCatch[year - 1] - 1) : One(sum > 0);
        }

        // The reference index is in the unit of the catch rate, so it carries that unit's scale.
        double scale = levels[0].Index * levels[0].Effort / levels[0].Catch;
        (this[Average.MeanCatch], this[Average.MeanCatchRatio]) = (total / months.Length, total / reference);
        (this[Average.ShortTermCatch], this[Average.LongTermCatch]) = (early / (12 * earlyYears), late / (12 * (years - firstLate)));
        (this[Average.MeanEffort], this[Average.MeanCatchRate]) = (effort / months.Length, scale * total / effort);
        this[Average.CatchChange] = change / (years - 1);
        return double.IsFinite(total);
    }

    // Within a year a count is at most 12, so one integer holds a whole decision table at four bits a cell.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountDecisions(ReadOnlySpan<MonthRecord> months)
    {
        Span<int> counts = Counts;
        ReadOnlySpan<Zone> stock = zones.AsSpan(0, months.Length);
        counts[..(int)Tally.KobeGreen].Clear();
        for (int year = 0; year < yearlyCatch.Length; year++)
        {
            long rule = 0, inForce = 0;
            for (int t = 12 * year; t < 12 * year + 12; t++)
            {
                long cell = 1L << (4 * (int)stock[t]);
                rule += cell << (12 * (int)months[t].RuleZone);
                inForce += cell << (12 * (int)months[t].ZoneInForce);
            }

            int byStockZone = (int)(rule + (rule >> 12) + (rule >> 24));
            counts[(int)Tally.StockLimit] += counts[ScoreLayout.FirstYear + year] = byStockZone & 15;
            counts[(int)Tally.StockTrigger] += (byStockZone >> 4) & 15;
            for (int cell = 0; cell < 6; cell++, rule >>= 4, inForce >>= 4)
            {
                counts[(int)Tally.RuleLimitStockLimit + cell] += (int)rule & 15;
                counts[(int)Tally.InForceLimitStockLimit + cell] += (int)inForce & 15;
            }
        }
    }

    // A decline starts when the stock falls out of its target zone. It is open until a cut is in force or the stock is back.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountDeclines(ReadOnlySpan<MonthRecord> months)
    {
        ReadOnlySpan<Zone> stock = zones.AsSpan(0, months.Length);
        int wasLow = 1, open = 0, age = 0, declines = 0, cuts = 0, delay = 0;
        for (int t = 0; t < months.Length; t++)
        {
            int low = One(stock[t] != Zone.Target), fell = low & ~wasLow;
            open = (open | fell) & low;
            int cut = open & One(months[t].ZoneInForce != Zone.Target);
            declines += fell;
            cuts += cut;
            delay += age & -cut;
            open -= cut;
            age = (age + 1) & -open;
            wasLow = low;
        }

        (this[Tally.Declines], this[Tally.DeclinesCut], this[Tally.BeforeCuts]) = (declines, cuts, delay);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountSetbacks(ReadOnlySpan<MonthRecord> months)
    {
        int closed = 0, spell = 0, longest = 0, capped = 0, fits = 0, failed = 0, estimates = 0;
        double bias = 0, error = 0;
        for (int t = 0; t < months.Length; t++)
        {
            ref readonly MonthRecord month = ref months[t];
            int shut = One(month.F <= 0);
            closed += shut;
            spell = (spell + 1) & -shut;
            longest += One(spell > longest);
            capped += One(month.BindingLimit == BindingLimit.MaxF);
            if (month.EstimatorStatus == EstimatorStatus.NotRun) continue;
            fits++;
            failed += One(month.EstimatorStatus == EstimatorStatus.Failed);
            double miss = t + 1 < months.Length ? month.EstimatedSsbRatio - ssbRatios[t + 1] : double.NaN;
            if (double.IsFinite(miss)) (estimates, bias, error) = (estimates + 1, bias + miss, error + Math.Abs(miss));
        }

        (this[Tally.Closed], this[Tally.LongestClosure], this[Tally.Capped]) = (closed, longest, capped);
        (this[Tally.Fits], this[Tally.FailedFits]) = (fits, failed);
        (this[Average.EstimateBias], this[Average.EstimateError]) = (bias / estimates, error / estimates);
    }
}
