namespace Mse.Assessment;

/// <summary>
/// Long-run recruitment over that of the fitted years, which are only a sample of it.
/// The model centres its deviations, so their sum meets no data, and the objective makes that sum standard normal.
/// It carries this error into standard errors and draws, and is zero at an optimum.
/// </summary>
internal static class RecruitmentLevel
{
    // Nearer bounds could hold a deviation back, and push the sum off zero.
    private const double NearestBound = 4;

    /// <summary>Whether the deviations' sum is free of all but its own standard normal.</summary>
    public static bool IsEstimated(LengthParameters layout) =>
        layout
            .Settings.Take(layout.Deviations.Range)
            .All(setting =>
                setting
                    is
                {
                    Penalty: null,
                    Spec:
                    {
                        IsFixed: false,
                        Prior: null or { Family: Family.Uniform },
                        Lower: <= -NearestBound,
                        Upper: >= NearestBound
                    }
                }
            );

    /// <summary>exp(sum of the deviations x standard error), for log recruits of this sd and autocorrelation.</summary>
    public static double Of(LengthDynamics population, double sd, double autocorrelation)
    {
        if (!IsEstimated(population.Layout))
            return 1;
        double[] deviations = population.Values[population.Layout.Deviations].Values.ToArray();
        return Math.Exp(deviations.Sum() * StandardError(deviations.Length, sd, Math.Max(0, autocorrelation)));
    }

    /// <summary>
    /// Of the log of a mean of lognormal years, in which years k apart have a relative covariance of exp(sd^2 rho^k) - 1.
    /// </summary>
    public static double StandardError(int years, double sd, double autocorrelation)
    {
        double Covariance(int lag) => Math.Exp(sd * sd * Math.Pow(autocorrelation, lag)) - 1;
        double total = years * Covariance(0) + Enumerable.Range(1, years - 1).Sum(lag => 2 * (years - lag) * Covariance(lag));
        return Math.Sqrt(Math.Log(1 + total / (years * years)));
    }
}
