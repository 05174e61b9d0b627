namespace Mse.Hcr;

/// <summary>A rule at work on a fishery in each lane. All decide in the same months.</summary>
internal interface ILaneRule<T>
    where T : struct, ILanes<T>
{
    /// <summary>Whether it says what its advice could have been.</summary>
    bool IsGraded { get; }

    /// <summary>Called for all the fisheries of a block before any decides. The month is that of the advice.</summary>
    void Assess(Month month, CancellationToken cancellation) { }

    void Decide(ref Ruling<T> ruling);

    /// <summary>Told what its advice came to, after the limits.</summary>
    void Note(ref AdviceLanes<T> given) { }
}

/// <summary>The settings of a rule that is written across lanes.</summary>
internal interface ILaneRuleSettings
{
    /// <summary>The policies are by lane, and all have settings of this type.</summary>
    ILaneRule<T> Create<T>(ReadOnlySpan<Policy> policies, ReportLanes<T> data)
        where T : struct, ILanes<T>;
}

/// <summary>What a rule says, with what its cut is judged against.</summary>
internal struct Ruling<T>
    where T : struct, ILanes<T>
{
    public AdviceLanes<T> Advice;

    /// <summary>See <see cref="AdviceRange"/>. Only a graded rule gives these two.</summary>
    public T Uncut;
    public T Deepest;

    /// <summary>For another rule that sets a catch from an estimate, the catch at the reference F. Otherwise NaN.</summary>
    public T CatchAtReference;
}

/// <summary>What a rule's last decision could have been.</summary>
/// <param name="Uncut">Its value for a stock at target.</param>
/// <param name="Deepest">Its value for a stock that is far down.</param>
internal readonly record struct AdviceRange(double Uncut, double Deepest);

/// <summary>A rule for one fishery that can say how its advice compares with no cut at all.</summary>
internal interface IGradedRule : IRule
{
    /// <summary>Called just after <see cref="IRule.Decide"/>, with the same situation.</summary>
    AdviceRange Range(Situation situation);
}
