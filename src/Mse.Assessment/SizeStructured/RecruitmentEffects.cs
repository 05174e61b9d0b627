using static Mse.Assessment.SizeParameter;

namespace Mse.Assessment;

/// <summary>
/// The coordinates in which recruitment is estimated: the multiplier exp(deviation - sd²/2) is a softplus of 1 + effect. The data fix sums of
/// neighbouring months' recruits closely, and single months loosely. In logs that is a narrow curved ridge, but in numbers it is straight.
/// </summary>
internal static class RecruitmentEffects
{
    // The multiplier under which the effects turn from linear to logarithmic.
    private const double Knee = 0.15;

    // About how finely monthly data resolve one deviation.
    private const double Resolution = 0.5;

    public static void ToDeviations(ReadOnlySpan<double> effects, SizeValues values)
    {
        double offset = Math.Log(Knee) + values[RecruitmentSd] * values[RecruitmentSd] / 2;
        for (int month = 0; month < effects.Length; month++)
        {
            double x = (1 + effects[month]) / Knee;
            values.Deviations[month] = offset + (x < -12 ? x - Math.Exp(x) / 2 : Math.Log(Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)))));
        }
    }

    public static void FromDeviations(SizeValues values, Span<double> effects)
    {
        for (int month = 0; month < effects.Length; month++)
        {
            double multiplier = values.RecruitmentMultiplier(month);
            effects[month] = multiplier + Knee * Math.Log(1 - Math.Exp(-multiplier / Knee)) - 1;
        }
    }

    /// <summary>Carries the slopes in the deviations over to the effects. For sampling it adds those of the log Jacobian, and returns it.</summary>
    public static double Reverse(ReadOnlySpan<double> effects, SizeValues values, SizeValues gradient, Span<double> inEffects, bool forSampling)
    {
        double logJacobian = 0;
        for (int month = 0; month < effects.Length; month++)
        {
            double rise = Selectivity.InverseLogit((1 + effects[month]) / Knee), slope = rise / values.RecruitmentMultiplier(month);
            inEffects[month] = gradient.Deviations[month] * slope + (forSampling ? (1 - rise) / Knee - slope : 0);
            gradient[RecruitmentSd] += gradient.Deviations[month] * values[RecruitmentSd];
            if (forSampling) logJacobian += Math.Log(slope);
        }

        return logJacobian;
    }

    /// <summary>
    /// For a mode: a rough log of the volume that the deviations could fill about it, which <see cref="LaplaceTerm"/> then corrects.
    /// Without this the search would run to a recruitment sd of zero. Adds its slopes to the gradient.
    /// </summary>
    public static double LogVolume(SizeValues values, SizeValues gradient)
    {
        double sd = values[RecruitmentSd], rho = values[RecruitmentAutocorrelation], resolved = 1 + sd * sd / (Resolution * Resolution);
        int count = values.Deviations.Length;
        gradient[RecruitmentSd] += count / (sd * resolved);
        gradient[RecruitmentAutocorrelation] -= count * rho / (1 - rho * rho);
        return count * Math.Log(sd * sd * (1 - rho * rho) / resolved) / 2;
    }
}
