namespace Mse.Hcr;

/// <summary>
/// Rules that never change, and so always report the target zone.
/// A standing closure reports the limit zone, as it can miss no decline.
/// </summary>
internal sealed class ConstantRule(double value, bool asCatchFromEstimate) : IRule
{
    [Registered("constant_effort")]
    public static RuleDefinition ReadEffort(Node block, RuleContext context) =>
        Read(block, context, "effort", Control.EffortPerMonth, false);

    [Registered("constant_catch")]
    public static RuleDefinition ReadCatch(Node block, RuleContext context) =>
        Read(block, context, "catch_per_year", Control.CatchPerYear, false);

    /// <summary>
    /// With an estimator, the advice is the catch that F implies for the estimated stock. Without one, F itself is set.
    /// </summary>
    [Registered("constant_f")]
    public static RuleDefinition ReadF(Node block, RuleContext context) =>
        Read(block, context, "f_per_year", Control.FPerYear, context.HasEstimator);

    public Advice Decide(Situation situation) =>
        new(asCatchFromEstimate ? situation.Estimate!.Value.CatchAt(value) : value, value > 0 ? Zone.Target : Zone.Limit);

    private static RuleDefinition Read(Node block, RuleContext context, string key, Control control, bool asCatchFromEstimate)
    {
        double value = context.Level(block, key, RuleContext.AxisOf(control));
        var rule = new ConstantRule(value, asCatchFromEstimate);
        return new RuleDefinition(asCatchFromEstimate ? Control.CatchPerYear : control, () => rule)
        {
            UsesEstimate = asCatchFromEstimate,
            IsConstant = !asCatchFromEstimate,
        };
    }
}
