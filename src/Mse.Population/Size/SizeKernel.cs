using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mse.Population;

/// <summary>
/// One month of the two-sex size model, for as many stocks as a vector has lanes. Lanes never mix,
/// so a stock's numbers depend neither on its neighbours nor on the vector's width. Arrays are [bin][lane].
/// </summary>
internal sealed class SizeKernel<T>
    where T : struct, ILanes<T>
{
    private readonly int bins;
    private readonly double[] weight;
    private readonly T naturalMortality;
    private readonly AlignedDoubles selectivity;
    private readonly AlignedDoubles maturity;
    private readonly AlignedDoubles survival;
    private readonly AlignedDoubles numbers;
    private readonly AlignedDoubles survivors;
    private readonly double[] start;
    private T f;
    private AlignedDoubles growthByLane;
    private double[]? sharedGrowth;

    public SizeKernel(ReadOnlySpan<SizeBiology> lanes)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(lanes.Length, T.Count);
        bins = lanes[0].Bins.Count;
        weight = Array.ConvertAll(lanes[0].Bins.MidWeight, grams => grams * SizeBiology.KilogramsPerGram);
        naturalMortality = Lanes.Of<T, SizeBiology>(lanes, biology => biology.MPerMonth);
        selectivity = new AlignedDoubles(bins * T.Count);
        maturity = new AlignedDoubles(bins * T.Count);
        survival = new AlignedDoubles(bins * T.Count);

        // Females and males alternate, and the bins are padded to whole blocks.
        numbers = new AlignedDoubles(2 * PackedGrowth.Padded(bins) * T.Count);
        survivors = new AlignedDoubles(numbers.Length);
        start = new double[numbers.Length];
        for (int lane = 0; lane < T.Count; lane++)
        {
            for (int bin = 0; bin < bins; bin++)
            {
                selectivity[bin * T.Count + lane] = lanes[lane].Selectivity[bin];
                maturity[bin * T.Count + lane] = lanes[lane].Maturity[bin];
            }
        }
    }

    private interface ICoefficients
    {
        static abstract int Stride { get; }

        static abstract T Load(ref double source, int index);
    }

    /// <summary>That of the last step.</summary>
    public ref T F => ref f;

    public T Catch { get; private set; }

    public T Ssb { get; private set; }

    public T Biomass { get; private set; }

    public T ExploitableBiomass { get; private set; }

    /// <summary>Sex 0 is female.</summary>
    public double Numbers(int lane, int sex, int bin) => numbers[(2 * bin + sex) * T.Count + lane];

    /// <summary>What the last step left alive, before growth.</summary>
    public double Survivors(int lane, int sex, int bin) => survivors[(2 * bin + sex) * T.Count + lane];

    /// <summary>Stocks of one draw share a matrix, which is broadcast. Otherwise each lane loads its own.</summary>
    public void SetGrowth(ReadOnlySpan<PackedGrowth> lanes)
    {
        sharedGrowth = lanes[0].Values;
        foreach (PackedGrowth lane in lanes)
            sharedGrowth = lane == lanes[0] ? sharedGrowth : null;
        if (sharedGrowth is not null)
            return;
        AlignedDoubles woven = growthByLane = new AlignedDoubles(lanes[0].Values.Length * T.Count);
        for (int lane = 0; lane < T.Count; lane++)
        {
            double[] values = lanes[lane].Values;
            for (int index = 0; index < values.Length; index++)
                woven[index * T.Count + lane] = values[index];
        }
    }

    /// <summary>Each lane's starting numbers: females, then males.</summary>
    public void SetStart(ReadOnlySpan<double[]> lanes)
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            for (int place = 0; place < 2 * bins; place++)
                start[(2 * (place % bins) + place / bins) * T.Count + lane] = lanes[lane][place];
        }
    }

    public void Restart()
    {
        start.CopyTo(MemoryMarshal.CreateSpan(ref numbers[0], numbers.Length));
        f = 0;
        Weigh();
    }

    public T CatchAt(T trial, double mortalityMultiplier, out T slope)
    {
        slope = 0;
        return Fish(trial, mortalityMultiplier);
    }

    /// <summary>Catch and deaths, then growth. Then the recruits enter the first bin, half to each sex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(T fishing, double mortalityMultiplier, T recruits)
    {
        f = fishing;
        Catch = Fish(fishing, mortalityMultiplier);
        if (sharedGrowth is not null)
            Grow<Shared>(ref First(sharedGrowth));
        else
            Grow<PerLane>(ref growthByLane[0]);
        ref double stock = ref numbers[0];
        T half = recruits * 0.5;
        (T.Load(ref stock, 0) + half).Store(ref stock, 0);
        (T.Load(ref stock, T.Count) + half).Store(ref stock, T.Count);
        Weigh();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Fish(T f, double mortalityMultiplier)
    {
        Survive(f, mortalityMultiplier);
        ref double stock = ref numbers[0];
        ref double alive = ref survivors[0];
        ref double selected = ref selectivity[0];
        ref double surviving = ref survival[0];
        T m = naturalMortality * T.All(mortalityMultiplier);
        T landed = T.All(0);
        for (int bin = 0; bin < weight.Length; bin++)
        {
            nint females = 2 * bin * T.Count;
            nint males = females + T.Count;
            T fishing = f * T.Load(ref selected, bin * T.Count);
            T share = T.Load(ref surviving, bin * T.Count);
            T female = T.Load(ref stock, females);
            T male = T.Load(ref stock, males);
            (female * share).Store(ref alive, females);
            (male * share).Store(ref alive, males);
            landed = T.MultiplyAdd((female + male) * T.All(weight[bin]) * (fishing / (m + fishing)), T.All(1) - share, landed);
        }

        return landed;
    }

    /// <summary>Brings the three biomasses up to date with the numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh()
    {
        ref double stock = ref numbers[0];
        ref double selected = ref selectivity[0];
        ref double mature = ref maturity[0];
        T ssb = T.All(0);
        T biomass = ssb;
        T exploitable = ssb;
        for (int bin = 0; bin < weight.Length; bin++)
        {
            T kilograms = T.All(weight[bin]);
            T female = T.Load(ref stock, 2 * bin * T.Count) * kilograms;
            T both = T.MultiplyAdd(T.Load(ref stock, (2 * bin + 1) * T.Count), kilograms, female);
            ssb = T.MultiplyAdd(female, T.Load(ref mature, bin * T.Count), ssb);
            exploitable = T.MultiplyAdd(both, T.Load(ref selected, bin * T.Count), exploitable);
            biomass += both;
        }

        Ssb = ssb;
        Biomass = biomass;
        ExploitableBiomass = exploitable;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double First(double[] array) => ref MemoryMarshal.GetArrayDataReference(array);

    // exp(-Z) has a loop of its own, short enough for the processor to overlap several bins.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Survive(T f, double mortalityMultiplier)
    {
        ref double selected = ref selectivity[0];
        ref double surviving = ref survival[0];
        T minusF = T.All(0) - f;
        T minusM = naturalMortality * T.All(-mortalityMultiplier);
        for (nint at = 0, end = survival.Length; at < end; at += T.Count)
            LaneMath.Exp(T.MultiplyAdd(minusF, T.Load(ref selected, at), minusM)).Store(ref surviving, at);
    }

    // numbers[to] = sum over from <= to of survivors[from] x growth[from, to]. A block of destinations stays in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow<TGrowth>(ref double row)
        where TGrowth : struct, ICoefficients
    {
        for (int block = 0; block < bins; block += PackedGrowth.Block)
        {
            for (int sex = 0; sex < 2; sex++)
            {
                T sum0 = T.All(0);
                T sum1 = sum0;
                T sum2 = sum0;
                T sum3 = sum0;
                T sum4 = sum0;
                ref double alive = ref Unsafe.Add(ref survivors[0], sex * T.Count);
                for (int left = Math.Min(block + PackedGrowth.Block, bins); left > 0; left--)
                {
                    T growing = T.Load(ref alive, 0);
                    sum0 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 0), sum0);
                    sum1 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 1), sum1);
                    sum2 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 2), sum2);
                    sum3 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 3), sum3);
                    sum4 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 4), sum4);
                    row = ref Unsafe.Add(ref row, PackedGrowth.Block * TGrowth.Stride);
                    alive = ref Unsafe.Add(ref alive, 2 * T.Count);
                }

                ref double next = ref Unsafe.Add(ref numbers[0], (2 * block + sex) * T.Count);
                sum0.Store(ref next, 0);
                sum1.Store(ref next, 2 * T.Count);
                sum2.Store(ref next, 4 * T.Count);
                sum3.Store(ref next, 6 * T.Count);
                sum4.Store(ref next, 8 * T.Count);
            }
        }
    }

    private readonly struct Shared : ICoefficients
    {
        public static int Stride => 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Load(ref double source, int index) => T.All(Unsafe.Add(ref source, index));
    }

    private readonly struct PerLane : ICoefficients
    {
        public static int Stride => T.Count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Load(ref double source, int index) => T.Load(ref source, index * T.Count);
    }
}
