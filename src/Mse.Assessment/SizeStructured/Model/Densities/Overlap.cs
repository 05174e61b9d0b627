using MathNet.Numerics;

namespace Mse.Assessment;

/// <summary>The likelihood of a split that overlapping grades leave partly open.</summary>
internal static class Overlap
{
    /// <summary>
    /// The log of equation 14's integral: the probability that a part lies between two amounts, when it is normal about total x
    /// share with variance scale x total x share x (1 - share). The first slope is in the share.
    /// </summary>
    public static ScaledTerm Between(double least, double most, double total, double share, double scale)
    {
        double spread = share * (1 - share);
        double sd = Math.Sqrt(scale * total * spread);
        double low = (least - total * share) / sd;
        double high = (most - total * share) / sd;
        if (low < -8.5 && high > 8.5)
            return default;
        double value = low + high < 0 ? LogUpperMass(-high, -low) : LogUpperMass(low, high);
        (double atLow, double lowMoment) = Edge(low, value);
        (double atHigh, double highMoment) = Edge(high, value);
        double inLogVariance = (lowMoment - highMoment) / 2;
        return new ScaledTerm(
            value,
            (atLow - atHigh) * total / sd + inLogVariance * (1 - 2 * share) / spread,
            inLogVariance / scale
        );
    }

    // The normal density at an edge over the mass between the edges, and z times that.
    private static (double Density, double Moment) Edge(double z, double logMass)
    {
        if (double.IsInfinity(z))
            return (0, 0);
        double density = Math.Exp(-z * z / 2 - Constants.LogSqrt2Pi - logMass);
        return (density, z * density);
    }

    // ln(Q(low) - Q(high)), where Q is the upper tail. Far out Q underflows, and its asymptotic series takes over.
    private static double LogUpperMass(double low, double high)
    {
        if (!(low > 30))
            return Math.Log(Tail(low) - Tail(high));
        return LogFarTail(low) + (double.IsInfinity(high) ? 0 : Math.Log(1 - Math.Exp(LogFarTail(high) - LogFarTail(low))));
    }

    private static double Tail(double z) => SpecialFunctions.Erfc(z * Constants.Sqrt1Over2) / 2;

    private static double LogFarTail(double z)
    {
        double inverse = 1 / (z * z);
        return -z * z / 2
            - Constants.LogSqrt2Pi
            + Math.Log((1 - inverse * (1 - 3 * inverse * (1 - 5 * inverse * (1 - 7 * inverse)))) / z);
    }
}
