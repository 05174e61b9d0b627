namespace Mse.Core;

/// <summary>Baranov's catch equation: N F / Z x (1 - exp(-Z)), with Z = F + M.</summary>
internal static class Baranov
{
    public static double Catch(double stock, double f, double m) => stock * f / (f + m) * (1 - Math.Exp(-f - m));

    public static double CaughtShare(double f, double m) => f > 0 ? Catch(1, f, m) : 0;
}
