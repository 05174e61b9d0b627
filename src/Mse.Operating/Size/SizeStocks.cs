using System.Runtime.CompilerServices;

namespace Mse.Operating;

/// <summary>Size-structured stocks, a vector's width of them to each kernel. Spare lanes repeat the last stock.</summary>
internal sealed class SizeStocks<T> : IStocks
    where T : struct, ILanes<T>
{
    private readonly SizeDraw[] draws;
    private readonly SizeKernel<T>[] kernels;
    private readonly Timeline timeline;
    private readonly int delay;
    private readonly Recruiting[] recruiting;
    private double growthInForce = double.NaN;
    private int lastMonth;

    public SizeStocks(SizeDraw[] draws, Timeline timeline, int delay)
    {
        this.draws = draws;
        this.timeline = timeline;
        this.delay = delay;
        State = new StockLanes(draws.Length);
        SizeDraw[][] groups = [.. draws.Chunk(T.Count)];
        kernels = [.. groups.Select((_, group) => new SizeKernel<T>(OfGroup(group, draw => draw.Biology)))];
        recruiting = Array.ConvertAll(groups, group => new Recruiting(group, timeline.Months, delay));
        for (int group = 0; group < kernels.Length; group++)
            kernels[group].SetStart(OfGroup(group, draw => draw.StartNumbers));
        TryRestart();
        for (int lane = 0; lane < draws.Length; lane++)
        {
            for (int back = 1; back <= delay; back++)
                SpawnersOf(lane, delay - back) = draws[lane].EarlierSsb?[back - 1] ?? State.Ssb[lane];
        }
    }

    public StockLanes State { get; }

    public bool TryRestart()
    {
        lastMonth = 0;
        for (int group = 0; group < kernels.Length; group++)
        {
            kernels[group].Restart();
            NoteState(group);
        }

        return true;
    }

    public double CatchAt(int lane, int month, double f)
    {
        T caught = KernelOf(lane).CatchAt(f, timeline[month].NaturalMortality, out _);
        return caught.Lane(lane % T.Count);
    }

    public void SolveForF(int month, double maxF)
    {
        for (int group = 0; group < kernels.Length; group++)
        {
            T aim = Lanes.At<T>(State.AimedCatch, group * T.Count);
            kernels[group].FFor(aim, timeline[month].NaturalMortality, maxF).CopyTo(State.F, group * T.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(int month)
    {
        ref readonly Pressures pressures = ref timeline[month];
        if (pressures.Growth != growthInForce)
            SetGrowth(pressures.Growth);
        lastMonth = month;
        for (int group = 0; group < kernels.Length; group++)
        {
            SizeKernel<T> kernel = kernels[group];
            T recruits = recruiting[group].After(month, kernel.Ssb, pressures);
            kernel.Step(Lanes.At<T>(State.F, group * T.Count), pressures.NaturalMortality, recruits);
            kernel.Catch.CopyTo(State.Catch, group * T.Count);
            recruits.CopyTo(State.Recruits, group * T.Count);
            NoteState(group);
        }
    }

    public double Measure(int lane, Measure measure, Span<double> sizes)
    {
        SizeBiology biology = draws[lane].Biology;
        SizeKernel<T> kernel = KernelOf(lane);
        int bins = biology.Bins.Count;
        int slot = lane % T.Count;
        Span<double> numbers = stackalloc double[2 * bins];
        for (int bin = 0; bin < bins; bin++)
        {
            // Catch is survivors x F / Z x (exp(Z) - 1).
            double fishing = kernel.F.Lane(slot) * biology.Selectivity[bin];
            double m = biology.MPerMonth * timeline[lastMonth].NaturalMortality;
            double caughtPerSurvivor = measure.IsFlow
                ? Baranov.CaughtShare(fishing, m) * Math.Exp(Math.Min(fishing + m, 708))
                : 0;
            for (int sex = 0; sex < 2; sex++)
                numbers[sex * bins + bin] = measure.IsFlow
                    ? kernel.Survivors(slot, sex, bin) * caughtPerSurvivor
                    : kernel.Numbers(slot, sex, bin);
        }

        return ((SizeMeasure)measure).Of(draws[lane], numbers, sizes);
    }

    public IExpectedStock Expect(int lane, int month)
    {
        SizeDraw draw = draws[lane];
        int bins = draw.Biology.Bins.Count;
        double[] numbers = new double[2 * bins];
        for (int place = 0; place < numbers.Length; place++)
            numbers[place] = KernelOf(lane).Numbers(lane % T.Count, place / bins, place % bins);
        double[] earlier = [.. Enumerable.Range(month, delay).Select(past => SpawnersOf(lane, past))];
        Pressures pressures = timeline.Before(month);
        return new ExpectedSizeStock(
            draw.BiologyUnder(pressures),
            draw.RecruitmentUnder(pressures),
            timeline.Start + month,
            numbers,
            earlier
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteState(int group)
    {
        kernels[group].Ssb.CopyTo(State.Ssb, group * T.Count);
        kernels[group].Biomass.CopyTo(State.Biomass, group * T.Count);
        kernels[group].ExploitableBiomass.CopyTo(State.ExploitableBiomass, group * T.Count);
    }

    private SizeKernel<T> KernelOf(int lane) => kernels[lane / T.Count];

    private ref double SpawnersOf(int lane, int month) => ref recruiting[lane / T.Count].Spawners[month].Lane(lane % T.Count);

    private void SetGrowth(double multiplier)
    {
        growthInForce = multiplier;
        for (int group = 0; group < kernels.Length; group++)
            kernels[group].SetGrowth(OfGroup(group, draw => draw.GrowthAt(multiplier)));
    }

    private TValue[] OfGroup<TValue>(int group, Func<SizeDraw, TValue> select)
    {
        var values = new TValue[T.Count];
        for (int slot = 0; slot < T.Count; slot++)
            values[slot] = select(draws[Math.Min(group * T.Count + slot, draws.Length - 1)]);
        return values;
    }

    /// <summary>The recruitment of one kernel's stocks.</summary>
    private sealed class Recruiting
    {
        private readonly T alpha;
        private readonly T beta;
        private readonly T[] multipliers;
        private readonly int delay;

        public Recruiting(SizeDraw[] draws, int months, int delay)
        {
            this.delay = delay;
            alpha = Lanes.Of<T, SizeDraw>(draws, draw => draw.Curve.Alpha);
            beta = Lanes.Of<T, SizeDraw>(draws, draw => draw.Curve.Beta);
            multipliers = new T[months];
            Lanes.Weave<T, SizeDraw>(draws, draw => draw.RecruitmentMultipliers, multipliers);
            Spawners = new T[delay > 0 ? delay + months : 0];
        }

        /// <summary>The SSB that gives each month's recruits. It is kept only where that is an earlier month's.</summary>
        public T[] Spawners { get; }

        /// <summary>Those that join at the end of a month, from the SSB at its start.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public T After(int month, T ssb, in Pressures pressures)
        {
            if (delay > 0)
            {
                Spawners[delay + month] = ssb;
                ssb = Spawners[month];
            }

            (T most, T half) = SizeDraw.CurveUnder(alpha, beta, pressures);
            return BevertonHolt.Recruits(ssb, most, half) * multipliers[month];
        }
    }
}
