using System.Runtime.CompilerServices;

namespace Mse.Assessment;

/// <summary>
/// The binomial loss of a year's shares of females, from its L50 and the range between 25% and 75% female (equation 24).
/// It is kept until they change.
/// </summary>
internal sealed class SexChangeKernel : LaneKernel
{
    /// <summary>2 ln 3, which turns the range into a logistic slope.</summary>
    public const double RangeSlope = 2.1972245773362196;

    // The odds of a male overflow soon after this.
    private const double LowestLogit = -700;

    private readonly double[] midpoints;
    private readonly double[] femaleShares;
    private readonly double[] maleShares;
    private readonly double[] expectedShares;
    private readonly double weight;
    private (double L50, double Range)? last;
    private double loss;
    private double byL50;
    private double byRange;

    public SexChangeKernel(double[] lengths, double[] observed, double weight)
    {
        this.weight = weight;
        int width = WidthOf(lengths.Length);
        expectedShares = new double[width];
        midpoints = Padded(lengths, width);
        femaleShares = Padded(Array.ConvertAll(observed, seen => seen > 0 ? seen : 0), width);
        maleShares = Padded(Array.ConvertAll(observed, seen => seen < 1 ? 1 - seen : 0), width);
    }

    public override void Forward<T>(KernelCall call)
    {
        (double L50, double Range) now = (call.Input(0)[0], call.Input(1)[0]);
        if (now != last)
            Evaluate<T>(now.L50, now.Range);
        last = now;
        call.Output[0] = loss;
    }

    public override void Reverse<T>(KernelCall call)
    {
        call.InputAdjoint(0)[0] += call.OutputAdjoint[0] * byL50;
        call.InputAdjoint(1)[0] += call.OutputAdjoint[0] * byRange;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate<T>(double l50, double range)
        where T : struct, ILanes<T>
    {
        int width = midpoints.Length;
        double slope = RangeSlope / range;
        var lengths = new LaneRow<T>(midpoints, width);
        var females = new LaneRow<T>(femaleShares, width);
        var males = new LaneRow<T>(maleShares, width);
        T tiny = T.All(LengthComposition.Tiny);
        LaneSum<T> logLikelihood = default;
        LaneSum<T> byShift = default;
        LaneSum<T> bySlope = default;

        // Two short loops overlap in the processor better than one long one.
        var expected = new LaneRow<T>(expectedShares, width);
        for (nint bin = 0; bin < width; bin += T.Count)
        {
            T logit = T.Max(T.All(LowestLogit), T.All(slope) * (lengths[bin] - T.All(l50)));
            expected[bin] = T.All(1) / (T.All(1) + LaneMath.Exp(T.All(0) - logit));
        }

        for (nint bin = 0; bin < width; bin += T.Count)
        {
            T female = expected[bin];
            T male = T.All(1) - female;
            logLikelihood.Add(females[bin] * LaneMath.Log(female + tiny) + males[bin] * LaneMath.Log(male + tiny));
            T byLogit = (males[bin] / (male + tiny) - females[bin] / (female + tiny)) * female * male;
            byShift.Add(byLogit);
            bySlope.Add(byLogit * (lengths[bin] - T.All(l50)));
        }

        loss = -weight * logLikelihood.Total;
        byL50 = -weight * byShift.Total * slope;
        byRange = -weight * bySlope.Total * slope / range;
    }
}
