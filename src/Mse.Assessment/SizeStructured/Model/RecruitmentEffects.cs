using System.Runtime.CompilerServices;

namespace Mse.Assessment;

/// <summary>
/// The coordinates in which recruitment is estimated: recruits over r0 are a softplus of 1 + effect - gain x ln(depletion / 0.4).
/// They change how the posterior is searched, and not what it is.
/// </summary>
/// <remarks>
/// The data fix sums of neighbouring months' recruits closely, and single months loosely. In logs that is a narrow curved ridge,
/// but in numbers it is straight. Under given catches a hard-fished stock is unstable: fewer animals mean a higher F, and so
/// fewer still. The term in depletion makes up such a loss with recruits, so a change in one effect dies away where it would have
/// grown a thousandfold.
/// </remarks>
internal sealed class RecruitmentEffects(SizeData data)
{
    /// <summary>Enough to steady a stock fished at over twice Fmsy, and too little to make it swing.</summary>
    public const double Gain = 0.5;

    private const double NeutralDepletion = 0.4;

    // The share under which the effects turn from linear to logarithmic.
    private const double Knee = 0.2;

    // The last months' recruits are too small to have been seen, so they keep their lognormal prior, which is best sampled in
    // logs.
    private const int UnseenMonths = 3;
    private const double HighKnee = 1000;
    private static readonly double LogHighKnee = Math.Log(HighKnee);

    // So do the burn-in's, but for those of its last year, which are in the catch when the monthly data begin.
    private const int SeenMonthsOfBurnIn = 12;

    // By month: the softplus's own slope, which is the logistic of its argument.
    private readonly double[] linearity = new double[data.Months];

    /// <summary>Recruits over r0. Depletion is the month's starting SSB over the unfished.</summary>
    public double Share(int month, double effect, double depletion)
    {
        (double knee, double offset, double slope) = Shape(month);
        double x = offset + slope * (effect - Feedback(depletion));
        double small = Math.Exp(-Math.Abs(x));
        linearity[month] = (x > 0 ? 1 : small) / (1 + small);
        double logOnePlus =
            small < 1e-3 ? small * (1 - small * (0.5 - small * (1.0 / 3 - small * (0.25 - small / 5)))) : Math.Log(1 + small);
        return knee * (Math.Max(x, 0) + logOnePlus);
    }

    /// <summary>The inverse of <see cref="Share"/>.</summary>
    public double Effect(int month, double share, double depletion)
    {
        (double knee, double offset, double slope) = Shape(month);
        return (share / knee + Math.Log(1 - Math.Exp(-share / knee)) - offset) / slope + Feedback(depletion);
    }

    /// <summary>
    /// For the month's last <see cref="Share"/>: the derivative of its log by the effect, and that of the log of this.
    /// A deviation depends on no later effect, so the product of the first over all months is the Jacobian.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Rise, double LogRiseSlope) Slopes(int month, double share)
    {
        (double knee, _, double slope) = Shape(month);
        double rise = knee * slope * linearity[month] / share;
        return (rise, (1 - linearity[month]) * slope - rise);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Feedback(double depletion) => Gain * Math.Log(depletion / NeutralDepletion);

    // The share is knee x softplus(offset + slope x effect), which is about 1 at an effect of 0.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Knee, double Offset, double Slope) Shape(int month)
    {
        bool seen = month >= data.BurnIn - SeenMonthsOfBurnIn && month < data.Months - UnseenMonths;
        return seen ? (Knee, 1 / Knee, 1 / Knee) : (HighKnee, -LogHighKnee, 1);
    }
}
