namespace Mse.Population;

internal static class Selectivity
{
    /// <summary>The range of <see cref="ExponentialLogistic"/>'s dome.</summary>
    public static Interval Domes { get; } = new(0, 1, OpenLower: true, OpenUpper: true);

    /// <summary>1 / (1 + exp(-x)).</summary>
    public static double InverseLogit(double x) => 1 / (1 + Math.Exp(-x));

    /// <summary>1 / (1 + exp(-slope (size - midpoint))). Maturity has this form too.</summary>
    public static double Logistic(double size, double midpoint, double slope) => InverseLogit(slope * (size - midpoint));

    /// <summary>A rising logistic times a falling one, not rescaled.</summary>
    public static double DoubleLogistic(
        double size,
        double midpoint,
        double slope,
        double fallingMidpoint,
        double fallingSlope
    ) => Logistic(size, midpoint, slope) * (1 - Logistic(size, fallingMidpoint, fallingSlope));

    /// <summary>
    /// Thompson's curve: exp(-dome x) / (1 + exp(-x)) / (dome^dome (1 - dome)^(1 - dome)), with x = slope (size - midpoint).
    /// It peaks at 1, and tends to the logistic as the dome tends to 0.
    /// </summary>
    public static double ExponentialLogistic(double size, double midpoint, double slope, double dome)
    {
        double x = slope * (size - midpoint);
        double peak = Math.Pow(dome, dome) * Math.Pow(1 - dome, 1 - dome);
        return 1 / (peak * (Math.Exp(dome * x) + Math.Exp((dome - 1) * x)));
    }
}
