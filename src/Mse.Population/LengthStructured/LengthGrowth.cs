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
    public double[] Matrix(LengthGrid grid, LengthConventions conventions) =>
        new LengthGrowthMatrix(grid, conventions).Fill(this);

    /// <summary>
    /// The sd of the increment from a length, with its five derivatives, given the share of the gap to Linf that remains.
    /// Its variance is a² + b² + 2 rho a b, where a comes from the spread of Linf and b from that of K.
    /// </summary>
    public double Sd(double length, double remaining, Span<double> slopes)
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
}
