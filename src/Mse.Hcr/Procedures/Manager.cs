namespace Mse.Hcr;

/// <summary>
/// A procedure at work on one fishery, simulated or real. Decisions wait here until their month comes, so no rule can shorten its lag.
/// Months count from 0 at the start; the first decision is made after month -lag.
/// </summary>
internal sealed class Manager
{
    private readonly Procedure procedure;
    private readonly IEstimator? estimator;
    private readonly IBatchedRule? batched;
    private readonly Situation situation;
    private readonly Month start;
    private readonly Queue<Advice> waiting;
    private Advice inForce;
    private int nextDecision, nextChange;

    public Manager(Procedure procedure, IEstimator? estimator, Observations data, Month start, double? initial)
    {
        (this.procedure, this.estimator, this.start) = (procedure, estimator, start);
        Rule = procedure.Rule.Create();
        batched = Rule as IBatchedRule;
        situation = new Situation(data) { Previous = initial is { } value ? new Advice(value, Zone.Target) : null };
        Budget = procedure.Rule.BudgetPerMonth is { } perMonth ? new QuarterlyBudget(perMonth) : null;
        waiting = new Queue<Advice>(procedure.Lag + 1);
        nextDecision = -procedure.Lag;
    }

    public IRule Rule { get; }

    public QuarterlyBudget? Budget { get; }

    /// <summary>The latest decision, which may not be in force yet.</summary>
    public Advice Latest { get; private set; }

    /// <summary>The latest estimate. It is not usable if the fit failed.</summary>
    public Estimate? Estimate => situation.Estimate;

    /// <summary>The month after which the next decision is made.</summary>
    public int NextDecision => nextDecision;

    public bool DecidesAfter(int month) => month == nextDecision;

    /// <summary>The first half of a decision: fit the estimator to the released data.</summary>
    public void Assess()
    {
        situation.Month = start + (nextDecision + procedure.Lag);
        if (estimator is not null) situation.Estimate = estimator.Assess(situation.Data);
        if (situation.Estimate is not { IsUsable: false }) batched?.Submit(situation);
    }

    /// <summary>The second half: apply the rule and its limits, or the fallback.</summary>
    public void Decide()
    {
        Advice advice = situation.Estimate is { IsUsable: false } ? FallBack() : Rule.Decide(situation);
        if (!(advice.Value is >= 0 and < double.PositiveInfinity) || advice.Zone is < Zone.Limit or > Zone.Target) throw BadAdvice(advice);
        if (procedure.Limits is { } limits && advice.BindingLimit != BindingLimit.Fallback) advice = limits.Apply(advice, situation.Previous);
        situation.Previous = Latest = advice;
        waiting.Enqueue(advice);
        nextDecision += procedure.Every;
    }

    /// <summary>Opens a month. Call it once for each, in order, and then charge the budget.</summary>
    public Permit Open(int month)
    {
        if (month == nextChange) (inForce, nextChange) = (waiting.Dequeue(), month + procedure.Every);
        Advice advice = procedure.Limits?.IsClosed(start + month) == true ? inForce with { Value = 0, BindingLimit = BindingLimit.ClosedSeason } : inForce;
        return Budget?.Open(start + month, advice) ?? new Permit(advice);
    }

    private Advice FallBack() =>
        procedure.Fallback?.After(situation.Previous) ?? throw new RunException($"the estimate for {situation.Month} is not usable, and the procedure has no 'fallback'. Add one.");

    private RunException BadAdvice(Advice advice) =>
        new(Invariant($"a rule advised {advice.Value} in zone {advice.Zone} for {situation.Month}. Advice must be a finite number of at least 0, in a known zone."));
}
