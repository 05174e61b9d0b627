namespace Mse.Assessment;

/// <summary>What no production curve can be, beyond the limits that all models share.</summary>
internal static class ProductionLimits
{
    private const double HighestStartOverK = 3;

    // Where surplus falls three times as fast as biomass rises, the yearly step is chaotic, and can pass through any data.
    private const double SteepestFall = 3;

    public static IEnumerable<string> Faults(ProductionDynamics path)
    {
        double startOverK = Math.Exp(path.LogInitial) / path.K;
        if (startOverK > HighestStartOverK)
            yield return $"the stock starts at {Figures.Number(startOverK, 2)} times its carrying capacity";
        var curve = new ProductionCurve(path.R, path.K, path.Shape);
        double highest = Math.Min(path.K, path.Years.Max(year => year.Biomass));
        double fall = (curve.Surplus(0.999 * highest) - curve.Surplus(highest)) / (0.001 * highest);
        if (fall > SteepestFall || 2 * path.FMsy > SteepestFall)
            yield return $"with an r of {Figures.Number(path.R, 2)}, the stock swings wildly from year to year";
    }
}
