namespace Mse.Assessment;

/// <summary>
/// What integrating out the recruitment deviations adds to the objective by Laplace's method.
/// A joint mode without it favours growth that lets recruits chase noise.
/// It is too dear to find at every step, so this is its expansion about a point:
/// level + slopes . d + d' curvature d / 2, where d is the change in each axis.
/// </summary>
/// <param name="axes">Its coordinates.</param>
/// <param name="centre">The point.</param>
/// <param name="curvature">By pairs of axes.</param>
/// <param name="deepestFall">Once it has fallen by this much it levels off, so that a search cannot run down it for ever.</param>
internal sealed class LaplaceTerm(LaplaceAxes axes, LaplacePoint centre, double[][] curvature, double deepestFall)
{
    // The further fall over which it levels off.
    private const double Easing = 5;

    public LaplacePoint Centre => centre;

    /// <summary>Whether the search came to rest over a standard error from the mode that this term gives.</summary>
    public bool IsRough { get; set; }

    /// <summary>Returns the term at some values, and adds its slopes to the gradient.</summary>
    public double Add(ReadOnlySpan<double> values, Span<double> gradient)
    {
        Span<double> away = stackalloc double[axes.Count];
        Span<double> slopes = stackalloc double[axes.Count];
        Away(values, away);
        double change = 0;
        for (int i = 0; i < away.Length; i++)
        {
            double bend = Dense.Dot(away, curvature[i]);
            change += (centre.Slopes[i] + bend / 2) * away[i];
            slopes[i] = centre.Slopes[i] + bend;
        }

        double eased = Math.Tanh(Math.Min(change + deepestFall, 0) / Easing);
        for (int i = 0; i < away.Length; i++)
            gradient[axes.Places[i]] += slopes[i] * (1 - eased * eased) / axes.Stretch(i, values);
        return centre.Level + Math.Max(change, -deepestFall) + Easing * eased + axes.AddPriorJacobian(values, gradient);
    }

    /// <summary>Whether an optimum is within two standard errors of the centre on every axis.</summary>
    public bool IsNear(Optimum optimum)
    {
        double[] away = new double[axes.Count];
        Away(optimum.Values, away);
        double[] errors = optimum.StandardErrors(axes.Count, Away);

        // A parameter on a bound or not identified has no error.
        return away.Zip(errors, (distance, error) => error == 0 || Math.Abs(distance) < 2 * error).All(near => near);
    }

    private void Away(ReadOnlySpan<double> values, Span<double> away)
    {
        for (int i = 0; i < away.Length; i++)
            away[i] = axes.Coordinate(i, values) - centre.Coordinates[i];
    }
}
