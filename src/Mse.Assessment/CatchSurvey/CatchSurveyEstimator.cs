namespace Mse.Assessment;

/// <summary>Catch-survey analysis inside the loop, refitted from its last optimum.</summary>
internal sealed class CatchSurveyEstimator(CatchSurveyFeed feed) : IEstimator
{
    private Optimum? last;

    [Registered("catch_survey")]
    public static Func<IEstimator> Read(Node block, IReadOnlyList<string> seriesNames)
    {
        var feed = new CatchSurveyFeed(block, seriesNames);
        return () => new CatchSurveyEstimator(feed);
    }

    public Estimate Assess(Observations data)
    {
        CatchSurveySettings settings = feed.Settings;
        if (feed.Read(data) is not { } released) return Estimate.Failed;
        settings.Reference.Check(released.Data, ParameterSet.StartOf(settings.M));
        if (!settings.Reference.IsReached(released.Data)) return Estimate.Failed;

        var parameters = new ParameterSet();
        var slots = new CatchSurveyParameters(parameters, settings, released.Data, sampled: false, last);
        var likelihood = new CatchSurveyLikelihood(released.Data, slots, settings.CatchWeight);
        Optimum optimum = Optimiser.Fit(parameters, likelihood, 1 + released.Data.Indices.Length, FitMethod.PosteriorMode, OptimiserSettings.InLoop, last);
        if (!optimum.Converged) return Estimate.Failed;

        var outlook = new Outlook(released, slots, settings.Reference, likelihood.Stock, optimum.Values);
        double[] errors = optimum.StandardErrors(3, (values, logs) =>
        {
            (Estimate moved, double level) = outlook.At(values);
            (logs[0], logs[1], logs[2]) = (Math.Log(moved.SsbRatio), LogCatch(moved), Math.Log(level));
        });
        Estimate estimate = outlook.At(optimum.Values).Estimate, ifMoreRecruits = outlook.At(optimum.Values, recruitSds: 1).Estimate;
        if (CatchSurveyScale.IsUndecided(likelihood.Stock, optimum.NotIdentified.Count > 0, errors[2])) return Estimate.Failed;
        last = optimum;
        return estimate with
        {
            SsbRatioLogSd = double.Hypot(errors[0], Math.Log(ifMoreRecruits.SsbRatio / estimate.SsbRatio)),
            CatchLogSd = double.Hypot(errors[1], LogCatch(ifMoreRecruits) - LogCatch(estimate)),
        };
    }

    private static double LogCatch(Estimate estimate) =>
        Math.Log(estimate.ReferenceFPerYear > 0 ? estimate.CatchAt(estimate.ReferenceFPerYear) : estimate.Biomass);

    // Carries a fitted stock to the end of the data. Recruits that no survey has seen yet are the geometric mean of the fitted ones.
    private sealed class Outlook(
        ReleasedYears released, CatchSurveyParameters slots, CatchSurveyReference reference, CatchSurveyTrajectory stock, double[] optimum)
    {
        // An unfitted catch never takes quite all of the stock.
        private const double LeastSurvival = 0.01;

        private readonly double[] evenWeights = [.. Enumerable.Repeat(1.0, released.Data.Years)];
        private readonly double recruitSd =
            MathNet.Numerics.Statistics.Statistics.StandardDeviation(optimum[slots.Recruits.Range].Select(recruits => Math.Log(recruits)));

        /// <summary>The estimate and the reference stock, with unseen recruits some standard deviations above their mean.</summary>
        public (Estimate Estimate, double Level) At(ReadOnlySpan<double> values, double recruitSds = 0)
        {
            CatchSurveyData data = released.Data;
            stock.Run(values);
            double m = values[slots.M], january = stock.Numbers(data.Years - 1), now = stock.PostRecruits[data.Years];
            double recruits = data.Years < released.Catch.Length ? Math.Exp(stock.Recruits.Average(fitted => Math.Log(fitted)) + recruitSds * recruitSd) : 0;
            for (int year = data.Years; year < released.Catch.Length; year++)
            {
                // Pope's approximation: the catch is taken half way.
                double duration = Math.Min(12, released.End - new Month(data.FirstYear + year, 1)) / 12.0;
                double half = Math.Exp(-m * released.MMultipliers[year] * duration / 2);
                january = now + recruits;
                now = Math.Max(january * half - released.Catch[year], LeastSurvival * january * half) * half;
            }

            (double level, double f) = reference.Levels(data, stock, m, evenWeights);
            return (new Estimate(january / level, now * released.MeanWeight, f) { MPerYear = m * released.MMultipliers[^1] }, level);
        }
    }
}
