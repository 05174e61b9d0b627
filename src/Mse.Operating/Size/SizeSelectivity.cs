namespace Mse.Operating;

/// <summary>Reads the size model's `selectivity:` block. Sizes are tail weights in grams.</summary>
internal static class SizeSelectivity
{
    public static Func<Draw, double[]> Read(Node block, double[] weights, ParameterTable table)
    {
        Parameter Declare(string key, Interval? range = null) =>
            block.Optional(key) is null && table.Has($"selectivity_{key}")
                ? table.Declare($"selectivity_{key}", range ?? Interval.Positive)
                : table.Declare($"selectivity_{key}", range ?? Interval.Positive, block[key], null);
        string type = block["type"].Choice("spline", "logistic", "double_logistic", "exponential_logistic");
        if (type == "spline")
            return ReadSpline(block, weights, table);
        Parameter midpoint = Declare("midpoint");
        Parameter slope = Declare("slope");
        if (type == "logistic")
            return draw => Array.ConvertAll(weights, weight => Selectivity.Logistic(weight, draw[midpoint], draw[slope]));
        if (type == "exponential_logistic")
        {
            Parameter dome = Declare("dome", Selectivity.Domes);
            return draw =>
                Array.ConvertAll(weights, weight =>
                    Selectivity.ExponentialLogistic(weight, draw[midpoint], draw[slope], draw[dome])
                );
        }

        Parameter fallingMidpoint = Declare("falling_midpoint");
        Parameter fallingSlope = Declare("falling_slope");
        return draw =>
            Array.ConvertAll(weights, weight =>
                Selectivity.DoubleLogistic(weight, draw[midpoint], draw[slope], draw[fallingMidpoint], draw[fallingSlope])
            );
    }

    private static Func<Draw, double[]> ReadSpline(Node block, double[] weights, ParameterTable table)
    {
        double[] knots = block["knots"].Numbers(Interval.NonNegative);
        if (knots.Length < 2 || !knots.Zip(knots.Skip(1)).All(pair => pair.First < pair.Second))
            throw block["knots"].Error("give at least two knots, in rising order.");
        Parameter[] logits = table.DeclareVector("selectivity_logits", knots.Length, Interval.Any, block.Optional("logits"))
            ?? throw block.Error(
                "'logits' is missing. Give one for each knot, or columns selectivity_logits[1] and on in the draws."
            );
        var basis = new SplineBasis(knots, weights);
        return draw => basis.SelectivityAt(draw[logits]);
    }
}
