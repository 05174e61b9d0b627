namespace Mse.Assessment;

/// <summary>Catch-survey analysis inside the loop, refitted from its last optimum.</summary>
internal sealed class CatchSurveyEstimator(CatchSurveyFeed feed) : IForecastingEstimator
{
    private Optimum? last;
    private double? lastReferenceF;

    [Registered("catch_survey")]
    public static EstimatorDefinition Read(Node block, EstimatorContext context)
    {
        var feed = new CatchSurveyFeed(block, context);
        return new EstimatorDefinition(() => new CatchSurveyEstimator(feed), feed.Basis, feed.SeriesRead);
    }

    public Estimate Assess(Observations data, Forecast forecast)
    {
        CatchSurveySettings settings = feed.Settings;

        // How a quota falls through the year is taken from the last fit, and at first from an F equal to M.
        double m = ParameterSet.StartOf(settings.M);
        double[]? catchPerF = new CatchSurveyBiology(m, 1, 1).PerRecruit(lastReferenceF ?? m, forecast.Season.Pattern).CatchPerF;
        if (feed.Read(data, month => forecast.CatchIn(month, catchPerF)) is not { } released)
            return Estimate.Failed;
        feed.Reference.Check(released.Data, m);
        if (!feed.Reference.IsReached(released.Data))
            return Estimate.Failed;

        var parameters = new ParameterSet();
        var slots = new CatchSurveyParameters(parameters, settings, released.Data, sampled: false, last);
        var likelihood = new CatchSurveyLikelihood(released.Data, slots, settings.CatchWeight);
        Optimum optimum = Optimiser.Fit(
            parameters,
            likelihood,
            1 + released.Data.Indices.Length,
            FitMethod.PosteriorMode,
            OptimiserSettings.ForRefits,
            last
        );
        if (!optimum.Converged)
            return Estimate.Failed;

        var outlook = new CatchSurveyOutlook(released, slots, feed.Reference, forecast.Season.Pattern, optimum);
        if (!Soundness.Holds(optimum, values => outlook.At(values), optimum.Values[slots.F.Range].Max()))
            return Estimate.Failed;
        double[] errors = outlook.StandardErrors(moved =>
        {
            double[] logs = [0, 0, Math.Log(moved.Reference.Ssb)];
            EstimateErrors.Logs(forecast.Of(moved), logs);
            return logs;
        });
        Estimate estimate = forecast.Of(outlook.At(optimum.Values));
        double[] usual = new double[2];
        double[] ifMoreRecruits = new double[2];
        EstimateErrors.Logs(estimate, usual);
        EstimateErrors.Logs(forecast.Of(outlook.WithMoreRecruits()), ifMoreRecruits);
        if (CatchSurveyScale.IsUndecided(likelihood.Stock.Run(optimum.Values), optimum.NotIdentified.Count > 0, errors[2]))
            return Estimate.Failed;
        last = optimum;
        lastReferenceF = estimate.ReferenceFPerYear;
        return estimate with
        {
            SsbRatioLogSd = double.Hypot(errors[0], ifMoreRecruits[0] - usual[0]),
            CatchLogSd = double.Hypot(errors[1], ifMoreRecruits[1] - usual[1]),
        };
    }
}
