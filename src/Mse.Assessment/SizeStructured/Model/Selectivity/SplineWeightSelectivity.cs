namespace Mse.Assessment;

/// <summary>A natural cubic spline in the logit. Its parameters are the logits at the knots.</summary>
internal sealed class SplineWeightSelectivity(double[] weights, double[] knots) : WeightSelectivity(weights)
{
    public SplineBasis Basis { get; } = new(knots, weights);

    public override int Count => knots.Length;

    public override string Yaml =>
        $"{{type: spline, knots: [{string.Join(", ", knots.Select(knot => Invariant($"{knot:R}")))}]}}";

    public static SplineWeightSelectivity FromKnots(Node list, double[] weights)
    {
        double[] knots = list.Numbers(Interval.NonNegative);
        return knots.Length >= 2 && knots.Zip(knots.Skip(1)).All(pair => pair.First < pair.Second)
            ? new SplineWeightSelectivity(weights, knots)
            : throw list.Error("give at least two knots, in rising order.");
    }

    public override ParameterSpec[] ReadParameters(Node block)
    {
        // Above a logit of about 2 selectivity hardly changes, so the posterior has a wall on one side and a long tail on the
        // other.
        var logit = new ParameterSpec("selectivity_logits", Interval.Any)
        {
            Prior = new(Family.Normal, 0, 5),
            Centre = 1.5,
            Scale = 0.75,
        };
        string[] labels = [.. knots.Select((_, knot) => Invariant($"{knot + 1}"))];
        return logit.ReadVector(block.Optional("logits"), labels, knot => Math.Min(4 * (knots[knot] / StartingMidpoint - 1), 3));
    }

    public override double[] At(double[] parameters) => Basis.SelectivityAt(parameters);

    public override void Reverse(double[] parameters, double[] selectivity, ReadOnlySpan<double> slopes, double[] gradient)
    {
        for (int bin = 0; bin < Weights.Length; bin++)
        {
            double inLogit = slopes[bin] * selectivity[bin] * (1 - selectivity[bin]);
            for (int knot = 0; knot < gradient.Length; knot++)
                gradient[knot] += inLogit * Basis.Columns[knot][bin];
        }
    }
}
