using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Mse.Assessment;

/// <summary>In the order of NSLSAP's codes 1 and 2.</summary>
internal enum CompositionForm
{
    Multinomial,
    RobustNormal,
}

/// <summary>
/// The loss of one length composition (equations 44 and 46), from a padded row of predicted numbers on any scale, which are zero
/// outside its own bins.
/// </summary>
internal sealed class LengthComposition : LaneKernel
{
    /// <summary>Keeps the log of a predicted share finite.</summary>
    public const double Tiny = 1e-11;

    private readonly double[] observed;
    private readonly int firstBin;

    // Padded rows: the animals seen, and the derivative of the loss by each predicted share.
    private readonly double[] counts;
    private readonly double[] slopes;
    private readonly double precision;
    private readonly double lambda;
    private readonly double constant;
    private readonly bool robust;
    private double scale;
    private double meanSlope;

    public LengthComposition(LengthRecord record, LengthSpecification spec)
    {
        observed = record.Shares();
        double sampleSize = spec.Counted(record.SampleSize);
        lambda = record.Sampling.CompositionLambda;
        firstBin = record.Sampling.Bins.Start.GetOffset(spec.Grid.Bins);
        slopes = new double[WidthOf(spec.Grid.Bins)];
        counts = Padded(Array.ConvertAll(observed, share => sampleSize * share), slopes.Length, firstBin);
        robust = record.Sampling.Composition == CompositionForm.RobustNormal;
        precision = spec.IsNslsap ? sampleSize * sampleSize : sampleSize;
        double LogFactorials(Func<double, double> count) =>
            observed.Sum(share => SpecialFunctions.GammaLn(count(sampleSize * share) + 1));
        constant =
            !spec.Constants ? 0
            : robust ? lambda * observed.Length * Constants.LogSqrt2Pi
            : spec.IsNslsap
                ? lambda * LogFactorials(count => Math.Round(count, MidpointRounding.AwayFromZero))
                    - SpecialFunctions.GammaLn(sampleSize + 1)
            : lambda * (LogFactorials(count => count) - SpecialFunctions.GammaLn(sampleSize + 1));
    }

    /// <summary>The sample size that the scatter about the prediction implies (equation 45).</summary>
    public static double ImpliedSampleSize(double[] observed, double[] predicted) =>
        predicted.Sum(share => share * (1 - share))
        / observed.Zip(predicted, (seen, share) => (seen - share) * (seen - share)).Sum();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward<T>(KernelCall call)
    {
        int width = slopes.Length;
        var numbers = new LaneRow<T>(call.Input(0), width);
        LaneSum<T> total = default;
        for (nint bin = 0; bin < width; bin += T.Count)
            total.Add(numbers[bin]);
        scale = 1 / total.Total;
        call.Output[0] = lambda * (robust ? RobustLoss(call.Input(0)) : MultinomialLoss(numbers)) + constant;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Reverse<T>(KernelCall call)
    {
        int width = slopes.Length;
        var byShare = new LaneRow<T>(slopes, width);
        var byNumbers = new LaneRow<T>(call.InputAdjoint(0), width);
        T factor = T.All(call.OutputAdjoint[0] * lambda * scale);
        for (nint bin = 0; bin < width; bin += T.Count)
            byNumbers[bin] += factor * (byShare[bin] - T.All(meanSlope));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MultinomialLoss<T>(LaneRow<T> numbers)
        where T : struct, ILanes<T>
    {
        int width = slopes.Length;
        var seen = new LaneRow<T>(counts, width);
        var byShare = new LaneRow<T>(slopes, width);
        LaneSum<T> loss = default;
        LaneSum<T> weightedSlope = default;
        LaneSum<T> shortfall = default;
        for (nint bin = 0; bin < width; bin += T.Count)
        {
            T share = numbers[bin] * T.All(scale);
            T floored = share + T.All(Tiny);
            T byLog = T.All(0) - seen[bin];
            loss.Add(byLog * LaneMath.Log(floored));
            byShare[bin] = byLog / floored;
            weightedSlope.Add(share * byShare[bin]);
            shortfall.Add(T.Max(T.All(0), byLog * floored));
        }

        // A negative share has no log, which the vector logarithm does not notice.
        meanSlope = weightedSlope.Total;
        return shortfall.Total > 0 ? double.NaN : loss.Total;
    }

    private double RobustLoss(ReadOnlySpan<double> numbers)
    {
        double loss = 0;
        meanSlope = 0;
        for (int bin = 0; bin < observed.Length; bin++)
        {
            double share = numbers[firstBin + bin] * scale;
            (double term, double slope) = RobustTerm(observed[bin], share);
            slopes[firstBin + bin] = slope;
            loss += term;
            meanSlope += share * slope;
        }

        return loss;
    }

    // Fournier and others (1990): the variance is (p (1 - p) + 0.1 / bins) / n.
    private (double Loss, double Slope) RobustTerm(double seen, double share)
    {
        double spread = share * (1 - share) + 0.1 / observed.Length;
        double sd = Math.Sqrt(spread / precision);
        double z = (share - seen) / sd;
        double logSdSlope = (1 - 2 * share) / (2 * spread);
        (double loss, double byZ) = LengthLoss.Robust(z);
        return (Math.Log(sd) + loss, logSdSlope + byZ * (1 / sd - z * logSdSlope));
    }
}
