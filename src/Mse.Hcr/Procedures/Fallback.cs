namespace Mse.Hcr;

/// <summary>The advice when a fit fails: <paramref name="Value"/>, or else the last advice x <paramref name="Times"/>.</summary>
internal sealed record Fallback(double Times, double? Value)
{
    public const string Choices = "last_advice, close, {last_advice_times: 0.8} or {value: ...}";

    public static Fallback Read(Node fallback, Control control, RuleContext context)
    {
        if (!fallback.IsMap)
            return fallback.Choice("last_advice", "close") == "close" ? new(0, 0) : new(1, null);
        return (fallback.Optional("last_advice_times"), fallback.Optional("value")) switch
        {
            ({ } times, null) => new(times.Number(new Interval(0, 2)), null),
            (null, not null) => new(0, context.Level(fallback, "value", RuleContext.AxisOf(control))),
            _ => throw fallback.Error($"write one of: {Choices}."),
        };
    }

    /// <summary>
    /// A closure counts as the limit zone, and another cut as the trigger zone at best. Otherwise the last zone stands.
    /// </summary>
    public Advice After(Advice? previous)
    {
        double value = Value ?? Times * previous!.Value.Value;
        Zone last = previous?.Zone ?? Zone.Target;
        Zone zone =
            value == 0 ? Zone.Limit
            : value < previous?.Value && last == Zone.Target ? Zone.Trigger
            : last;
        return new Advice(value, zone) { BindingLimit = BindingLimit.Fallback };
    }
}
