namespace Mse.Assessment;

/// <summary>
/// The state-space model inside the loop. Each refit goes on from the last, and the first from a fit that all share.
/// </summary>
internal sealed class AgeEstimator(AgeFeed feed, Lazy<AgeRefit?> firstFit) : IForecastingEstimator
{
    // Under this typical F the catches leave no mark, and the fit has run off to an endless stock.
    private const double LeastF = 1e-3;

    /// <summary>The latest fit that stood.</summary>
    public AgeRefit? Last { get; private set; }

    [Registered("age_structured")]
    public static EstimatorDefinition Read(Node block, EstimatorContext context)
    {
        AgeFeed feed = AgeFeedReader.Read(block, context);
        var firstFit = new Lazy<AgeRefit?>(() =>
            feed.Form.Years.Length > 0 ? AgeRefit.Of(feed.Form, feed.Adjust, feed.Method, null) : null
        );
        var usual = StatusBasis.Spr(AgeOutlook.SpawningRatio);
        StatusBasis basis =
            feed.Settings.Reference is var (_, ssb) ? StatusBasis.Stated(ssb)
            : context.HasMeanRecruits ? usual
            : new StatusBasis($"{usual.Name} at mean recruits");
        return new EstimatorDefinition(() => new AgeEstimator(feed, firstFit), basis, feed.SeriesRead)
        {
            CatchSeries = feed.Sources[0]!.Name,
            OwnLastYears = feed.OwnLastYears(),
            Mismatches = [.. feed.Mismatches()],
        };
    }

    public Estimate Assess(Observations data, Forecast forecast)
    {
        if (
            feed.Read(data) is not { } released
            || AgeRefit.Of(released, feed.Adjust, feed.Method, Last ?? firstFit.Value) is not { } refit
        )
            return Estimate.Failed;
        double[] values = refit.Fit.Values;
        double[] yearlyF =
        [
            .. Enumerable.Range(0, released.FishedYears).Select(year => refit.StockAt(values).In(year).MeanF(released.MeanFAges)),
        ];
        AssessedStock assessed = Assessed(refit, values);
        bool isSound = refit.Fit.Optimum is { } searched
            ? Soundness.Holds(searched, moved => Assessed(refit, moved), yearlyF.Max())
            : Soundness.IsInRange(assessed, yearlyF.Max());
        if (!isSound || Statistics.Median(yearlyF) < LeastF)
            return Estimate.Failed;
        Last = refit;
        Estimate estimate = forecast.Of(assessed);
        return forecast.NeedsErrors ? WithErrors(estimate, refit, forecast) : estimate;
    }

    // The fit's error, that of the recruits which no survey has seen, and that of a reference level from a few years' recruits.
    private Estimate WithErrors(Estimate estimate, AgeRefit refit, Forecast forecast)
    {
        AgeData data = refit.Data;
        AgeParameters slots = refit.Slots;
        double[] values = refit.Fit.Values;
        int[] recruits =
        [
            .. Enumerable
                .Range(0, data.Years.Length)
                .Skip(feed.Settings.FirstRecruitYear(data))
                .Select(year => slots.LogNumbers(year, 0)),
        ];
        int firstRecent = slots.LogNumbers(
            Math.Clamp(data.Years.Length - feed.Settings.SelectivityYears, 0, data.FishedYears - 1),
            0
        );
        double[] errors = refit.Fit.StandardErrors(
            2,
            (moved, logs) => EstimateErrors.Logs(forecast.Of(Assessed(refit, moved)), logs),
            recruits.Union(Enumerable.Range(firstRecent, values.Length - firstRecent))
        );
        double recruitSd =
            recruits.Length < 2
                ? 0
                : MathNet.Numerics.Statistics.Statistics.StandardDeviation(recruits.Select(place => values[place]));
        double levelSd = feed.Settings.Reference is null ? Math.Sqrt(double.ExpM1(recruitSd * recruitSd) / recruits.Length) : 0;
        double[] usual = new double[2];
        double[] ifMoreRecruits = new double[2];
        EstimateErrors.Logs(estimate, usual);
        EstimateErrors.Logs(forecast.Of(Assessed(refit, values, Math.Exp(recruitSd))), ifMoreRecruits);
        return estimate with
        {
            SsbRatioLogSd = double.Hypot(double.Hypot(errors[0], levelSd), ifMoreRecruits[0] - usual[0]),
            CatchLogSd = double.Hypot(errors[1], ifMoreRecruits[1] - usual[1]),
        };
    }

    // Its own status is that of the last spawning that needs no F from after the catches.
    private AssessedStock Assessed(AgeRefit refit, ReadOnlySpan<double> values, double unseenRecruits = 1)
    {
        AgeData data = refit.Data;
        var outlook = new AgeOutlook(data, feed.Settings, feed.Biology, refit.StockAt(values))
        {
            UnseenRecruits = unseenRecruits,
        };
        (double f, double ssb) = feed.Settings.Reference ?? outlook.SprLevels();
        var stock = new ExpectedFittedStock(outlook);
        int spawningMonth = feed.Biology.SpawningMonth;
        DatedStatus status =
            spawningMonth == 0 && data.LastYear >= outlook.Year
                ? new DatedStatus(stock.Month, stock.Ssb / ssb)
                : new DatedStatus(new Month(outlook.Year - 1, spawningMonth + 1), outlook.LastSsb / ssb);
        return new AssessedStock(
            status,
            stock,
            new ReferenceYear(f / 12, ssb, CatchPerF: outlook.CatchPerF(f)),
            outlook.LastF / 12
        );
    }
}
