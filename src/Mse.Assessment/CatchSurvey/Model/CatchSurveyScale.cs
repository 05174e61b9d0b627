namespace Mse.Assessment;

/// <summary>
/// Only the mark that catches leave on the surveys sets the size of the stock.
/// Without one, a fit drifts towards an endless stock and no F.
/// </summary>
internal static class CatchSurveyScale
{
    /// <summary>
    /// Whether the stock's size has a log standard error over 1, or has drifted so far that the optimiser could give it none.
    /// </summary>
    public static bool IsUndecided(CatchSurveyDynamics stock, bool someNotIdentified, double logSd) =>
        logSd > 1 || (someNotIdentified && stock.F.Average() < 0.05);

    /// <summary>The log sd that a 95% interval implies.</summary>
    public static double LogSd(QuantitySummary level) => Math.Log(level.Q975 / level.Q025) / (2 * 1.96);
}
