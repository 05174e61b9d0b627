namespace Mse.Hcr;

/// <summary>Advice = at_target x (the index's recent mean / target)^gain.</summary>
internal sealed class IndexTargetRule(
    IndexWindow window,
    double target,
    double atTarget,
    double gain,
    double limit,
    double trigger
) : IGradedRule, IShowsWorking
{
    // Those that the last decision used, newest first.
    private List<Observation> Values { get; set; } = [];

    /// <summary>The index that the last decision acted on, or NaN if it had none.</summary>
    public double Index { get; private set; } = double.NaN;

    [Registered("index_target")]
    public static RuleDefinition Read(Node block, RuleContext context)
    {
        Control control = Words.Read<Control>(block["control"]);
        IndexWindow window = IndexWindow.Read(block, context, 12);
        double target = context.Level(block, "target", window.Axis);
        double atTarget = context.Level(block, "at_target", RuleContext.AxisOf(control));
        double gain = context.Number(block, "gain", new Interval(0, 10), 1);
        double trigger = context.Level(block, "trigger", window.Axis, 0.8 * target);
        double limit = context.Level(block, "limit", window.Axis, 0.5 * target);
        if (target == 0)
            block["target"].Report("the target must be above 0.");
        else
            Ramp.CheckOrder(block, limit, trigger);
        IndexTargetRule Create() => new(window, target, atTarget, gain, limit, trigger);
        IndexTargetRule rule = Create();
        double[] x = [.. Enumerable.Range(0, 16).Select(step => step * target / 10)];
        return new RuleDefinition(control, Create)
        {
            Shape = new RuleShape(
                window.Axis,
                RuleContext.AxisOf(control),
                x,
                Array.ConvertAll(x, index => rule.At(index).Value),
                limit,
                trigger
            ),
            Texts = window.Texts,
            Series = block.Optional("series"),
            DeepestCut = gain > 0 ? 1 : 0,
        };
    }

    public Advice Decide(Situation situation)
    {
        Values = window.Values(situation.Data);
        Index =
            Values.Count > 0 ? Values.Average(value => value.Value)
            : window.Series == IndexWindow.CatchRate ? situation.Data.StartingCatchRate
            : double.NaN;
        return double.IsFinite(Index)
            ? At(Index)
            : (situation.Previous ?? At(target)) with
            {
                BindingLimit = BindingLimit.Fallback,
            };
    }

    public AdviceRange Range(Situation situation) => new(atTarget, At(Math.Min(Index, 0.5 * target)).Value);

    public RuleWorking Working(Estimate? estimate) =>
        new IndexTargetWorking(window.Series, window.Months, Values, target, atTarget, gain) { Index = Index };

    public Advice At(double index) => new(atTarget * Math.Pow(index / target, gain), Ramp.ZoneOf(index, limit, trigger));
}
