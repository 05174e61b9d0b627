using MathNet.Numerics;

namespace Mse.Population;

/// <summary>
/// Von Bertalanffy growth in one step, with variation in Linf and K between animals (Chen, Hunter, Vadas and Beal 2003).
/// <paramref name="Fraction"/> is the share of K that the step takes.
/// </summary>
internal readonly record struct LengthGrowth(
    double Linf,
    double K,
    double LinfSd,
    double KSd,
    double Correlation,
    double Fraction = 1
)
{
    public const int ParameterCount = 5;

    /// <summary>The chance of growing from each bin (a row) to each bin.</summary>
    public double[] Matrix(LengthGrid grid, LengthConventions conventions)
    {
        double[] matrix = new double[grid.Bins * grid.Bins];
        Fill(grid, conventions, matrix, new double[ParameterCount * matrix.Length]);
        return matrix;
    }

    /// <summary>
    /// Writes the matrix on and above its diagonal, and for each entry its five derivatives. No animal shrinks.
    /// By the standard conventions those that would shrink stay, and the last bin is a plus group.
    /// NSLSAP spreads both over the row, and takes the variance at the length of arrival.
    /// </summary>
    public void Fill(LengthGrid grid, LengthConventions conventions, Span<double> matrix, Span<double> slopes)
    {
        int bins = grid.Bins;
        bool original = conventions == LengthConventions.Nslsap;
        double remaining = Math.Exp(-Fraction * K);
        Span<double> sds = stackalloc double[bins];
        Span<double> sdSlopes = stackalloc double[bins * ParameterCount];
        for (int bin = 0; bin < bins; bin++)
            sds[bin] = Sd(grid.Midpoints[bin], remaining, sdSlopes.Slice(bin * ParameterCount, ParameterCount));
        for (int from = 0; from < bins; from++)
        {
            double gap = Linf - grid.Midpoints[from];
            double mean = Linf - gap * remaining;
            Span<double> row = matrix.Slice(from * bins + from, bins - from);
            Span<double> rowSlopes = slopes.Slice((from * bins + from) * ParameterCount, row.Length * ParameterCount);
            NormalEdge upper = NormalEdge.Lowest;
            row.Clear();
            rowSlopes.Clear();
            for (int to = from; to < bins; to++)
            {
                int sized = original ? to : from;
                double precision = 1 / sds[sized];

                // Beside a mean inside the row, the far tail is lost in rounding.
                if ((grid.Edges[to] - mean) * precision > 9 && mean >= grid.Edges[from])
                    continue;
                NormalEdge lower = original ? NormalEdge.Approximate((grid.Edges[to] - mean) * precision) : upper;
                double z = (grid.Edges[to + 1] - mean) * precision;
                upper =
                    original ? NormalEdge.Approximate(z)
                    : to == bins - 1 ? NormalEdge.Highest
                    : NormalEdge.Exact(z);
                row[to - from] = upper.Above(lower);
                double byMean = (lower.Density - upper.Density) * precision;
                double bySd = (lower.Density * lower.Z - upper.Density * upper.Z) * precision;
                Span<double> entry = rowSlopes.Slice((to - from) * ParameterCount, ParameterCount);
                for (int parameter = 0; parameter < ParameterCount; parameter++)
                    entry[parameter] = bySd * sdSlopes[sized * ParameterCount + parameter];
                entry[0] += byMean * (1 - remaining);
                entry[1] += byMean * gap * Fraction * remaining;
            }

            if (original)
                Normalise(row, rowSlopes);
        }
    }

    private static void Normalise(Span<double> row, Span<double> slopes)
    {
        double total = 0;
        Span<double> totalSlopes = stackalloc double[ParameterCount];
        for (int to = 0; to < row.Length; to++)
        {
            total += row[to];
            for (int parameter = 0; parameter < ParameterCount; parameter++)
                totalSlopes[parameter] += slopes[to * ParameterCount + parameter];
        }

        // Far above Linf every animal would shrink, so all stay.
        double scale = total < 1e-200 ? 0 : 1 / total;
        for (int to = 0; to < row.Length; to++)
        {
            row[to] *= scale;
            Span<double> entry = slopes.Slice(to * ParameterCount, ParameterCount);
            for (int parameter = 0; parameter < ParameterCount; parameter++)
                entry[parameter] = (entry[parameter] - row[to] * totalSlopes[parameter]) * scale;
        }

        if (scale == 0)
            row[0] = 1;
    }

    // The variance of the increment is a² + b² + 2 rho a b, where a comes from the spread of Linf and b from that of K.
    private double Sd(double length, double remaining, Span<double> slopes)
    {
        double a = LinfSd * (1 - remaining);
        double b = Fraction * (Linf - length) * KSd * remaining;
        double sd = Math.Sqrt(Math.Max(0, a * a + b * b + 2 * Correlation * a * b) + 1e-20);
        double byA = (a + Correlation * b) / sd;
        double byB = (b + Correlation * a) / sd;
        slopes[0] = byB * Fraction * KSd * remaining;
        slopes[1] = Fraction * (byA * LinfSd * remaining - byB * b);
        slopes[2] = byA * (1 - remaining);
        slopes[3] = byB * Fraction * (Linf - length) * remaining;
        slopes[4] = a * b / sd;
        return sd;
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
