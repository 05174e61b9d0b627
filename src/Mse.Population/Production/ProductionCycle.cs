using MathNet.Numerics.RootFinding;

namespace Mse.Population;

/// <summary>
/// The year that repeats in a production stock whose fleet follows a pattern: B[m + 1] = B[m] (1 - F[m]) + surplus / 12.
/// F is the mean of the months' F.
/// The harvest rate, which is the F of the model's fits, is the year's catch over January's biomass.
/// </summary>
internal sealed class ProductionCycle(double[] pattern)
{
    private readonly bool even = FishingSeason.IsEven(pattern);

    public Equilibrium At(ProductionCurve curve, double f)
    {
        if (even)
        {
            double steady = curve.EquilibriumBiomass(12 * f);
            return new Equilibrium(steady, steady, steady, f * steady, double.NaN);
        }

        double harvestRate = HarvestRate(f);
        double[] biomass = new double[12];
        biomass[0] = curve.EquilibriumBiomass(harvestRate);
        double monthlyCatch = harvestRate * biomass[0] / 12;
        for (int month = 0; month < 11; month++)
            biomass[month + 1] = biomass[month] * Left(f, month) + monthlyCatch;
        double mean = biomass.Average();
        return new Equilibrium(mean, mean, mean, monthlyCatch, double.NaN) { SsbShape = Equilibrium.ShapeOf(biomass) };
    }

    /// <summary>The F that settles at a harvest rate, or that comes nearest if the season is too short for it.</summary>
    public double FAt(double harvestRate)
    {
        if (even || !(harvestRate > 0))
            return harvestRate / 12;
        double highest = ProductionCurve.MaxF / pattern.Where(weight => weight > 0).Min();
        return HarvestRate(highest) > harvestRate
            ? Brent.FindRoot(f => HarvestRate(f) / harvestRate - 1, 0, highest, 1e-14, 200)
            : highest;
    }

    /// <summary>The harvest rate at which an F settles.</summary>
    public double HarvestRateAt(double f) => even ? 12 * f : HarvestRate(f);

    private double Left(double f, int month) => 1 - Math.Min(f * pattern[month], ProductionCurve.MaxF);

    // B = B x kept + surplus / 12 x keptGains, and the year's catch is its surplus.
    private double HarvestRate(double f)
    {
        double kept = 1;
        double keptGains = 0;
        for (int month = 0; month < 12; month++)
        {
            kept *= Left(f, month);
            keptGains = keptGains * Left(f, month) + 1;
        }

        return 12 * (1 - kept) / keptGains;
    }
}
