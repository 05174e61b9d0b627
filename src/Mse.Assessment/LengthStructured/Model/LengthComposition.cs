using MathNet.Numerics;

namespace Mse.Assessment;

/// <summary>In the order of NSLSAP's codes 1 and 2.</summary>
internal enum CompositionForm
{
    Multinomial,
    RobustNormal,
}

/// <summary>The loss of one length composition (equations 44 and 46), from predicted numbers on any scale.</summary>
internal sealed class LengthComposition : IKernel
{
    /// <summary>Keeps the log of a predicted share finite.</summary>
    public const double Tiny = 1e-11;

    private readonly double[] observed;
    private readonly double[] slopes;
    private readonly double sampleSize;
    private readonly double precision;
    private readonly double lambda;
    private readonly double constant;
    private readonly bool robust;

    public LengthComposition(LengthRecord record, LengthSpecification spec)
    {
        observed = record.Shares();
        sampleSize = spec.Counted(record.SampleSize);
        lambda = record.Sampling.CompositionLambda;
        slopes = new double[observed.Length];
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

    public void Forward(KernelCall call)
    {
        ReadOnlySpan<double> numbers = call.Input(0);
        double total = 0;
        double loss = 0;
        double meanSlope = 0;
        foreach (double number in numbers)
            total += number;
        double scale = 1 / total;
        for (int bin = 0; bin < observed.Length; bin++)
        {
            double share = numbers[bin] * scale;
            double count = sampleSize * observed[bin];
            (double term, slopes[bin]) =
                robust ? RobustTerm(observed[bin], share)
                : count == 0 ? (0, 0)
                : (-count * Math.Log(share + Tiny), -count / (share + Tiny));
            loss = loss + term;
            meanSlope = meanSlope + share * slopes[bin];
        }

        foreach (ref double slope in slopes.AsSpan())
            slope = lambda * (slope - meanSlope) * scale;
        call.Output[0] = lambda * loss + constant;
    }

    public void Reverse(KernelCall call) => Dense.AddScaled(call.InputAdjoint(0), call.OutputAdjoint[0], slopes);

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

/// <summary>
/// The binomial loss of a year's shares of females, from its L50 and the range between 25% and 75% female (equation 24).
/// </summary>
internal sealed class SexChangeKernel(double[] lengths, double[] observed, double weight) : IKernel
{
    /// <summary>2 ln 3, which turns the range into a logistic slope.</summary>
    public const double RangeSlope = 2.1972245773362196;

    private double byL50;
    private double byRange;

    public void Forward(KernelCall call)
    {
        double l50 = call.Input(0)[0];
        double range = call.Input(1)[0];
        double slope = RangeSlope / range;
        double loss = 0;
        double byLogit = 0;
        double byLogSlope = 0;
        for (int bin = 0; bin < lengths.Length; bin++)
        {
            double seen = observed[bin];
            double logit = slope * (lengths[bin] - l50);
            double female = Selectivity.InverseLogit(logit);
            double male = 1 - female;
            double byFemale = 0;
            if (seen > 0)
            {
                loss = loss - seen * Math.Log(female + LengthComposition.Tiny);
                byFemale = -seen / (female + LengthComposition.Tiny);
            }
            if (seen < 1)
            {
                loss = loss - (1 - seen) * Math.Log(male + LengthComposition.Tiny);
                byFemale = byFemale + (1 - seen) / (male + LengthComposition.Tiny);
            }
            byLogit = byLogit + byFemale * female * male;
            byLogSlope = byLogSlope + byFemale * female * male * logit;
        }

        call.Output[0] = weight * loss;
        byL50 = -weight * byLogit * slope;
        byRange = -weight * byLogSlope / range;
    }

    public void Reverse(KernelCall call)
    {
        call.InputAdjoint(0)[0] += call.OutputAdjoint[0] * byL50;
        call.InputAdjoint(1)[0] += call.OutputAdjoint[0] * byRange;
    }
}
