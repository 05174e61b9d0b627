using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Assessment;

/// <summary>
/// A month's catch as a power series in F. Its root is so near the F of Baranov's equation that one trial usually confirms it.
/// </summary>
internal sealed class CatchSeries(int bins)
{
    private const int Terms = 16;

    // [bin][k]: the kg that an animal adds to the coefficient of F^(k + 1).
    private readonly BinRows perAnimal = new(bins, Terms);
    private readonly BinRows animals = new(1, bins);
    private readonly BinRows coefficients = new(1, Terms);

    /// <summary>
    /// (1 - exp(-M - x)) / (M + x) is the sum of I(k) (-x)^k / k!, where I(k) integrates t^k exp(-M t) from 0 to 1.
    /// </summary>
    public void Set(double m, ReadOnlySpan<double> selectivity, ReadOnlySpan<double> kilograms)
    {
        // The recurrence is stable downwards, and soon forgets its start.
        Span<double> factors = stackalloc double[3 * Terms];
        double survival = Math.Exp(-m);
        factors[^1] = 0;
        for (int k = factors.Length - 1; k > 0; k--)
            factors[k - 1] = (m * factors[k] + survival) / k;
        double signedFactorial = 1;
        for (int k = 1; k < Terms; k++)
        {
            signedFactorial *= -k;
            factors[k] /= signedFactorial;
        }

        for (int bin = 0; bin < bins; bin++)
        {
            Span<double> row = perAnimal[bin];
            double power = kilograms[bin];
            for (int k = 0; k < Terms; k++)
            {
                // Subnormal numbers are slow.
                power = power > 1e-100 ? power * selectivity[bin] : 0;
                row[k] = power * factors[k];
            }
        }
    }

    /// <summary>The F that takes this catch. It may be anything if the stock can hardly yield that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve(Span<Vector512<double>> females, Span<Vector512<double>> males, double target)
    {
        Span<Vector512<double>> both = animals.Vectors(0);
        for (int at = 0; at < both.Length; at++)
            both[at] = females[at] + males[at];
        perAnimal.Combine(animals[0], coefficients.Vectors(0));
        Span<double> series = coefficients[0][..Terms];

        // 1 / catch is nearly a straight line in 1 / F. That gives a start, and Newton's method follows it.
        double f = target * series[0] / (series[0] * series[0] + target * series[1]);
        for (int step = 0; step < 2; step++)
        {
            double square = f * f;
            double even = series[Terms - 2];
            double odd = series[Terms - 1];
            double evenSlope = 0;
            double oddSlope = 0;
            for (int k = Terms - 4; k >= 0; k -= 2)
            {
                evenSlope = Math.FusedMultiplyAdd(evenSlope, square, even);
                oddSlope = Math.FusedMultiplyAdd(oddSlope, square, odd);
                even = Math.FusedMultiplyAdd(even, square, series[k]);
                odd = Math.FusedMultiplyAdd(odd, square, series[k + 1]);
            }

            double perF = even + f * odd;
            double scaledSlope = target * (perF + f * odd + 2 * square * (evenSlope + f * oddSlope));
            f = f * scaledSlope / (scaledSlope + (f * perF - target) * perF);
        }

        return f;
    }
}
