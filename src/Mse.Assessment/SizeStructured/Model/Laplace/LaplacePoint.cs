namespace Mse.Assessment;

/// <summary>The Laplace term at one point, as <see cref="LaplaceMeasurement"/> finds it.</summary>
/// <param name="Values">Of all the parameters, with the recruitment effects at their mode.</param>
/// <param name="Coordinates">On the <see cref="LaplaceAxes"/>.</param>
/// <param name="Level">What the marginal objective exceeds the joint one by.</param>
/// <param name="Slopes">Of the level, along each axis.</param>
internal sealed record LaplacePoint(double[] Values, double[] Coordinates, double Level, double[] Slopes)
{
    /// <summary>Of the effects, with all else held.</summary>
    public double[][] EffectCovariance { get; init; } = [];
}
