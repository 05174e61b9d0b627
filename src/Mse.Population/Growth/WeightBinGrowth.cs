using MathNet.Numerics.Distributions;

namespace Mse.Population;

internal static class WeightBinGrowth
{
    /// <summary>
    /// A month's transitions, as [from * bins + to]. The next length is normal about l + (Linf - l)(1 - exp(-k)).
    /// Nothing shrinks: all below a bin's upper edge stays in it, and all above the last bin's lower edge goes to that.
    /// </summary>
    public static double[] Matrix(SizeBins bins, double linf, double kPerMonth, double sd)
    {
        int count = bins.Count;
        double[] matrix = new double[count * count];
        double approach = 1 - Math.Exp(-kPerMonth);
        for (int from = 0; from < count; from++)
        {
            double mean = bins.MidLength[from] + (linf - bins.MidLength[from]) * approach;
            double below = 0;
            for (int to = from; to < count && below < 1; to++)
            {
                double upTo = to == count - 1 ? 1 : Normal.CDF(mean, sd, bins.UpperLength[to]);
                matrix[from * count + to] = upTo - below;
                below = upTo;
            }
        }

        return matrix;
    }
}
