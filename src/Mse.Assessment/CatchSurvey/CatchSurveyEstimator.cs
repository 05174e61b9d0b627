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

        var outlook = new Outlook(released, slots, feed.Reference, likelihood.Stock, forecast.Season.Pattern, optimum.Values);
        if (!Soundness.Holds(optimum, values => outlook.At(values), optimum.Values[slots.F.Range].Max()))
            return Estimate.Failed;
        double[] errors = optimum.StandardErrors(3, (values, logs) =>
        {
            AssessedStock moved = outlook.At(values);
            logs[2] = Math.Log(moved.Reference.Ssb);
            EstimateErrors.Logs(forecast.Of(moved), logs);
        });
        Estimate estimate = forecast.Of(outlook.At(optimum.Values));
        double[] usual = new double[2];
        double[] ifMoreRecruits = new double[2];
        EstimateErrors.Logs(estimate, usual);
        EstimateErrors.Logs(forecast.Of(outlook.At(optimum.Values, recruitSds: 1)), ifMoreRecruits);
        if (CatchSurveyScale.IsUndecided(likelihood.Stock, optimum.NotIdentified.Count > 0, errors[2]))
            return Estimate.Failed;
        last = optimum;
        lastReferenceF = estimate.ReferenceFPerYear;
        return estimate with
        {
            SsbRatioLogSd = double.Hypot(errors[0], ifMoreRecruits[0] - usual[0]),
            CatchLogSd = double.Hypot(errors[1], ifMoreRecruits[1] - usual[1]),
        };
    }

    // The fitted stock where its data end. Recruits that no survey has seen yet are the geometric mean of the fitted ones.
    private sealed class Outlook(
        ReleasedYears released,
        CatchSurveyParameters slots,
        CatchSurveyReference reference,
        CatchSurveyDynamics stock,
        double[] pattern,
        double[] optimum
    )
    {
        private readonly double recruitSd = MathNet.Numerics.Statistics.Statistics.StandardDeviation(
            optimum[slots.Recruits.Range].Select(recruits => Math.Log(recruits))
        );

        /// <summary>With unseen recruits some standard deviations above their mean.</summary>
        public AssessedStock At(ReadOnlySpan<double> values, double recruitSds = 0)
        {
            CatchSurveyData data = released.Data;
            stock.Run(values);
            double m = values[slots.M];
            double recruits = Math.Exp(stock.Recruits.Average(fitted => Math.Log(fitted)) + recruitSds * recruitSd);
            double ssb = stock.Numbers(data.Years - 1) * released.Weights[^1];
            var january = new Month(data.LastYear, 1);
            var later = new CatchSurveyBiology(
                m * released.LatestMMultiplier,
                CatchSurveyReference.RecentWeight(released.Weights),
                released.CatchWeight
            );
            var expected = new ExpectedCatchSurveyStock(later, _ => recruits, [ssb])
            {
                Month = january + (int)Math.Round(12 * data.LastDuration),
                Numbers = stock.PostRecruits[data.Years],
                Ssb = ssb,
                CurrentM = m * data.MMultipliers[^1],
            };
            if (data.LastDuration == 1)
                expected.StartYear();

            (double level, double f) = reference.Levels(data, stock, m, released.Weights);
            double[]? catchPerF = (later with { MPerYear = m }).PerRecruit(f, pattern).CatchPerF;
            double recentF = stock.F[data.LastDuration == 1 ? ^1 : ^2] / 12;
            return new AssessedStock(
                new DatedStatus(january, ssb / level),
                expected,
                new ReferenceYear(f / 12, level, CatchPerF: catchPerF),
                recentF
            );
        }
    }
}
