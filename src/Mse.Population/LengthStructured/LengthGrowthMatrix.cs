using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Mse.Population;

/// <summary>
/// The chance of growing from each bin (a row) to each bin, with its adjoint. No animal shrinks.
/// By the standard conventions those that would shrink stay, and the last bin is a plus group.
/// NSLSAP spreads both over the row, and takes the variance at the length of arrival. For one thread.
/// </summary>
internal sealed class LengthGrowthMatrix(LengthGrid grid, LengthConventions conventions)
{
    private const int Parameters = LengthGrowth.ParameterCount;

    private readonly bool original = conventions == LengthConventions.Nslsap;
    private readonly double[] chances = new double[grid.Bins * grid.Bins];

    // The derivatives of each entry, before its row is normalised, by the mean and the sd of the length of arrival.
    private readonly double[] meanSlopes = new double[grid.Bins * grid.Bins];
    private readonly double[] sdSlopes = new double[grid.Bins * grid.Bins];

    // By bin: one over the sd, that sd's derivative by each parameter, and what normalises the row.
    private readonly double[] precisions = new double[grid.Bins];
    private readonly double[] sdByParameter = new double[grid.Bins * Parameters];
    private readonly double[] scales = new double[grid.Bins];
    private LengthGrowth growth;
    private double remaining;

    /// <summary>The matrix, which the next call overwrites.</summary>
    public double[] Fill(LengthGrowth at)
    {
        growth = at;
        remaining = Math.Exp(-at.Fraction * at.K);
        Array.Clear(chances);
        Array.Clear(meanSlopes);
        Array.Clear(sdSlopes);
        for (int bin = 0; bin < grid.Bins; bin++)
            precisions[bin] = 1 / at.Sd(grid.Midpoints[bin], remaining, sdByParameter.AsSpan(bin * Parameters, Parameters));
        for (int from = 0; from < grid.Bins; from++)
        {
            FillRow(from);
            scales[from] = original ? Normalise(chances.AsSpan(from * grid.Bins + from, grid.Bins - from)) : 1;
        }

        return chances;
    }

    /// <summary>Passes derivatives by the last matrix, on and above its diagonal, on to the parameters.</summary>
    /// <param name="byEntry">Row by row.</param>
    /// <param name="stride">From the start of one of those rows to the next.</param>
    /// <param name="byParameter">Added to.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddGradient(ReadOnlySpan<double> byEntry, int stride, Span<double> byParameter)
    {
        int bins = grid.Bins;
        Span<double> bySd = stackalloc double[bins];
        for (int from = 0; from < bins; from++)
        {
            ReadOnlySpan<double> byRow = byEntry.Slice(from * stride, bins);
            double byTotal = 0;
            for (int to = from; original && to < bins; to++)
                byTotal -= byRow[to] * chances[from * bins + to];
            double byMean = 0;
            for (int to = from; to < bins; to++)
            {
                double byChance = (byRow[to] + byTotal) * scales[from];
                byMean += byChance * meanSlopes[from * bins + to];
                bySd[original ? to : from] += byChance * sdSlopes[from * bins + to];
            }

            byParameter[0] += byMean * (1 - remaining);
            byParameter[1] += byMean * (growth.Linf - grid.Midpoints[from]) * growth.Fraction * remaining;
        }

        for (int bin = 0; bin < bins; bin++)
        {
            for (int parameter = 0; parameter < Parameters; parameter++)
                byParameter[parameter] += bySd[bin] * sdByParameter[bin * Parameters + parameter];
        }
    }

    // Returns the scale. Far above Linf every animal would shrink, so all stay.
    private static double Normalise(Span<double> row)
    {
        double total = 0;
        foreach (double chance in row)
            total += chance;
        double scale = total < 1e-200 ? 0 : 1 / total;
        foreach (ref double chance in row)
            chance *= scale;
        if (scale == 0)
            row[0] = 1;
        return scale;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRow(int from)
    {
        int bins = grid.Bins;
        double[] edges = grid.Edges;
        double mean = growth.Linf - (growth.Linf - grid.Midpoints[from]) * remaining;
        NormalEdge upper = NormalEdge.Lowest;
        for (int to = from; to < bins; to++)
        {
            double precision = precisions[original ? to : from];

            // Beside a mean inside the row, the far tail is lost in rounding.
            if ((edges[to] - mean) * precision > 9 && mean >= edges[from])
                continue;
            NormalEdge lower = original ? NormalEdge.Approximate((edges[to] - mean) * precision) : upper;
            double z = (edges[to + 1] - mean) * precision;
            upper =
                original ? NormalEdge.Approximate(z)
                : to == bins - 1 ? NormalEdge.Highest
                : NormalEdge.Exact(z);
            int entry = from * bins + to;
            chances[entry] = upper.Above(lower);
            meanSlopes[entry] = (lower.Density - upper.Density) * precision;
            sdSlopes[entry] = (lower.Density * lower.Z - upper.Density * upper.Z) * precision;
        }
    }

    // A point of the standard normal with the probability of its nearer tail, which keeps its precision far from the mean.
    private readonly record struct NormalEdge(double Z, double Tail, double Density)
    {
        public static NormalEdge Lowest => new(-1, 0, 0);

        public static NormalEdge Highest => new(1, 0, 0);

        public static NormalEdge Exact(double z) =>
            Math.Abs(z) > 9
                ? new(z, 0, 0)
                : new(
                    z,
                    SpecialFunctions.Erfc(Math.Abs(z) * Constants.Sqrt1Over2) / 2,
                    Constants.InvSqrt2Pi * Math.Exp(-z * z / 2)
                );

        // Abramowitz and Stegun 26.2.17, with the derivative of the approximation itself.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static NormalEdge Approximate(double z)
        {
            const double P = 0.2316419;
            const double B1 = 0.319381530;
            const double B2 = -0.356563782;
            const double B3 = 1.781477937;
            const double B4 = -1.821255978;
            const double B5 = 1.330274429;
            if (Math.Abs(z) > 30)
                return new(z, 0, 0);
            double t = 1 / (1 + P * Math.Abs(z));
            double density = Constants.InvSqrt2Pi * Math.Exp(-z * z / 2);
            double series = t * (B1 + t * (B2 + t * (B3 + t * (B4 + t * B5))));
            double slope = B1 + t * (2 * B2 + t * (3 * B3 + t * (4 * B4 + t * 5 * B5)));
            return new(z, density * series, density * (Math.Abs(z) * series + P * t * t * slope));
        }

        public double Above(NormalEdge lower) =>
            lower.Z >= 0 ? lower.Tail - Tail
            : Z < 0 ? Tail - lower.Tail
            : 1 - Tail - lower.Tail;
    }
}
