namespace Mse.Population;

internal static class Baranov
{
    /// <summary>F / Z x (1 - exp(-Z)), with Z = F + M.</summary>
    public static double CaughtShare(double f, double m) => f > 0 ? f / (f + m) * (1 - Math.Exp(-f - m)) : 0;
}
