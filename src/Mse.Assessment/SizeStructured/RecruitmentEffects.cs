using static Mse.Assessment.SizeParameter;

namespace Mse.Assessment;

/// <summary>
/// The coordinates in which recruitment is estimated: recruits over r0 are a softplus of 1 + effect. The data fix sums of
/// neighbouring months' recruits closely, and single months loosely. In logs that is a narrow curved ridge, but in numbers it is straight.
/// Going round the stock-recruit curve also keeps an early change from growing through the generations of a hard-fished stock.
/// </summary>
internal static class RecruitmentEffects
{
    // The share under which the effects turn from linear to logarithmic.
    private const double Knee = 0.15;

    // The last months' recruits are too small to have been seen, so they keep their lognormal prior, which is best sampled in logs.
    private const int UnseenMonths = 3;
    private const double HighKnee = 1000;

    // About how finely monthly data resolve one deviation.
    private const double Resolution = 0.5;

    public static void ToShares(ReadOnlySpan<double> effects, SizeValues values)
    {
        values.SharesAreGiven = true;
        for (int month = 0; month < effects.Length; month++)
        {
            (double knee, double offset, double slope) = Shape(month, effects.Length);
            double x = offset + slope * effects[month], small = Math.Exp(-Math.Abs(x));
            values.RecruitShares[month] =
                knee * (Math.Max(x, 0)
                + (small < 1e-3 ? small * (1 - small * (0.5 - small * (1.0 / 3 - small * (0.25 - small / 5)))) : Math.Log(1 + small)));
        }
    }

    public static void FromShares(SizeValues values, Span<double> effects)
    {
        foreach ((int month, double share) in values.RecruitShares.Index())
        {
            (double knee, double offset, double slope) = Shape(month, effects.Length);
            effects[month] = (share / knee + Math.Log(1 - Math.Exp(-share / knee)) - offset) / slope;
        }
    }

    /// <summary>
    /// Carries the slopes in the shares over to the effects. For sampling it adds those of the log Jacobian, and returns it.
    /// A deviation depends on no later effect, so the Jacobian is the product of its diagonal.
    /// </summary>
    public static double Reverse(ReadOnlySpan<double> effects, SizeValues values, SizeValues gradient, Span<double> inEffects, bool forSampling)
    {
        double logJacobian = 0;
        for (int month = 0; month < effects.Length; month++)
        {
            (double knee, double offset, double slope) = Shape(month, effects.Length);
            double linear = Selectivity.InverseLogit(offset + slope * effects[month]), rise = knee * slope * linear,
                diagonal = rise / values.RecruitShares[month];
            inEffects[month] = gradient.RecruitShares[month] * rise + (forSampling ? (1 - linear) * slope - diagonal : 0);
            if (forSampling) logJacobian += Math.Log(diagonal);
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

    // The share is knee x softplus(offset + slope x effect), which is about 1 at an effect of 0.
    private static (double Knee, double Offset, double Slope) Shape(int month, int months) =>
        month < months - UnseenMonths ? (Knee, 1 / Knee, 1 / Knee) : (HighKnee, -Math.Log(HighKnee), 1);
}
