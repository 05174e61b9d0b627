using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mse.Hcr;

/// <summary>
/// A procedure at work on a fishery in each lane, simulated or real. Their policies have one <see cref="PolicyForm"/>.
/// Decisions wait here until their month comes, so no rule can shorten its lag.
/// Months count from 0 at the start; the first decision is made after month -lag.
/// </summary>
internal sealed class Manager<T>
    where T : struct, ILanes<T>
{
    private readonly ILaneRule<T> rule;
    private readonly PolicyForm form;
    private readonly int fisheries;
    private readonly Month start;
    private readonly LimitLanes<T>? limits;
    private readonly CutJudge<T> judge;
    private readonly QuotaCarry<T>? carry;
    private readonly AdviceLanes<T>[] waiting;
    private Ruling<T> ruling;
    private AdviceLanes<T> latest;
    private int nextChange;
    private int decided;
    private int applied;

    /// <summary>The policies and the backgrounds are by lane.</summary>
    public Manager(ReadOnlySpan<Policy> policies, ReadOnlySpan<Background> backgrounds, ILaneRule<T> rule)
    {
        this.rule = rule;
        form = policies[0].Form;
        fisheries = policies.Length;
        start = backgrounds[0].Start;
        for (int lane = 0; lane < fisheries; lane++)
            latest[lane] = backgrounds[lane].Before;
        limits = form.HasLimits ? new LimitLanes<T>(policies) : null;
        judge = new CutJudge<T>(rule.IsGraded, limits, latest.Value, backgrounds[0].Initial is not null);
        if (form.HasBudget)
            Budget = new QuarterlyBudget<T>(Lanes.Of<T, Policy>(policies, policy => policy.Rule.BudgetPerMonth!.Value));
        if (form.MovesQuota && !backgrounds[0].IsReal)
            carry = new QuotaCarry<T>(limits!.Banking, limits.Borrowing);

        // A ring, whose length is a power of two. It also holds the advice in force.
        waiting = new AdviceLanes<T>[BitOperations.RoundUpToPowerOf2((uint)(form.Lag / form.Every + 2))];
        NextDecision = -form.Lag;
    }

    public QuarterlyBudget<T>? Budget { get; }

    /// <summary>The latest decision, which may not be in force yet.</summary>
    public ref AdviceLanes<T> Latest => ref latest;

    /// <summary>The rule's own value in that decision.</summary>
    public ref T BeforeLimits => ref ruling.Advice.Value;

    /// <summary>The month after which the next decision is made.</summary>
    public int NextDecision { get; private set; }

    private Month Deciding => start + (NextDecision + form.Lag);

    /// <summary>The first half of a decision: fit any estimators to the released data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assess(CancellationToken cancellation) => rule.Assess(Deciding, cancellation);

    /// <summary>The second half: apply the rule and its limits, or the fallback.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decide()
    {
        rule.Decide(ref ruling);
        AdviceLanes<T> advice = ruling.Advice;
        T isInZone = (advice.Zone >= (int)Zone.Limit) & (advice.Zone <= (int)Zone.Target);
        if (T.Any(~((advice.Value >= 0) & (advice.Value < double.PositiveInfinity) & isInZone)))
            RefuseBadAdvice();
        limits?.Apply(ref advice, latest.Value);
        advice.ScoredZone = judge.Judge(advice, ruling, latest);
        latest = advice;
        rule.Note(ref latest);
        if (carry is not null)
            advice.Value = carry.Taken(latest);
        if (decided - applied == waiting.Length - 1)
            throw new InvalidOperationException("Decisions ran ahead of the months that were opened.");
        waiting[decided++ & (waiting.Length - 1)] = advice;
        NextDecision += form.Every;
    }

    /// <summary>Opens a month. Call it once for each, in order, and then charge the budget.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Open(int month, out Permit<T> permit)
    {
        if (month == nextChange)
        {
            applied++;
            nextChange = month + form.Every;
        }

        permit.Advice = waiting[(applied - 1) & (waiting.Length - 1)];
        permit.YearlyValue = permit.Advice.Value;
        permit.Ceiling = double.PositiveInfinity;
        permit.CeilingCause = (int)BindingLimit.None;
        if (form.ClosedMonths != 0 && FishingSeason.IsClosed(form.ClosedMonths, start + month))
            permit.Advice.Bind(Lanes.Mask<T>(true), 0, BindingLimit.ClosedSeason);
        Budget?.Open(start + month, ref permit);
    }

    // Spare lanes may hold anything.
    private void RefuseBadAdvice()
    {
        for (int lane = 0; lane < fisheries; lane++)
        {
            Advice advice = ruling.Advice[lane];
            if (advice.Value is >= 0 and < double.PositiveInfinity && Enum.IsDefined(advice.Zone))
                continue;
            throw new RunException(
                Invariant($"a rule advised {advice.Value} in zone {advice.Zone} for {Deciding}. ")
                    + "Advice must be a finite number of at least 0, in a known zone."
            );
        }
    }
}
