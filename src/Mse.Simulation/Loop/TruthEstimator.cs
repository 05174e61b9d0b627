using Mse.Hcr;

namespace Mse.Simulation;

/// <summary>
/// `perfect` is the truth. `shortcut` takes the stock, its status and its yield to be bias x exp(sd z - sd²/2) times the truth.
/// </summary>
internal sealed class TruthEstimator(Truth truth, double sd, double autocorrelation, double bias) : IForecastingEstimator
{
    public static IReadOnlyList<string> Types { get; } = ["perfect", "shortcut"];

    public static EstimatorSource Read(Node block, string type, RuleContext context)
    {
        if (type == "perfect")
            return truth => new TruthEstimator(truth!, 0, 0, 1);
        double sd = block["sd"].Number(new Interval(0, 3));
        double bias = context.Unlisted(block, "bias", Interval.Positive, 1);
        double autocorrelation = context.Unlisted(block, "autocorrelation", Interval.Correlation, 0);
        return truth => new TruthEstimator(truth!, sd, autocorrelation, bias);
    }

    public Estimate Assess(Observations data, Forecast forecast)
    {
        double error = sd > 0 ? sd * truth.Noise(autocorrelation) : 0;
        AssessedStock assessed = truth.Assess() with { Scale = bias * Math.Exp(error - sd * sd / 2) };
        return forecast.Of(assessed) with { SsbRatioLogSd = sd, CatchLogSd = sd };
    }
}
