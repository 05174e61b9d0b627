namespace Mse.Hcr;

/// <summary>Advice = the last advice x (1 + gain x slope), where the slope is that of ln index a year.</summary>
internal sealed class IndexSlopeRule(IndexWindow window, double gain, double limit, double trigger) : IRule
{
    [Registered("index_slope")]
    public static RuleDefinition Read(Node block, RuleContext context)
    {
        Control control = Words.Read<Control>(block["control"]);
        IndexWindow window = IndexWindow.Read(block, 60);
        double gain = context.Number(block, "gain", new Interval(0, 10), 1);
        double trigger = context.Number(block, "trigger", new Interval(-1, 1), 0), limit = context.Number(block, "limit", new Interval(-1, 1), -0.2);
        Ramp.CheckOrder(block, limit, trigger);
        var rule = new IndexSlopeRule(window, gain, limit, trigger);
        double[] x = [.. Enumerable.Range(-5, 11).Select(step => step / 10.0)];
        return new RuleDefinition(control, () => rule, () =>
            Invariant($"Changes the last advice by {gain:G4} times the yearly trend in {window.Series} over {window.Months} months."))
        {
            Shape = new RuleShape(RuleAxis.IndexSlope, RuleAxis.Change, x, Array.ConvertAll(x, rule.Change), limit, trigger),
            Series = block.Optional("series"),
            NeedsPrevious = true,
        };
    }

    public Advice Decide(Situation situation)
    {
        Advice previous = situation.Previous!.Value;
        List<(double Years, double Value)> values = window.Values(situation.Data).FindAll(point => point.Value > 0);
        if (values.Count < 2) return previous with { BindingLimit = BindingLimit.Fallback };
        double slope = MathNet.Numerics.Fit.Line([.. values.Select(point => point.Years)], [.. values.Select(point => Math.Log(point.Value))]).B;
        return new Advice(previous.Value * Change(slope), Ramp.ZoneOf(slope, limit, trigger));
    }

    private double Change(double slope) => Math.Max(0, 1 + gain * slope);
}
