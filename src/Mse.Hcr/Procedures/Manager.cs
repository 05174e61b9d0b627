using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mse.Hcr;

/// <summary>
/// A procedure at work on one fishery, simulated or real.
/// Decisions wait here until their month comes, so no rule can shorten its lag.
/// Months count from 0 at the start; the first decision is made after month -lag.
/// </summary>
internal sealed class Manager
{
    private readonly Policy policy;
    private readonly IEstimator? estimator;
    private readonly IBatchedRule? batched;
    private readonly Situation situation;
    private readonly Month start;
    private readonly CutJudge judge;
    private readonly FishingPlan? plan;
    private readonly Forecast? forecast;
    private readonly QuotaCarry? carry;
    private readonly Advice[] waiting;
    private Advice inForce;
    private int nextDecision;
    private int nextChange;
    private int decided;
    private int applied;
    private bool failed;

    public Manager(Policy policy, IEstimator? estimator, Observations data, Background background)
    {
        this.policy = policy;
        this.estimator = estimator;
        start = background.Start;
        Rule = policy.Rule.Create();
        batched = Rule as IBatchedRule;
        judge = new CutJudge(Rule as IGradedRule, policy, background.Initial);
        var before = new Advice(background.Initial ?? 0, Zone.Target)
        {
            ScoredZone = background.Initial == 0 ? Zone.Limit : Zone.Target,
        };
        situation = new Situation(data) { Latest = before, HasPrevious = background.Initial is not null };
        Budget = policy.Rule.BudgetPerMonth is { } perMonth ? new QuarterlyBudget(perMonth) : null;
        if (estimator is IForecastingEstimator)
        {
            int closedMonths = policy.Limits?.ClosedMonths ?? 0;
            plan = new FishingPlan(
                start,
                policy.Every,
                policy.Rule.Control,
                closedMonths,
                background.Season,
                background.EarlierCatch
            );
            forecast = new Forecast(data, plan, policy.Forecasts)
            {
                NeedsErrors = policy.Rule.UsesErrors || background.IsReal,
                AssumesStatusQuo = policy.Rule.AssumesStatusQuo,
            };
        }

        if (!background.IsReal && policy.Limits is { MovesQuota: true } limits)
            carry = new QuotaCarry(limits.Banking, limits.Borrowing);

        // A ring, whose length is a power of two.
        waiting = new Advice[BitOperations.RoundUpToPowerOf2((uint)policy.Lag + 1)];
        nextDecision = -policy.Lag;
    }

    public IRule Rule { get; }

    public QuarterlyBudget? Budget { get; }

    /// <summary>The latest decision, which may not be in force yet.</summary>
    public Advice Latest => situation.Latest;

    /// <summary>The rule's own value in that decision.</summary>
    public double BeforeLimits { get; private set; }

    /// <summary>The latest estimate. It is not usable if the fit failed.</summary>
    public Estimate? Estimate => situation.Estimate;

    public bool FitFailed => failed;

    /// <summary>The month after which the next decision is made.</summary>
    public int NextDecision => nextDecision;

    public bool DecidesAfter(int month) => month == nextDecision;

    /// <summary>The first half of a decision: fit the estimator to the released data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assess(CancellationToken cancellation)
    {
        situation.Month = start + (nextDecision + policy.Lag);
        if (estimator is not null)
            Refit(estimator);
        if (!failed)
            batched?.Submit(situation, cancellation);
    }

    /// <summary>The second half: apply the rule and its limits, or the fallback.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Decide()
    {
        Advice advice = failed ? FallBack() : Rule.Decide(situation);
        if (!(advice.Value is >= 0 and < double.PositiveInfinity) || advice.Zone is < Zone.Limit or > Zone.Target)
            throw BadAdvice(advice);
        BeforeLimits = advice.Value;
        if (policy.Limits is { } limits && advice.BindingLimit != BindingLimit.Fallback)
            advice = limits.Apply(advice, situation.Previous);
        advice = advice with { ScoredZone = judge.Judge(advice, situation) };
        situation.Latest = advice;
        situation.HasPrevious = true;
        plan?.Add(advice.Value, failed ? null : situation.Estimate?.Working);
        if (decided - applied == waiting.Length)
            throw new InvalidOperationException("Decisions ran ahead of the months that were opened.");
        waiting[decided++ & (waiting.Length - 1)] = carry is null ? advice : advice with { Value = carry.Taken(advice) };
        nextDecision += policy.Every;
    }

    /// <summary>Opens a month. Call it once for each, in order, and then charge the budget.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Permit Open(int month)
    {
        if (month == nextChange)
        {
            inForce = waiting[applied++ & (waiting.Length - 1)];
            nextChange = month + policy.Every;
        }
        Advice advice =
            policy.Limits is { } limits && limits.IsClosed(start + month)
                ? inForce with
                {
                    Value = 0,
                    BindingLimit = BindingLimit.ClosedSeason,
                }
                : inForce;
        return Budget is { } budget ? budget.Open(start + month, advice) : new Permit(advice) { YearlyValue = inForce.Value };
    }

    private void Refit(IEstimator model)
    {
        Estimate estimate = model is IForecastingEstimator carried
            ? carried.Assess(situation.Data, forecast!)
            : model.Assess(situation.Data);
        situation.Estimate = estimate;
        failed = !estimate.IsUsable;
    }

    private Advice FallBack() =>
        policy.Fallback?.After(situation.Previous)
        ?? throw new RunException(
            $"the estimate for {situation.Month} is not usable, and the procedure has no 'fallback'. Add one."
        );

    private RunException BadAdvice(Advice advice) =>
        new(
            Invariant($"a rule advised {advice.Value} in zone {advice.Zone} for {situation.Month}. ")
                + "Advice must be a finite number of at least 0, in a known zone."
        );
}

/// <summary>What a manager knows before the first decision.</summary>
/// <param name="Start">When the first advice takes effect.</param>
/// <param name="Initial">The advice in force before then, if it is known.</param>
/// <param name="Season">When the fleet fishes.</param>
/// <param name="EarlierCatch">What is taken to be caught before the start, in months whose catch is not yet released.</param>
internal sealed record Background(Month Start, double? Initial, FishingSeason Season, EarlierCatch EarlierCatch)
{
    /// <summary>Whether the advice is for a real fishery, whose fleet does its own banking and borrowing.</summary>
    public bool IsReal { get; init; }
}
