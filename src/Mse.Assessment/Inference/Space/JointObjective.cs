namespace Mse.Assessment;

/// <summary>A negative log density over unbounded coordinates, for one thread. This is all that the algorithms know of a model.</summary>
internal interface IObjective
{
    int Dimension { get; }

    /// <summary>Overwrites the gradient. NaN or infinity rejects the point.</summary>
    double Evaluate(ReadOnlySpan<double> point, Span<double> gradient);
}

/// <summary>The likelihood with the priors. Parameters outside the space stay as they are in <paramref name="values"/>, which this writes to.</summary>
internal sealed class JointObjective(ParameterSpace space, ILikelihood likelihood, int componentCount, double[] values) : IObjective
{
    private readonly double[] byValue = new double[values.Length], components = new double[componentCount];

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
}
