using MathNet.Numerics.Interpolation;

namespace Mse.Population;

/// <summary>
/// A natural cubic spline at fixed sizes, which is linear in its values at the knots. Beyond the end knots it is a straight line.
/// </summary>
internal sealed class SplineBasis
{
    public SplineBasis(double[] knots, double[] sizes) =>
        Columns = [
            .. knots.Select(
                (_, knot) =>
                {
                    CubicSpline spline = CubicSpline.InterpolateNaturalSorted(
                        knots,
                        [.. knots.Select((_, other) => other == knot ? 1.0 : 0.0)]
                    );
                    return Array.ConvertAll(sizes, size =>
                    {
                        double inside = Math.Clamp(size, knots[0], knots[^1]);
                        return spline.Interpolate(inside) + (size - inside) * spline.Differentiate(inside);
                    });
                }
            ),
        ];

    /// <summary>[knot][size]: the change in the spline for a unit change at a knot.</summary>
    public double[][] Columns { get; }

    public double[] SelectivityAt(double[] logits)
    {
        double[] sum = new double[Columns[0].Length];
        for (int knot = 0; knot < logits.Length; knot++)
        {
            for (int size = 0; size < sum.Length; size++)
                sum[size] += logits[knot] * Columns[knot][size];
        }

        return Array.ConvertAll(sum, Selectivity.InverseLogit);
    }
}
