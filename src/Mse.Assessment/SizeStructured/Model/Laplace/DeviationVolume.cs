using static Mse.Assessment.SizeParameter;

namespace Mse.Assessment;

/// <summary>
/// For a mode: a rough log of the volume that the deviations could fill about it, which <see cref="LaplaceTerm"/> then corrects.
/// Without it the search would run to a recruitment sd of zero.
/// </summary>
internal static class DeviationVolume
{
    // About how finely monthly data resolve one deviation. Those of the burn-in are not resolved at all.
    private const double Resolution = 0.5;

    /// <summary>Adds its slopes to the gradient.</summary>
    public static double Log(SizeData data, SizeValues values, SizeValues gradient)
    {
        double sd = values[RecruitmentSd];
        double rho = values[RecruitmentAutocorrelation];
        double resolved = 1 + sd * sd / (Resolution * Resolution);
        int count = values.Deviations.Length;
        int observed = data.Months - data.BurnIn;
        gradient[RecruitmentSd] += (observed / resolved + count - observed) / sd;
        gradient[RecruitmentAutocorrelation] -= count * rho / (1 - rho * rho);
        return (count * Math.Log(sd * sd * (1 - rho * rho)) - observed * Math.Log(resolved)) / 2;
    }
}
