using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mse.Population;

/// <summary>
/// One month of the two-sex size model, for as many stocks as a vector has lanes. Lanes never mix, so a stock's numbers depend
/// neither on its neighbours nor on the vector's width. It holds biomass, so that no pass multiplies by weight.
/// Arrays are [bin][lane], and in the stock's, females and males alternate.
/// </summary>
internal sealed class SizeKernel<T>
    where T : struct, ILanes<T>
{
    private readonly int bins;
    private readonly double[] weight;
    private readonly T naturalMortality;
    private readonly AlignedDoubles selectivity;
    private readonly AlignedDoubles maturity;
    private readonly AlignedDoubles stock;
    private readonly AlignedDoubles survivors;
    private readonly double[] start;
    private readonly SizeGrowth<T> femaleGrowth = new();
    private readonly SizeGrowth<T> maleGrowth = new();
    private T f;

    public SizeKernel(ReadOnlySpan<SizeBiology> lanes)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(lanes.Length, T.Count);
        bins = lanes[0].Bins.Count;
        weight = Array.ConvertAll(lanes[0].Bins.MidWeight, grams => grams * SizeBiology.KilogramsPerGram);
        naturalMortality = Lanes.Of<T, SizeBiology>(lanes, biology => biology.MPerMonth);
        selectivity = new AlignedDoubles(bins * T.Count);
        maturity = new AlignedDoubles(bins * T.Count);
        stock = new AlignedDoubles(2 * PackedGrowth.Padded(bins) * T.Count);
        survivors = new AlignedDoubles(stock.Length);
        start = new double[stock.Length];
        for (int lane = 0; lane < T.Count; lane++)
        {
            for (int bin = 0; bin < bins; bin++)
            {
                selectivity[bin * T.Count + lane] = lanes[lane].Selectivity[bin];
                maturity[bin * T.Count + lane] = lanes[lane].Maturity[bin];
            }
        }
    }

    /// <summary>That of the last step.</summary>
    public ref T F => ref f;

    public T Catch { get; private set; }

    public T Ssb { get; private set; }

    public T Biomass { get; private set; }

    public T ExploitableBiomass { get; private set; }

    /// <summary>Sex 0 is female.</summary>
    public double Numbers(int lane, int sex, int bin) => stock[Place(lane, sex, bin)] / weight[bin];

    /// <summary>The numbers that the last step left alive, before growth.</summary>
    public double Survivors(int lane, int sex, int bin) => survivors[Place(lane, sex, bin)] / weight[bin];

    public void SetGrowth(PackedGrowth[] lanes)
    {
        femaleGrowth.Set(Array.ConvertAll(lanes, lane => lane.Females));
        maleGrowth.Set(Array.ConvertAll(lanes, lane => lane.Males));
    }

    /// <summary>Each lane's starting numbers: females, then males.</summary>
    public void SetStart(ReadOnlySpan<double[]> lanes)
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            for (int bin = 0; bin < bins; bin++)
            {
                start[Place(lane, 0, bin)] = lanes[lane][bin] * weight[bin];
                start[Place(lane, 1, bin)] = lanes[lane][bins + bin] * weight[bin];
            }
        }
    }

    public void Restart()
    {
        start.CopyTo(MemoryMarshal.CreateSpan(ref stock[0], stock.Length));
        f = 0;
        Weigh();
    }

    /// <summary>Catch and deaths, then growth. Then the recruits enter the first bin, half to each sex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(T fishing, double mortalityMultiplier, T recruits)
    {
        f = fishing;
        Fish(mortalityMultiplier);
        ref double first = ref stock[0];
        femaleGrowth.Grow(ref survivors[0], ref first, bins);
        maleGrowth.Grow(ref survivors[T.Count], ref stock[T.Count], bins);
        T half = recruits * (0.5 * weight[0]);
        (T.Load(ref first, 0) + half).Store(ref first, 0);
        (T.Load(ref first, T.Count) + half).Store(ref first, T.Count);
        Weigh();
    }

    /// <summary>The catch that a step would give, and its slope in F. It changes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T CatchAt(T trial, double mortalityMultiplier, out T slope)
    {
        ref double biomass = ref stock[0];
        ref double selected = ref selectivity[0];
        T m = naturalMortality * mortalityMultiplier;
        T perF = 0;
        T bend = 0;
        for (nint at = 0, end = selectivity.Length; at < end; at += T.Count)
        {
            // With D = (1 - exp(-Z)) / Z, catch is F s B D, and dD/dF = s (exp(-Z) - D) / Z.
            T share = T.Load(ref selected, at);
            T z = T.MultiplyAdd(trial, share, m);
            T survival = LaneMath.Exp2(z * -LaneMath.Log2E);
            T overZ = 1 / z;
            T meanAlive = (1 - survival) * overZ;
            T exploitable = share * (T.Load(ref biomass, 2 * at) + T.Load(ref biomass, 2 * at + T.Count));
            perF = T.MultiplyAdd(exploitable, meanAlive, perF);
            bend = T.MultiplyAdd(exploitable * share, (survival - meanAlive) * overZ, bend);
        }

        slope = T.MultiplyAdd(trial, bend, perF);
        return trial * perF;
    }

    /// <summary>
    /// The F that takes a catch, by Newton's method from the last step's F. Infinite if the cap takes too little.
    /// A lane stops when it is done, whatever its neighbours still need.
    /// </summary>
    public T FFor(T aim, double mortalityMultiplier, double maxF)
    {
        const int MostTrials = 200;
        T isSought = aim > 0;
        T trial = isSought & f;
        T isBeyondCap = 0;
        for (int trials = 0; T.Any(isSought); trials++)
        {
            if (trials == MostTrials)
                throw new RunException("no F gives the catch that was aimed at. Check the stock's parameters.");
            T shortfall = aim - CatchAt(trial, mortalityMultiplier, out T slope);
            T isAtCap = isSought & (trial >= maxF) & (shortfall > 0);
            isBeyondCap |= isAtCap & (shortfall > CatchEquation.CapTolerance * aim);
            isSought &= ~isAtCap & (Lanes.Abs(shortfall) > 1e-12 * aim);

            // Catch is concave in F, so after one step the trials climb to the root from below.
            trial = T.Select(isSought, T.Min(maxF, T.Max(0, trial + shortfall / slope)), trial);
        }

        return T.Select(isBeyondCap, double.PositiveInfinity, T.Select(Lanes.IsKnown(aim), trial, double.NaN));
    }

    private static int Place(int lane, int sex, int bin) => (2 * bin + sex) * T.Count + lane;

    // Z = M + F x selectivity, with Baranov's catch. Both rates are scaled by -log2(e), which cancels in F / Z.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fish(double mortalityMultiplier)
    {
        ref double biomass = ref stock[0];
        ref double alive = ref survivors[0];
        ref double selected = ref selectivity[0];
        T scaledF = f * -LaneMath.Log2E;
        T scaledM = naturalMortality * (-LaneMath.Log2E * mortalityMultiplier);
        T landed = 0;
        for (nint at = 0, end = selectivity.Length; at < end; at += T.Count)
        {
            T share = T.Load(ref selected, at);
            T scaledZ = T.MultiplyAdd(scaledF, share, scaledM);
            T survival = LaneMath.Exp2(scaledZ);
            T females = T.Load(ref biomass, 2 * at);
            T males = T.Load(ref biomass, 2 * at + T.Count);
            (females * survival).Store(ref alive, 2 * at);
            (males * survival).Store(ref alive, 2 * at + T.Count);
            landed = T.MultiplyAdd((females + males) * (share / scaledZ), T.All(1) - survival, landed);
        }

        Catch = scaledF * landed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh()
    {
        ref double biomass = ref stock[0];
        ref double selected = ref selectivity[0];
        ref double mature = ref maturity[0];
        T ssb = 0;
        T total = 0;
        T exploitable = 0;
        for (nint at = 0, end = selectivity.Length; at < end; at += T.Count)
        {
            T females = T.Load(ref biomass, 2 * at);
            T both = females + T.Load(ref biomass, 2 * at + T.Count);
            ssb = T.MultiplyAdd(females, T.Load(ref mature, at), ssb);
            exploitable = T.MultiplyAdd(both, T.Load(ref selected, at), exploitable);
            total += both;
        }

        Ssb = ssb;
        Biomass = total;
        ExploitableBiomass = exploitable;
    }
}
