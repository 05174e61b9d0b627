using MathNet.Numerics;

namespace Mse.Core;

/// <summary>
/// Random numbers keyed by (seed, name, replicate, position). A value depends on its key alone,
/// so the order of work, and whatever else is drawn, change nothing.
/// </summary>
internal readonly struct RandomStream
{
    private const ulong Golden = 0x9E3779B97F4A7C15;
    private readonly ulong key;

    public RandomStream(long seed, string name, int replicate = 0)
    {
        ulong hash = Mix((ulong)seed + Golden);
        foreach (char letter in name)
            hash = Mix((hash ^ letter) + Golden);
        key = Mix(hash ^ Mix((ulong)replicate + Golden));
    }

    /// <summary>Uniform on (0, 1), never 0 or 1.</summary>
    public double Uniform(long position) => ((Mix(key ^ Mix(((ulong)position + 1) * Golden)) >> 12) + 0.5) / (1L << 52);

    public double Normal(long position) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * Uniform(position));

    /// <summary>Lognormal with mean 1: exp(sd z - sd²/2).</summary>
    public double Multiplier(long position, double sd) => sd == 0 ? 1 : Math.Exp(sd * Normal(position) - sd * sd / 2);

    /// <summary>
    /// Standard normals for months in a row, with a correlation between those a year apart: an AR(1) by month, so that the value
    /// of a month does not depend on which others are looked at. A negative correlation turns the sign in every other year.
    /// </summary>
    public double[] MonthlyNormals(Month first, int count, double yearlyCorrelation)
    {
        double kept = Math.Pow(Math.Abs(yearlyCorrelation), 1.0 / 12);
        double renewal = Math.Sqrt(1 - kept * kept);
        double[] values = new double[count];
        double last = 0;
        for (int month = 0; month < count; month++)
        {
            double shock = Normal(first.Serial + month);
            last = month == 0 ? shock : kept * last + renewal * shock;
            values[month] = yearlyCorrelation < 0 && (first + month).Year % 2 == 1 ? -last : last;
        }

        return values;
    }

    /// <summary>A generator for samplers that use up a varying count of numbers. Each position starts its own sequence.</summary>
    public Random Sequence(long position = 0) => new Sequential(this, position << 36);

    // SplitMix64's finaliser (Steele, Lea and Flood 2014).
    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    private sealed class Sequential(RandomStream stream, long position) : Random(0)
    {
        public override double NextDouble() => Sample();

        public override int Next() => Next(int.MaxValue);

        public override int Next(int maxValue) => (int)(Sample() * maxValue);

        public override int Next(int minValue, int maxValue) => (int)(minValue + (long)(Sample() * ((long)maxValue - minValue)));

        protected override double Sample() => stream.Uniform(position++);
    }
}
