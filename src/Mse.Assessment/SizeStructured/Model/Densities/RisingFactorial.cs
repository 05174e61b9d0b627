using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Assessment;

/// <summary>
/// The terms of a Dirichlet-multinomial for some counts n: ln Gamma(x + n) - ln Gamma(x), for x from 1e-100 to 1e30.
/// Only their sum is wanted, so one log serves many of their factors, and vectors with no count are passed over.
/// </summary>
internal sealed class RisingFactorial
{
    private readonly BinRows counts;
    private readonly int[] occupied;

    public RisingFactorial(BinRows counts)
    {
        this.counts = counts;
        int vectors = counts.AllVectors.Length;
        occupied = [.. Enumerable.Range(0, vectors).Where(at => counts.AllVectors[at] != Vector512<double>.Zero)];
    }

    /// <summary>Returns the sum, and sets its slope in each x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogSum(ReadOnlySpan<Vector512<double>> x, Span<Vector512<double>> slopes)
    {
        // Gamma(x) = Gamma(x + 8) / (x (x + 1) ... (x + 7)). Three short loops overlap in the processor better than one long one.
        Span<Vector512<double>> n = counts.AllVectors;
        for (int at = 0; at < slopes.Length; at++)
            slopes[at] = default;
        Vector512<double> sum = default;
        Vector512<double> product = Vector512<double>.One;
        foreach (int at in occupied)
        {
            Vector512<double> low = EightFactors(x[at], out Vector512<double> lowSlope);
            Vector512<double> high = EightFactors(x[at] + n[at], out Vector512<double> highSlope);
            slopes[at] = lowSlope / low - highSlope / high;
            if (Vector512.LessThanAny(product, Vector512.Create(1e-100)))
            {
                sum += EightLanes.Log(product);
                product = Vector512<double>.One;
            }

            product *= low / high;
        }

        return EightLanes.Sum(sum + EightLanes.Log(product)) + Stirling(x, slopes, 1) + Stirling(x, slopes, 0);
    }

    // x (x + 1) ... (x + 7) = u (u + 6) (u + 10) (u + 12), with u = x (x + 7).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> EightFactors(Vector512<double> x, out Vector512<double> slope)
    {
        Vector512<double> u = x * (x + Vector512.Create(7.0));
        slope = Horner(Horner(Horner(Vector512.Create(4.0), u, 84), u, 504), u, 720) * Horner(Vector512.Create(2.0), x, 7);
        return u * Horner(Horner(u + Vector512.Create(28.0), u, 252), u, 720);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Horner(Vector512<double> sum, Vector512<double> x, double term) =>
        Vector512.FusedMultiplyAdd(sum, x, Vector512.Create(term));

    // Stirling's series for ln Gamma and digamma: added at x + n + 8 for a share of 1, and taken away at x + 8 for a share of 0.
    // Its constant cancels.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Stirling(ReadOnlySpan<Vector512<double>> x, Span<Vector512<double>> slopes, double share)
    {
        Span<Vector512<double>> n = counts.AllVectors;
        double sign = 2 * share - 1;
        Vector512<double> sum = default;
        foreach (int at in occupied)
        {
            Vector512<double> z = Horner(n[at], Vector512.Create(share), 8) + x[at];
            Vector512<double> log = Unsafe.BitCast<Lanes512, Vector512<double>>(LaneMath.Log(new Lanes512(z)));
            Vector512<double> inverse = Vector512<double>.One / z;
            Vector512<double> square = inverse * inverse;
            Vector512<double> series = Horner(Horner(Vector512.Create(1.0 / 1188), square, -1.0 / 1680), square, 1.0 / 1260);
            series = Horner(Horner(series, square, -1.0 / 360), square, 1.0 / 12);
            Vector512<double> slope = Horner(Horner(Vector512.Create(-1.0 / 132), square, 1.0 / 240), square, -1.0 / 252);
            slope = Horner(Horner(Horner(slope, square, 1.0 / 120), square, -1.0 / 12), inverse, -0.5);
            sum += Vector512.FusedMultiplyAdd(z - Vector512.Create(0.5), log, Vector512.FusedMultiplyAdd(series, inverse, -z));
            slopes[at] += Vector512.FusedMultiplyAdd(slope, inverse, log) * sign;
        }

        return sign * EightLanes.Sum(sum);
    }
}
