namespace Mse.Inference;

/// <summary>
/// A negative log density over unbounded coordinates, for one thread. This is all that the algorithms know of a model.
/// </summary>
internal interface IObjective
{
    int Dimension { get; }

    /// <summary>Overwrites the gradient. NaN or infinity rejects the point.</summary>
    double Evaluate(ReadOnlySpan<double> point, Span<double> gradient);

    /// <summary>Null leaves it to differences of the gradient.</summary>
    double[][]? Hessian(ReadOnlySpan<double> point) => null;
}

/// <summary>One whose states are integrated out.</summary>
internal interface IIntegratedObjective : IObjective
{
    /// <summary>
    /// Extends the directions of the covariance to the states, which follow the parameters and also vary about their mode.
    /// The point must be the last evaluated.
    /// </summary>
    double[][] WithStates(double[][] directions, double[] point);
}

/// <summary>
/// The likelihood with the priors.
/// Parameters outside the space stay as they are in <paramref name="values"/>, which this writes to.
/// </summary>
internal sealed class JointObjective(ParameterSpace space, ILikelihood likelihood, int componentCount, double[] values)
    : IObjective
{
    private readonly double[] byValue = new double[values.Length];
    private readonly double[] components = new double[componentCount];

    public int Dimension => space.Dimension;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double loss = space.Enter(point, values);
        Array.Clear(byValue);
        Array.Clear(components);
        loss += likelihood.Evaluate(values, byValue, components);
        space.Chain(byValue, gradient);
        return loss;
    }

    public double[][]? Hessian(ReadOnlySpan<double> point)
    {
        if (likelihood is not ICurvedLikelihood curved)
            return null;
        Evaluate(point, new double[Dimension]);
        double[][] natural = Dense.Square(values.Length);
        double[][] hessian = Dense.Square(Dimension);
        curved.Hessian(values, natural);
        space.Chain(natural, hessian);

        // Each transform and prior bends only its own coordinate, so one difference of them all gives the rest of the diagonal.
        double[] moved = new double[Dimension];
        double[] gradient = new double[Dimension];
        double[] spare = new double[values.Length];
        foreach (double step in (ReadOnlySpan<double>)[1e-5, -1e-5])
        {
            for (int i = 0; i < Dimension; i++)
                moved[i] = point[i] + step;
            space.Enter(moved, spare);
            space.Chain(byValue, gradient);
            for (int i = 0; i < Dimension; i++)
                hessian[i][i] += gradient[i] / (2 * step);
        }

        return hessian;
    }
}
