using MathNet.Numerics;
using static Mse.Assessment.SizeParameter;

namespace Mse.Assessment;

/// <summary>
/// A stationary AR(1): the first deviation has the marginal sd, and each later one sd x root(1 - rho²) about rho x the last.
/// </summary>
internal static class DeviationPrior
{
    /// <summary>Adds its slopes to the gradient.</summary>
    public static double LogDensity(SizeValues values, SizeValues gradient)
    {
        double sd = values[RecruitmentSd];
        double rho = values[RecruitmentAutocorrelation];
        double renewed = 1 - rho * rho;
        int count = values.Deviations.Length;
        double squares = Product(values.Deviations, values, gradient, inOther: gradient.Deviations, weight: -0.5);
        gradient[RecruitmentSd] -= count / sd;
        gradient[RecruitmentAutocorrelation] += (count - 1) * rho / renewed;
        return -(squares + (count - 1) * Math.Log(renewed)) / 2 - count * (Math.Log(sd) + Constants.LogSqrt2Pi);
    }

    /// <summary>
    /// Returns other' Q deviations, where Q is the precision matrix.
    /// The slopes of weight times that are added to the gradient and to `inOther`.
    /// </summary>
    public static double Product(double[] other, SizeValues values, SizeValues gradient, double[] inOther, double weight)
    {
        double[] deviations = values.Deviations;
        double[] inDeviations = gradient.Deviations;
        double sd = values[RecruitmentSd];
        double rho = values[RecruitmentAutocorrelation];
        double renewed = 1 - rho * rho;
        double precision = 1 / (sd * sd * renewed);
        double first = other[0] * deviations[0] / (sd * sd);
        inDeviations[0] += weight * other[0] / (sd * sd);
        inOther[0] += weight * deviations[0] / (sd * sd);
        double later = 0;
        double inRho = 0;
        for (int month = 1; month < deviations.Length; month++)
        {
            double shock = deviations[month] - rho * deviations[month - 1];
            double otherShock = other[month] - rho * other[month - 1];
            later += precision * shock * otherShock;
            inRho -= precision * (shock * other[month - 1] + otherShock * deviations[month - 1]);
            inDeviations[month] += weight * precision * otherShock;
            inDeviations[month - 1] -= weight * precision * otherShock * rho;
            inOther[month] += weight * precision * shock;
            inOther[month - 1] -= weight * precision * shock * rho;
        }

        gradient[RecruitmentSd] -= weight * 2 * (first + later) / sd;
        gradient[RecruitmentAutocorrelation] += weight * (inRho + later * 2 * rho / renewed);
        return first + later;
    }
}
