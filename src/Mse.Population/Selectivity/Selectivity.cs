namespace Mse.Population;

internal static class Selectivity
{
    /// <summary>1 / (1 + exp(-x)).</summary>
    public static double InverseLogit(double x) => 1 / (1 + Math.Exp(-x));

    /// <summary>1 / (1 + exp(-slope (size - midpoint))). Maturity has this form too.</summary>
    public static double Logistic(double size, double midpoint, double slope) => InverseLogit(slope * (size - midpoint));

    /// <summary>A rising logistic times a falling one, not rescaled.</summary>
    public static double DoubleLogistic(double size, double midpoint, double slope, double fallingMidpoint, double fallingSlope) =>
        Logistic(size, midpoint, slope) * (1 - Logistic(size, fallingMidpoint, fallingSlope));
}
