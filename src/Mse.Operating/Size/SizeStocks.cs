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

    // [(delay + month) * lanes + lane], kept only when recruits come from an earlier month's spawners.
    private readonly double[] spawners;
    private double growthInForce = double.NaN;
    private int lastMonth;

    public SizeStocks(SizeDraw[] draws, Timeline timeline, int delay)
    {
        this.draws = draws;
        this.timeline = timeline;
        this.delay = delay;
        States = new StockState[draws.Length];
        kernels = new SizeKernel<T>[(draws.Length + T.Count - 1) / T.Count];
        for (int group = 0; group < kernels.Length; group++)
            kernels[group] = new SizeKernel<T>(OfGroup(group, draw => draw.Biology));
        int bins = draws[0].Biology.Bins.Count;
        for (int lane = 0; lane < draws.Length; lane++)
        {
            for (int bin = 0; bin < bins; bin++)
            {
                KernelOf(lane).Numbers(lane % T.Count, 0, bin) = draws[lane].StartNumbers[bin];
                KernelOf(lane).Numbers(lane % T.Count, 1, bin) = draws[lane].StartNumbers[bins + bin];
            }
        }

        foreach (SizeKernel<T> kernel in kernels)
            kernel.Weigh();
        spawners = new double[delay > 0 ? (delay + timeline.Months) * draws.Length : 0];
        for (int lane = 0; lane < draws.Length; lane++)
        {
            States[lane] = StateOf(KernelOf(lane), lane % T.Count);
            for (int back = 1; back <= delay; back++)
                spawners[(delay - back) * draws.Length + lane] = draws[lane].EarlierSsb?[back - 1] ?? States[lane].Ssb;
        }
    }

    public StockState[] States { get; }

    public double CatchAt(int lane, int month, double f)
    {
        SizeKernel<T> kernel = KernelOf(lane);
        kernel.F[lane % T.Count] = f;
        kernel.Fish(timeline[month].NaturalMortality);
        return kernel.Catch[lane % T.Count];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(int month, ReadOnlySpan<double> f, Span<StockFlow> flows)
    {
        ref readonly Pressures pressures = ref timeline[month];
        if (pressures.Growth != growthInForce)
            SetGrowth(pressures.Growth);
        lastMonth = month;
        for (int group = 0; group < kernels.Length; group++)
        {
            SizeKernel<T> kernel = kernels[group];
            int first = group * T.Count;
            int used = Math.Min(T.Count, draws.Length - first);
            for (int slot = 0; slot < used; slot++)
            {
                SizeDraw draw = draws[first + slot];
                kernel.F[slot] = f[first + slot];
                kernel.Recruits[slot] =
                    draw.CurveUnder(pressures).Recruits(Spawners(first + slot, month)) * draw.RecruitmentMultipliers[month];
            }

            kernel.Fish(pressures.NaturalMortality);
            kernel.GrowAndRecruit();
            for (int slot = 0; slot < used; slot++)
            {
                flows[first + slot] = new StockFlow(kernel.Catch[slot], kernel.Recruits[slot]);
                States[first + slot] = StateOf(kernel, slot);
            }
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
            double fishing = kernel.F[slot] * biology.Selectivity[bin];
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
        double[] earlier = [.. Enumerable.Range(month, delay).Select(past => spawners[past * draws.Length + lane])];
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
    private static StockState StateOf(SizeKernel<T> kernel, int slot) =>
        new(kernel.Ssb[slot], kernel.Biomass[slot], kernel.ExploitableBiomass[slot]);

    private SizeKernel<T> KernelOf(int lane) => kernels[lane / T.Count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Spawners(int lane, int month)
    {
        if (delay == 0)
            return States[lane].Ssb;
        spawners[(delay + month) * draws.Length + lane] = States[lane].Ssb;
        return spawners[month * draws.Length + lane];
    }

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
}
