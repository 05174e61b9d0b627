namespace Mse.Core;

internal static class CatchEquation
{
    /// <summary>
    /// A catch within this share of the cap's is taken. A quota's plan may put a month exactly at the cap,
    /// and rounding must not decide whether the fleet was held back.
    /// </summary>
    public const double CapTolerance = 1e-9;

    /// <summary>
    /// The F that takes a catch, by the Illinois method between no fishing and the cap. Infinite if the cap takes too little.
    /// </summary>
    public static double SolveForF(Func<double, double> catchAt, double target, double maxF)
    {
        if (target <= 0)
            return 0;
        double low = 0;
        double high = maxF;
        double shortfall = target;
        double excess = catchAt(high) - target;
        if (excess < 0)
            return -excess <= CapTolerance * target ? maxF : double.PositiveInfinity;
        if (double.IsNaN(excess))
            return double.NaN;
        for (int step = 0, lastSide = 0; step < 200; step++)
        {
            double f = low + (high - low) * shortfall / (shortfall + excess);
            double error = catchAt(f) - target;
            if (Math.Abs(error) <= 1e-12 * target || high - low <= 1e-14)
                return f;
            if (error > 0)
            {
                high = f;
                excess = error;
                if (lastSide > 0)
                    shortfall /= 2;
            }
            else
            {
                low = f;
                shortfall = -error;
                if (lastSide < 0)
                    excess /= 2;
            }

            lastSide = error > 0 ? 1 : -1;
        }

        throw new RunException(Invariant($"no F gives a catch of {target}. Check the stock's parameters."));
    }

    /// <summary>
    /// The same from a good guess, in one to four trials, or null if that fails.
    /// F over catch is all but a straight line in F, so the secant is taken on that.
    /// </summary>
    public static double? SolveFrom(double guess, Func<double, double> catchAt, double target, double maxF)
    {
        const int MostTrials = 8;
        double f = guess;
        double lastF = double.NaN;
        double lastRatio = double.NaN;
        for (int trial = 0; trial < MostTrials && f > 0 && f <= maxF; trial++)
        {
            double caught = catchAt(f);
            if (Math.Abs(caught - target) <= 1e-11 * target)
                return f;
            double ratio = f / caught;
            double slope = trial == 0 ? 0 : (ratio - lastRatio) / (f - lastF);
            lastF = f;
            lastRatio = ratio;
            f = target * (ratio - slope * f) / (1 - target * slope);
        }

        return null;
    }
}
