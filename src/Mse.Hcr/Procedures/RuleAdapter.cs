namespace Mse.Hcr;

/// <summary>Puts rules that are written for one fishery, ours and users', in a lane each.</summary>
internal sealed class RuleAdapter<T>(FisheryRule[] rules) : ILaneRule<T>
    where T : struct, ILanes<T>
{
    public bool IsGraded { get; } = rules[0].Rule is IGradedRule;

    public void Assess(Month month, CancellationToken cancellation)
    {
        foreach (FisheryRule rule in rules)
        {
            cancellation.ThrowIfCancellationRequested();
            rule.Assess(month, cancellation);
        }
    }

    public void Decide(ref Ruling<T> ruling)
    {
        for (int lane = 0; lane < rules.Length; lane++)
        {
            Advice advice = rules[lane].Decide();
            ruling.Advice[lane] = advice;
            if (IsGraded)
                (ruling.Uncut.Lane(lane), ruling.Deepest.Lane(lane)) = rules[lane].Range(advice);
            else
                ruling.CatchAtReference.Lane(lane) = rules[lane].CatchAtReference();
        }
    }

    public void Note(ref AdviceLanes<T> given)
    {
        for (int lane = 0; lane < rules.Length; lane++)
            rules[lane].Note(given[lane]);
    }
}
