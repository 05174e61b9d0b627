using MathNet.Numerics.Optimization;

namespace Mse.Population;

/// <summary>A curve through past recruits and their SSB, by least squares on the logs.</summary>
/// <param name="Level">The median recruits at a hockey stick's plateau, Beverton and Holt's asymptote, or Ricker's slope x
/// bend.</param>
/// <param name="Bend">The SSB at the breakpoint, at half the asymptote, or at the peak.</param>
/// <param name="IsAtEdge">Whether the bend is at an end of its range, so that the data do not decide it.</param>
/// <param name="Residuals">Of the logs, by year.</param>
internal sealed record RecruitmentFit(double Level, double Bend, bool IsAtEdge, double[] Residuals)
{
    // A hockey stick breaks within the SSBs seen. The others may bend this many times under or above them.
    private const double Beyond = 5;

    private const int GridSteps = 60;

    /// <summary>With two degrees of freedom taken off.</summary>
    public double Sd => Math.Sqrt(SumOfSquares(Residuals) / (Residuals.Length - 2));

    public double Autocorrelation =>
        SumOfSquares(Residuals) is > 0 and double total
            ? Residuals.Zip(Residuals.Skip(1), (one, next) => one * next).Sum() / total
            : 0;

    public static RecruitmentFit Of(string type, double[] ssb, double[] recruits)
    {
        double reach = type == "hockey_stick" ? 1 : Beyond;
        double lowest = Math.Log(ssb.Min() / reach);
        double highest = Math.Log(ssb.Max() * reach);
        (double LogLevel, double[] Residuals) At(double logBend)
        {
            double[] logs = [.. recruits.Select((count, year) => Math.Log(count / Shape(type, ssb[year] / Math.Exp(logBend))))];
            double mean = logs.Average();
            return (mean, Array.ConvertAll(logs, log => log - mean));
        }

        // A hockey stick's misfit has a kink at each SSB, and may have a valley between each two.
        double Misfit(double logBend) => SumOfSquares(At(logBend).Residuals);
        double step = (highest - lowest) / GridSteps;
        double best = Enumerable.Range(0, GridSteps + 1).Select(place => lowest + place * step).MinBy(Misfit);
        best = Narrow(Misfit, Math.Max(lowest, best - step), Math.Min(highest, best + step));
        (double logLevel, double[] residuals) = At(best);
        return new RecruitmentFit(Math.Exp(logLevel), Math.Exp(best), Math.Min(best - lowest, highest - best) < 1e-6, residuals);
    }

    private static double Shape(string type, double ssbOverBend) =>
        type switch
        {
            "hockey_stick" => Math.Min(1, ssbOverBend),
            "beverton_holt" => ssbOverBend / (1 + ssbOverBend),
            _ => ssbOverBend * Math.Exp(-ssbOverBend),
        };

    private static double Narrow(Func<double, double> misfit, double low, double high)
    {
        // Beyond its ends it rises, so that an end can be the minimum.
        double Walled(double at) => misfit(Math.Clamp(at, low, high)) + Math.Max(0, Math.Max(low - at, at - high));
        double margin = high - low + 1e-9;
        return Math.Clamp(
            GoldenSectionMinimizer
                .Minimum(ObjectiveFunction.ScalarValue(Walled), low - margin, high + margin, 1e-8)
                .MinimizingPoint,
            low,
            high
        );
    }

    private static double SumOfSquares(double[] values) => values.Sum(value => value * value);
}
