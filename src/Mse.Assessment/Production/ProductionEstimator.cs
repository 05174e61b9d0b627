namespace Mse.Assessment;

/// <summary>
/// The production model inside the loop, refitted from its last optimum.
/// With process error the states are integrated out by Laplace's method.
/// </summary>
internal sealed class ProductionEstimator(ProductionSetup setup, ProductionFeed feed, FitMethod method) : IForecastingEstimator
{
    private Optimum? last;

    [Registered("production")]
    public static EstimatorDefinition Read(Node block, EstimatorContext context)
    {
        ProductionSetup setup = ProductionSetup.Read(block);
        FitMethod method =
            block.Optional("method")?.Choice("posterior_mode", "maximum_likelihood") == "maximum_likelihood"
                ? FitMethod.MaximumLikelihood
                : FitMethod.PosteriorMode;
        var feed = new ProductionFeed(block, setup, context.SeriesNames);
        return new EstimatorDefinition(() => new ProductionEstimator(setup, feed, method), StatusBasis.Msy, feed.SeriesRead)
        {
            ReadsCatchRate = feed.ReadsCatchRate,
        };
    }

    public Estimate Assess(Observations data, Forecast forecast)
    {
        if (feed.Read(data, forecast) is not { } all)
            return Estimate.Failed;
        return Assess(all.Between(all.LastYear - setup.Window + 1, all.LastYear), feed.LatestPredators(data), forecast);
    }

    // A reported error of 0 will do where the index has another error, as in an assessment file.
    private void RequireReportedErrors(ProductionData data)
    {
        foreach (IndexSetup index in setup.Indices)
        {
            if (data.Indices[index.Index] is not { LogSd: { } logSd, Values: var values })
                continue;
            bool onlyError = index.Error.IsZero && index.FixedSd == 0;
            for (int year = 0; year < values.Length; year++)
            {
                if (
                    values[year] > 0
                    && index.Covers(data.FirstYear + year)
                    && (double.IsNaN(logSd[year]) || (onlyError && logSd[year] == 0))
                )
                    throw ReportedError.Missing(
                        index.Block["se"],
                        index.Index,
                        Invariant($"{data.FirstYear + year}"),
                        "replace 'se' with an 'sd' here"
                    );
            }
        }
    }

    private Estimate Assess(ProductionData data, double predators, Forecast forecast)
    {
        RequireReportedErrors(data);
        if (data.Catch.Max() == 0)
            return Estimate.Failed;
        var parameters = new ParameterSet();
        var layout = new ProductionParameters(setup, data, parameters);
        int unknowns = parameters
            .FreePlaces(spec =>
                spec.Role == ParameterRole.Ordinary && (spec.Prior is null || method == FitMethod.MaximumLikelihood)
            )
            .Length;
        if (layout.Series.Sum(series => series.Count) <= unknowns)
            return Estimate.Failed;

        var likelihood = new ProductionLikelihood(layout);
        Optimum optimum = Optimiser.Fit(
            parameters,
            likelihood,
            layout.Components.Length,
            method,
            OptimiserSettings.ForRefits,
            last
        );
        bool fitted = optimum.Converged && likelihood.IsPossible(optimum.Values);
        ProductionDynamics path = likelihood.Path;
        var cycle = new ProductionCycle(forecast.Season.Pattern);
        fitted =
            fitted
            && !ProductionLimits.Faults(path.Run(optimum.Values)).Any()
            && Soundness.Holds(
                optimum,
                values => Assessed(layout, path.Run(values), values, cycle, predators),
                path.Years[..^1].Max(year => year.Catch / year.Biomass)
            );
        last = fitted ? optimum : null;
        if (!fitted)
            return Estimate.Failed;
        Estimate At(ReadOnlySpan<double> values) => forecast.Of(Assessed(layout, path.Run(values), values, cycle, predators));
        double[] errors = optimum.StandardErrors(2, (values, logs) => EstimateErrors.Logs(At(values), logs));
        Estimate estimate = At(optimum.Values);

        // Each December that the forecast passes brings a process error that the fit has not seen.
        double unseen = Math.Sqrt(path.ProcessVariance * (estimate.Month!.Value.Year - (data.LastYear + 1)));
        return estimate with { SsbRatioLogSd = double.Hypot(errors[0], unseen), CatchLogSd = double.Hypot(errors[1], unseen) };
    }

    private static AssessedStock Assessed(
        ProductionParameters layout,
        ProductionDynamics path,
        ReadOnlySpan<double> values,
        ProductionCycle cycle,
        double predators
    )
    {
        var curve = new ProductionCurve(path.R, path.K, path.Shape);
        double bMsy = path.BMsy;
        double maxConsumption = predators > 0 ? values[layout.MaxConsumption] : 0;
        double halfSaturation = predators > 0 ? values[layout.HalfSaturation] : 1;
        double Gain(double biomass) =>
            curve.Surplus(biomass) - ProductionCurve.Predation(predators, maxConsumption, halfSaturation, biomass / bMsy);
        var january = new Month(layout.Data.LastYear + 1, 1);
        double start = path.Years[^1].Biomass;
        double f = cycle.FAt(curve.FMsy);
        return new AssessedStock(
            new DatedStatus(january, path.FinalStatus),
            new ExpectedProductionStock(Gain, cycle, bMsy, january, start, start),
            cycle.At(curve, f).AsReference(f),
            RecentF: path.Years[^2].Catch / path.Years[^2].Biomass / 12
        );
    }
}
