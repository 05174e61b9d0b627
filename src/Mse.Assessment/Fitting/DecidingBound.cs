using MathNet.Numerics.Statistics;

namespace Mse.Assessment;

/// <summary>
/// Finds a fit that runs off towards an endless stock and is stopped by a bound. Its errors then take the bound for knowledge.
/// The signs are that the catches leave little mark, and that F follows the bounded parameter.
/// </summary>
internal static class DecidingBound
{
    // The median F under which catches say little of a stock's size.
    private const double LightF = 0.1;

    // A step in from a bound, and the least part of it, on the log scale, by which F must follow.
    private const double Factor = 2;
    private const double LeastFollowing = 0.5;

    // Draws press on a bound if this share lies within that step of it.
    private const double Tail = 0.025;
    private const double LeastCorrelation = 0.7;

    /// <summary>
    /// Whether to look. Draws that a default bound stops lie at the very edge of what a stock can be, so that chance decides if
    /// <see cref="Soundness"/> objects to them. The bound is named either way.
    /// </summary>
    public static bool Applies(FitResult fit) =>
        fit.Method switch
        {
            FitMethod.Evaluate => false,
            FitMethod.Nuts => !fit.Problems.Except(Soundness.Problems(fit.Model, fit.Estimates, null)).Any(),
            _ => fit.Converged,
        };

    public static IEnumerable<string> Problems(FitResult fit)
    {
        QuantitySummary[] fished = [.. fit.Vector("f").Where(row => row.Estimate > 0).OrderBy(row => row.Estimate)];
        if (fished.Length == 0 || fished[fished.Length / 2] is not { Estimate: < LightF } typical)
            yield break;
        ParameterSet parameters = fit.Model.Parameters;
        Func<int, bool> decides = fit.Optimum is { } optimum
            ? place => Decides(fit, optimum, place, typical)
            : place => DecidesDraws(fit, place, typical);
        if (parameters.FreePlaces().Where(decides).Select(place => parameters[place].Name).FirstOrDefault() is not { } name)
            yield break;
        yield return $"The fit runs off to a bound of {name}, so that bound decides the "
            + "size of the stock: the catches leave too little mark to tell it. "
            + "Only outside knowledge can, such as a prior on a survey's catchability."
            + (fit.Converged ? $" {fit.Model.Outline.Remedy}" : "");
    }

    private static bool Decides(FitResult fit, Optimum optimum, int place, QuantitySummary f)
    {
        AssessmentModel model = fit.Model;
        ParameterSpec spec = model.Parameters[place];
        if (!fit.OnBound.Contains(spec.Name))
            return false;
        double value = fit.Values[place];
        double inside = Inside(spec, isUpper: spec.Upper - value < value - spec.Lower);
        if (inside <= spec.Lower || inside >= spec.Upper)
            return false;
        Optimum held = Optimiser.Fit(
            model.Parameters.Holding(place, inside),
            model.NewLikelihood(),
            model.Components.Count,
            fit.Method,
            OptimiserSettings.ForRefits,
            optimum
        );
        var table = new QuantityTable(model, held.Values);
        double moved = table.Compute(held.Values)[Array.FindIndex(table.Quantities, quantity => quantity.Name == f.Name)];
        return held.Converged && Math.Log(moved / f.Estimate) > LeastFollowing * Math.Log(Factor);
    }

    // A bound that the user gave a sampler is a prior, and stands.
    private static bool DecidesDraws(FitResult fit, int place, QuantitySummary f)
    {
        ParameterSpec spec = fit.Model.Parameters[place];
        if (spec is not { Origin: null, Prior: null or { Family: Family.Uniform or Family.LogUniform } })
            return false;
        double[] drawn = [.. fit.ValueDraws.Select(values => values[place])];
        bool isHigh = StockStatus.Share(drawn, value => value > Inside(spec, isUpper: true)) > Tail;
        bool isLow = StockStatus.Share(drawn, value => value < Inside(spec, isUpper: false)) > Tail;
        if (!isHigh && !isLow)
            return false;
        double correlation = Correlation.Spearman(drawn, fit.Draws.Doubles(f.Name));
        return (isHigh && correlation < -LeastCorrelation) || (isLow && correlation > LeastCorrelation);
    }

    private static double Inside(ParameterSpec spec, bool isUpper)
    {
        double bound = isUpper ? spec.Upper : spec.Lower;
        double factor = isUpper ? 1 / Factor : Factor;
        bool isLog = spec.Lower < 0 || spec.Name.StartsWith("log_", StringComparison.Ordinal);
        return isLog ? bound + Math.Log(factor) : bound * factor;
    }
}
