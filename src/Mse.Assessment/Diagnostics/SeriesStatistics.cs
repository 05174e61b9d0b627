using MathNet.Numerics;

namespace Mse.Assessment;

/// <summary>The small statistics of the diagnostics.</summary>
internal static class SeriesStatistics
{
    /// <summary>
    /// The runs of one sign, and the exact chance of so few if their order were random (Wald and Wolfowitz).
    /// NaN if all have one sign.
    /// </summary>
    public static (int Runs, double P) RunsTest(IEnumerable<double> residuals)
    {
        bool[] signs = [.. residuals.Where(residual => residual != 0).Select(residual => residual > 0)];
        int above = signs.Count(sign => sign);
        int below = signs.Length - above;
        int runs = signs.Where((sign, i) => i == 0 || sign != signs[i - 1]).Count();
        if (above == 0 || below == 0)
            return (runs, double.NaN);
        double Chance(int runsAbove, int runsBelow) =>
            Math.Exp(
                SpecialFunctions.BinomialLn(above - 1, runsAbove - 1)
                    + SpecialFunctions.BinomialLn(below - 1, runsBelow - 1)
                    - SpecialFunctions.BinomialLn(signs.Length, above)
            );
        return (
            runs,
            Math.Min(
                1,
                Enumerable
                    .Range(2, runs - 1)
                    .Sum(count => Chance(count / 2, (count + 1) / 2) + Chance((count + 1) / 2, count / 2))
            )
        );
    }

    /// <summary>The autocorrelation at a lag of one.</summary>
    public static double SerialCorrelation(IReadOnlyList<double> values)
    {
        double mean = values.Average();
        return values.Zip(values.Skip(1), (one, next) => (one - mean) * (next - mean)).Sum()
            / values.Sum(value => (value - mean) * (value - mean));
    }

    /// <summary>
    /// The mean of (peel - full) / full over the peels' last years.
    /// A year in which the full fit has zero, such as F in a closure, is left out.
    /// </summary>
    public static double MohnsRho(IEnumerable<(double Peel, double Full)> pairs) =>
        pairs.Where(pair => pair.Full != 0).Select(pair => pair.Peel / pair.Full - 1).DefaultIfEmpty(double.NaN).Average();

    /// <summary>
    /// The mean size of the change from one assessment to the next, as a share of the earlier one. A pair with a NaN is left out.
    /// </summary>
    public static double MeanYearlyChange(IReadOnlyList<double> oldestFirst) =>
        oldestFirst
            .Zip(oldestFirst.Skip(1), (earlier, later) => Math.Abs(later / earlier - 1))
            .Where(double.IsFinite)
            .DefaultIfEmpty(double.NaN)
            .Average();

    /// <summary>The mean absolute error of predictions, over that of carrying the last value forward.</summary>
    public static double Mase(IReadOnlyList<(double Observed, double Predicted, double Last)> forecasts) =>
        forecasts.Sum(one => Math.Abs(one.Observed - one.Predicted)) / forecasts.Sum(one => Math.Abs(one.Observed - one.Last));
}
