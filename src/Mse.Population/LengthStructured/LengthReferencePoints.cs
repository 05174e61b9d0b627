using MathNet.Numerics.RootFinding;

namespace Mse.Population;

/// <summary>
/// Reference points of a length-structured year. F is per year, and NaN where the point does not exist up to the highest F.
/// </summary>
internal sealed class LengthReferencePoints(LengthBiology biology, double highestF)
{
    public double FMax() => ReferenceSearch.Maximum(biology.YieldPerRecruit, highestF) ?? double.NaN;

    /// <summary>The F at which yield per recruit rises a tenth as fast as at F = 0.</summary>
    public double FTenth()
    {
        const double Step = 1e-5;

        // A one-sided difference of second order, because F cannot be negative.
        double Slope(double f) =>
            (4 * biology.YieldPerRecruit(f + Step) - 3 * biology.YieldPerRecruit(f) - biology.YieldPerRecruit(f + 2 * Step))
            / (2 * Step);
        double first = Slope(0);
        return
            first > 0
            && Slope(highestF) < first / 10
            && Brent.TryFindRoot(f => Slope(f) / first - 0.1, 0, highestF, 1e-8, 200, out double root)
            ? root
            : double.NaN;
    }

    /// <summary>The F that leaves a share of the unfished SSB per recruit.</summary>
    public double FAtSpawningRatio(double ratio) =>
        ReferenceSearch.FallsTo(biology.SsbPerRecruit, ratio, highestF) ?? double.NaN;

    /// <summary>Fmsy, given the recruits that replace themselves at each SSB per recruit.</summary>
    public double FMsy(Func<double, double> recruits) =>
        ReferenceSearch.Maximum(f => Sustained(f, recruits).Yield, highestF) ?? double.NaN;

    /// <summary>The year's yield and the SSB at spawning, in equilibrium.</summary>
    public (double Yield, double Ssb) Sustained(double f, Func<double, double> recruits)
    {
        if (double.IsNaN(f))
            return (double.NaN, double.NaN);
        (double yield, double ssb) = biology.PerRecruit(f);
        return (yield * recruits(ssb), ssb * recruits(ssb));
    }
}
