using Mse.Operating;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>A view of the true stock at the start of the coming month. Before the run starts, that is the starting stock.</summary>
internal sealed class Truth(Replicate replicate, IStocks stocks, int lane, Month start)
{
    /// <summary>The coming month, counted from the start.</summary>
    public int ComingMonth { get; set; }

    public double Noise(string stream) => replicate.Future.Draw.Stream(stream).Normal(start.Serial + ComingMonth);

    public Estimate Estimate()
    {
        // Rates are those of the month just gone: even a perfect assessment cannot know next month's events.
        int month = Math.Max(0, ComingMonth - 1);
        ReferenceLevels reference = replicate.Reference[month];
        return stocks.Assess(lane, month, reference.F) with { SsbRatio = stocks.States[lane].Ssb / reference.Ssb, ReferenceFPerYear = 12 * reference.F };
    }
}

/// <summary>
/// `perfect` is the truth. `shortcut` multiplies status and biomass by bias x exp(e - sd²/2), where e is AR(1) from one assessment to the next.
/// </summary>
internal sealed class TruthEstimator(Truth truth, double sd, double autocorrelation, double bias) : IEstimator
{
    private double? error;

    public static IReadOnlyList<string> Types { get; } = ["perfect", "shortcut"];

    public static EstimatorSource Read(Node block, string type)
    {
        if (type == "perfect") return truth => new TruthEstimator(truth!, 0, 0, 1);
        double sd = block["sd"].Number(new Interval(0, 3)), bias = block.Optional("bias")?.Number(Interval.Positive) ?? 1;
        double autocorrelation = block.Optional("autocorrelation")?.Number(Interval.Correlation) ?? 0;
        return truth => new TruthEstimator(truth!, sd, autocorrelation, bias);
    }

    public Estimate Assess(Observations data)
    {
        double shock = sd > 0 ? sd * truth.Noise("shortcut") : 0;
        error = error is { } last ? autocorrelation * last + Math.Sqrt(1 - autocorrelation * autocorrelation) * shock : shock;
        double factor = bias * Math.Exp(error.Value - sd * sd / 2);
        Estimate exact = truth.Estimate();
        return exact with { SsbRatio = factor * exact.SsbRatio, Biomass = factor * exact.Biomass, SsbRatioLogSd = sd, CatchLogSd = sd };
    }
}
