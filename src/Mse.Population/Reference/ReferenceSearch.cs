using MathNet.Numerics.RootFinding;

namespace Mse.Population;

/// <summary>Searches over F for reference points. Each returns null where the point does not exist up to the highest F.</summary>
internal static class ReferenceSearch
{
    /// <summary>Far beyond any fishery. A fit and its operating model must search the same range.</summary>
    public const double HighestFPerMonth = 20;

    /// <summary>
    /// The F of greatest yield.
    /// Yield is flat at zero past collapse, so a scan brackets the peak before a golden section refines it.
    /// </summary>
    public static double? Maximum(Func<double, double> yieldAt, double highestF)
    {
        const int Steps = 30;
        const double Step = 1.5;
        const double Golden = 0.3819660112501051;
        double best = highestF;
        double bestYield = yieldAt(highestF);
        double f = highestF;
        for (int step = 0; step < Steps; step++)
        {
            f /= Step;
            double yield = yieldAt(f);
            if (yield > bestYield)
            {
                best = f;
                bestYield = yield;
            }
        }

        if (!(bestYield > 0))
            return null;
        double low = best == f ? 0 : best / Step;
        double high = Math.Min(best * Step, highestF);
        while (high - low > 1e-8 * high)
        {
            double trial = best - low > high - best ? best - Golden * (best - low) : best + Golden * (high - best);
            double yield = yieldAt(trial);
            if (yield > bestYield)
            {
                low = trial < best ? low : best;
                high = trial < best ? best : high;
                best = trial;
                bestYield = yield;
            }
            else
                (low, high) = trial < best ? (trial, high) : (low, trial);
        }

        return best < highestF * (1 - 1e-6) ? best : null;
    }

    /// <summary>The F at which a falling quantity, such as SSB per recruit, is a share of its value at F = 0.</summary>
    public static double? FallsTo(Func<double, double> valueAt, double share, double highestF)
    {
        double unfished = valueAt(0);
        bool crosses = unfished > 0 && double.IsFinite(unfished) && valueAt(highestF) < share * unfished;
        return crosses && Brent.TryFindRoot(f => valueAt(f) / unfished - share, 0, highestF, 1e-11, 200, out double root)
            ? root
            : null;
    }
}
