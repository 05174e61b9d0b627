namespace Mse.Hcr;

/// <summary>Advice = at_target x (the index's recent mean / target)^gain.</summary>
internal sealed class IndexTargetRule(IndexWindow window, double target, double atTarget, double gain, double limit, double trigger) : IRule
{
    [Registered("index_target")]
    public static RuleDefinition Read(Node block, RuleContext context)
    {
        Control control = Words.Read<Control>(block["control"]);
        IndexWindow window = IndexWindow.Read(block, 12);
        double target = context.Level(block, "target", window.Axis), atTarget = context.Level(block, "at_target", RuleContext.AxisOf(control));
        double gain = context.Number(block, "gain", new Interval(0, 10), 1);
        double trigger = context.Level(block, "trigger", window.Axis, 0.8 * target), limit = context.Level(block, "limit", window.Axis, 0.5 * target);
        if (target == 0) block["target"].Report("the target must be above 0.");
        else Ramp.CheckOrder(block, limit, trigger);
        var rule = new IndexTargetRule(window, target, atTarget, gain, limit, trigger);
        double[] x = [.. Enumerable.Range(0, 16).Select(step => step * target / 10)];
        return new RuleDefinition(control, () => rule, () =>
            Invariant($"Sets {RuleContext.Describe(control, atTarget)} when {window.Series}, averaged over {window.Months} months, ")
                + Invariant($"is at {Figures.Number(target, 4)}, and follows it up and down."))
        {
            Shape = new RuleShape(window.Axis, RuleContext.AxisOf(control), x, Array.ConvertAll(x, index => rule.At(index).Value), limit, trigger),
            Series = block.Optional("series"),
        };
    }

    public Advice Decide(Situation situation)
    {
        List<(double Years, double Value)> values = window.Values(situation.Data);
        if (values.Count > 0) return At(values.Average(point => point.Value));
        return window.Series == IndexWindow.CatchRate && double.IsFinite(situation.Data.StartingCatchRate)
            ? At(situation.Data.StartingCatchRate)
            : (situation.Previous ?? At(target)) with { BindingLimit = BindingLimit.Fallback };
    }

    private Advice At(double index) => new(atTarget * Math.Pow(index / target, gain), Ramp.ZoneOf(index, limit, trigger));
}
