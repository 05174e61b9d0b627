using MathNet.Numerics.Statistics;

namespace Mse.Core;

internal static class Statistics
{
    /// <summary>Quantiles as R computes them by default (type 7).</summary>
    public static double[] Quantiles(IEnumerable<double> values, params double[] probabilities)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return Array.ConvertAll(probabilities, p => SortedArrayStatistics.QuantileCustom(sorted, p, QuantileDefinition.R7));
    }

    public static double Median(IEnumerable<double> values) => Quantiles(values, 0.5)[0];
}
