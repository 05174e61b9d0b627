using static Mse.Assessment.SizeParameter;

namespace Mse.Assessment;

/// <summary>
/// The coordinates in which recruitment deviations are estimated: exp(deviation) = softplus(1 + scale x effect).
/// They leave the posterior as it is, and make it far easier to sample.
/// </summary>
/// <remarks>
/// The data fix sums of neighbouring months' recruits closely, and single months loosely. In logs that is a narrow curved ridge, but it is
/// straight in numbers, so the effects are linear in numbers down to a knee. The scale follows the sd of the monthly shocks where that is
/// small and levels off where the data take over, so the sampler meets no funnel and the joint mode does not collapse to an sd of zero.
/// </remarks>
internal static class RecruitmentEffects
{
    // As a share of median recruitment.
    private static readonly double Knee = double.Parse(Environment.GetEnvironmentVariable("KNEE") ?? "0.15");

    // About how finely monthly data resolve one deviation.
    private const double Resolution = 0.5;

    public static void ToDeviations(ReadOnlySpan<double> effects, SizeValues values)
    {
        double scale = Scale(values);
        for (int month = 0; month < effects.Length; month++)
        {
            double x = (1 + scale * effects[month]) / Knee;
            values.Deviations[month] = Math.Log(Knee) + (x < -15 ? x - Math.Exp(x) / 2 : Math.Log(Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)))));
        }
    }

    public static void FromDeviations(SizeValues values, Span<double> effects)
    {
        for (int month = 0; month < effects.Length; month++)
        {
            double multiplier = Math.Exp(values.Deviations[month]);
            effects[month] = (multiplier + Knee * Math.Log(1 - Math.Exp(-multiplier / Knee)) - 1) / Scale(values);
        }
    }

    /// <summary>
    /// Carries the slopes in the deviations over to the effects, and returns the log Jacobian. Its part from the scale stands in for the
    /// deviations' spread at a mode. The softplus's part would only tilt a mode, so it counts <paramref name="forSampling"/> alone.
    /// </summary>
    public static double Reverse(ReadOnlySpan<double> effects, SizeValues values, SizeValues gradient, Span<double> inEffects, bool forSampling)
    {
        double scale = Scale(values), sd = values[RecruitmentSd], rho = values[RecruitmentAutocorrelation];
        double logJacobian = effects.Length * Math.Log(scale), inLogScale = effects.Length;
        for (int month = 0; month < effects.Length; month++)
        {
            double rise = Selectivity.InverseLogit((1 + scale * effects[month]) / Knee), slope = rise * Math.Exp(-values.Deviations[month]);
            inEffects[month] = scale * (gradient.Deviations[month] * slope + (forSampling ? (1 - rise) / Knee - slope : 0));
            inLogScale += inEffects[month] * effects[month];
            if (forSampling) logJacobian += Math.Log(slope);
        }

        gradient[RecruitmentSd] += inLogScale / (sd * (1 + sd * sd / (Resolution * Resolution)));
        gradient[RecruitmentAutocorrelation] -= inLogScale * rho / (1 - rho * rho);
        return logJacobian;
    }

    private static double Scale(SizeValues values)
    {
        double sd = values[RecruitmentSd], rho = values[RecruitmentAutocorrelation];
        return sd * Math.Sqrt((1 - rho * rho) / (1 + sd * sd / (Resolution * Resolution)));
    }
}
