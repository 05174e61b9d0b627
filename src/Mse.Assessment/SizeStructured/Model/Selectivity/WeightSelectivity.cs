namespace Mse.Assessment;

/// <summary>A form of selectivity by tail weight.</summary>
internal abstract class WeightSelectivity(double[] weights)
{
    /// <summary>Of its parameters.</summary>
    public abstract int Count { get; }

    /// <summary>The `selectivity` of an operating model that takes the parameters from its draws.</summary>
    public abstract string Yaml { get; }

    /// <summary>Each bin's mid-weight.</summary>
    protected double[] Weights => weights;

    /// <summary>The search starts from a logistic that rises at a fifth of the heaviest bin's weight.</summary>
    protected double StartingMidpoint => weights[^1] / 5;

    public static WeightSelectivity Read(Node block, double[] weights) =>
        block["type"].Choice("spline", "logistic", "exponential_logistic") switch
        {
            "spline" => SplineWeightSelectivity.FromKnots(block["knots"], weights),
            "logistic" => new LogisticWeightSelectivity(weights, domed: false),
            _ => new LogisticWeightSelectivity(weights, domed: true),
        };

    public abstract ParameterSpec[] ReadParameters(Node block);

    public abstract double[] At(double[] parameters);

    /// <summary>Carries slopes in each bin's selectivity back to the parameters.</summary>
    public abstract void Reverse(double[] parameters, double[] selectivity, ReadOnlySpan<double> slopes, double[] gradient);
}
