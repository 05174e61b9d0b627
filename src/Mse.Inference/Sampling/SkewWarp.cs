namespace Mse.Inference;

/// <summary>
/// A change of variable, learnt in warm-up, that pulls in a coordinate's long tail and spreads out its short one:
/// point = w + skew x (sqrt(scale² + (w - centre)²) - scale). One step size can then serve both the bulk and the tail.
/// </summary>
internal readonly record struct SkewWarp(int Coordinate, double Centre, double Scale, double Skew)
{
    /// <summary>A warp for each clearly skewed coordinate, which evens its 5% and 95% points about its median.</summary>
    public static SkewWarp[] Fit(IReadOnlyList<double[]> points) =>
        [
            .. Enumerable
                .Range(0, points[0].Length)
                .Select(i =>
                {
                    double[] q = Statistics.Quantiles(points.Select(point => point[i]), 0.05, 0.5, 0.95);
                    double half = (q[2] - q[0]) / 2;
                    double scale = half / 1.645;
                    return new SkewWarp(
                        i,
                        q[1],
                        scale,
                        Math.Clamp(((q[0] + q[2]) / 2 - q[1]) / (double.Hypot(scale, half) - scale), -0.8, 0.8)
                    );
                })
                .Where(warp => Math.Abs(warp.Skew) > 0.25),
        ];

    public (double Value, double Slope, double LogSlopeRate) At(double warped)
    {
        double offset = warped - Centre;
        double root = Math.Sqrt(Scale * Scale + offset * offset);
        double slope = 1 + Skew * offset / root;
        return (warped + Skew * (root - Scale), slope, Skew * Scale * Scale / (root * root * root * slope));
    }

    public double Inverse(double value)
    {
        double shifted = value - Centre + Skew * Scale;
        double shrink = 1 - Skew * Skew;
        return Centre + (shifted - Skew * Math.Sqrt(shifted * shifted + shrink * Scale * Scale)) / shrink;
    }
}

/// <summary>An objective in warped coordinates, with their Jacobian.</summary>
internal sealed class WarpedObjective(IObjective inner) : IObjective
{
    private readonly double[] plain = new double[inner.Dimension];
    private readonly double[] slopes = new double[inner.Dimension];
    private readonly double[] rates = new double[inner.Dimension];

    public SkewWarp[] Warps { get; set; } = [];

    public int Dimension => inner.Dimension;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        point.CopyTo(plain);
        double jacobian = 1;
        foreach (SkewWarp warp in Warps)
        {
            int i = warp.Coordinate;
            (plain[i], slopes[i], rates[i]) = warp.At(point[i]);
            jacobian *= slopes[i];
        }

        double loss = inner.Evaluate(plain, gradient);
        foreach (SkewWarp warp in Warps)
            gradient[warp.Coordinate] = gradient[warp.Coordinate] * slopes[warp.Coordinate] - rates[warp.Coordinate];
        return loss - Math.Log(jacobian);
    }

    public double[] ToPlain(double[] point)
    {
        double[] result = [.. point];
        foreach (SkewWarp warp in Warps)
            result[warp.Coordinate] = warp.At(point[warp.Coordinate]).Value;
        return result;
    }

    public double[] ToWarped(double[] point)
    {
        double[] result = [.. point];
        foreach (SkewWarp warp in Warps)
            result[warp.Coordinate] = warp.Inverse(point[warp.Coordinate]);
        return result;
    }
}
