namespace Mse.Assessment;

/// <summary>Selectivity by tail weight: a spline in the logit through <see cref="Knots"/>, or a logistic if there are none.</summary>
internal sealed class WeightSelectivity(double[] weights, double[]? knots)
{
    private readonly SplineBasis? basis = knots is null ? null : new SplineBasis(knots, weights);

    public double[]? Knots => knots;

    public int Count => knots?.Length ?? 2;

    public double[] At(double[] parameters) =>
        basis?.SelectivityAt(parameters) ?? Array.ConvertAll(weights, weight => Selectivity.Logistic(weight, parameters[0], parameters[1]));

    /// <summary>Carries slopes in each bin's selectivity back to the parameters.</summary>
    public void Reverse(double[] parameters, double[] selectivity, ReadOnlySpan<double> slopes, double[] gradient)
    {
        for (int bin = 0; bin < weights.Length; bin++)
        {
            double inLogit = slopes[bin] * selectivity[bin] * (1 - selectivity[bin]);
            if (basis is null)
            {
                gradient[0] -= inLogit * parameters[1];
                gradient[1] += inLogit * (weights[bin] - parameters[0]);
            }
            else
            {
                for (int knot = 0; knot < gradient.Length; knot++) gradient[knot] += inLogit * basis.Columns[knot][bin];
            }
        }
    }
}
