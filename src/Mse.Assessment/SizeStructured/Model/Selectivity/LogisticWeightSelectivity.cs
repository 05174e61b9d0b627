namespace Mse.Assessment;

/// <summary>The logistic, whose parameters are its midpoint and slope, or the exponential logistic, which adds a dome.</summary>
internal sealed class LogisticWeightSelectivity(double[] weights, bool domed) : WeightSelectivity(weights)
{
    private const int Midpoint = 0;
    private const int Slope = 1;
    private const int Dome = 2;
    private const double MedianDome = 0.05;

    public override int Count => domed ? 3 : 2;

    public override string Yaml => domed ? "{type: exponential_logistic}" : "{type: logistic}";

    public override ParameterSpec[] ReadParameters(Node block)
    {
        ParameterSpec Declare(string key, Interval bounds, double median) =>
            new ParameterSpec($"selectivity_{key}", bounds) { Prior = new(Family.Lognormal, Math.Log(median), 1) }.Read(
                block.Optional(key)
            );
        ParameterSpec[] rising =
        [
            Declare("midpoint", Interval.Positive, StartingMidpoint),
            Declare("slope", Interval.Positive, 4 / StartingMidpoint),
        ];
        return domed ? [.. rising, Declare("dome", Selectivity.Domes, MedianDome)] : rising;
    }

    public override double[] At(double[] parameters) =>
        Array.ConvertAll(Weights, weight =>
            domed
                ? Selectivity.ExponentialLogistic(weight, parameters[Midpoint], parameters[Slope], parameters[Dome])
                : Selectivity.Logistic(weight, parameters[Midpoint], parameters[Slope])
        );

    // With x = slope (weight - midpoint), ln selectivity has the derivative 1 - logistic(x) - dome by x, and ln((1 - dome) /
    // dome) - x by the dome.
    public override void Reverse(double[] parameters, double[] selectivity, ReadOnlySpan<double> slopes, double[] gradient)
    {
        double dome = domed ? parameters[Dome] : 0;
        for (int bin = 0; bin < Weights.Length; bin++)
        {
            double excess = Weights[bin] - parameters[Midpoint];
            double x = parameters[Slope] * excess;
            double inLog = slopes[bin] * selectivity[bin];
            double inX = inLog * (Selectivity.InverseLogit(-x) - dome);
            gradient[Midpoint] -= inX * parameters[Slope];
            gradient[Slope] += inX * excess;
            if (domed)
                gradient[Dome] += inLog * (Math.Log((1 - dome) / dome) - x);
        }
    }
}
