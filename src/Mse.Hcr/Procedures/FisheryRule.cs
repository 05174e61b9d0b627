namespace Mse.Hcr;

/// <summary>A rule that is written for one fishery, with its estimator, its forecast and its fallback.</summary>
internal sealed class FisheryRule
{
    private readonly Policy policy;
    private readonly IEstimator? estimator;
    private readonly Situation situation;
    private readonly FishingPlan? plan;
    private readonly Forecast? forecast;

    public FisheryRule(Policy policy, IEstimator? estimator, Observations data, Background background)
    {
        this.policy = policy;
        this.estimator = estimator;
        Rule = policy.Rule.Create!();
        situation = new Situation(data) { Latest = background.Before, HasPrevious = background.Initial is not null };
        if (estimator is not IForecastingEstimator)
            return;
        plan = new FishingPlan(
            background.Start,
            policy.Every,
            policy.Rule.Control,
            policy.ClosedMonths,
            background.Season,
            background.EarlierCatch
        );
        forecast = new Forecast(data, plan, policy.Forecasts)
        {
            NeedsErrors = policy.Rule.UsesErrors || background.IsReal,
            AssumesStatusQuo = policy.Rule.AssumesStatusQuo,
        };
    }

    public IRule Rule { get; }

    /// <summary>The latest estimate. It is not usable if the fit failed.</summary>
    public Estimate? Estimate => situation.Estimate;

    public bool FitFailed { get; private set; }

    /// <summary>Fits the estimator to the released data, for the advice of a month.</summary>
    public void Assess(Month month, CancellationToken cancellation)
    {
        situation.Month = month;
        if (estimator is not null)
        {
            Estimate estimate = estimator is IForecastingEstimator carried
                ? carried.Assess(situation.Data, forecast!)
                : estimator.Assess(situation.Data);
            situation.Estimate = estimate;
            FitFailed = !estimate.IsUsable;
        }

        if (!FitFailed)
            (Rule as IBatchedRule)?.Submit(situation, cancellation);
    }

    public Advice Decide() => FitFailed ? FallBack() : Rule.Decide(situation);

    /// <summary>It may cost two forecasts, so it is NaN where no cut is to be judged.</summary>
    public AdviceRange Range(Advice advice)
    {
        bool isJudged = advice.Zone != Zone.Target || policy.Limits is { LimitsChange: true };
        return isJudged && advice.BindingLimit != BindingLimit.Fallback
            ? ((IGradedRule)Rule).Range(situation)
            : new AdviceRange(double.NaN, double.NaN);
    }

    public double CatchAtReference() =>
        policy.Rule.Control == Control.CatchPerYear && !FitFailed && situation.Estimate is { } estimate
            ? estimate.CatchAt(estimate.ReferenceFPerYear)
            : double.NaN;

    /// <summary>Takes the advice that was given, after the limits.</summary>
    public void Note(Advice given)
    {
        situation.Latest = given;
        situation.HasPrevious = true;
        plan?.Add(given.Value, FitFailed ? null : situation.Estimate?.Working);
    }

    private Advice FallBack() =>
        policy.Fallback?.After(situation.Previous)
        ?? throw new RunException(
            $"the estimate for {situation.Month} is not usable, and the procedure has no 'fallback'. Add one."
        );
}
