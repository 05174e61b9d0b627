namespace Mse.Hcr;

/// <summary>
/// ICES's chr rule (Fischer and others 2022): catch = index x harvest rate x min(1, index / trigger) x multiplier.
/// </summary>
internal sealed class HarvestRateRule(IndexWindow window, double harvestRate, double multiplier, double limit, double trigger)
    : IGradedRule,
        IShowsWorking
{
    // The trigger over the lowest index seen.
    private const double Buffer = 1.4;

    private List<Observation> values = [];
    private double index = double.NaN;

    [Registered("chr")]
    public static RuleDefinition Read(Node block, RuleContext context)
    {
        _ = block["series"];
        IndexWindow window = IndexWindow.Read(block, context, 12);
        IReadOnlyList<IndexYear> past = context.PastOf(window.Series);
        double harvestRate = block["harvest_rate"].IsMap
            ? ReadMeanRate(block, past, context)
            : context.Number(block, "harvest_rate", Interval.Positive);
        double multiplier = context.Number(block, "multiplier", Interval.Positive, 0.5);
        double trigger = block.Optional("trigger") is null
            ? UsualTrigger(block, past, context)
            : context.Level(block, "trigger", window.Axis);
        double limit = context.Level(block, "limit", window.Axis, trigger / Buffer);
        Ramp.CheckOrder(block, limit, trigger);
        HarvestRateRule Create() => new(window, harvestRate, multiplier, limit, trigger);
        double[] x = [.. Enumerable.Range(0, 21).Select(step => step * trigger / 10)];
        return new RuleDefinition(Control.CatchPerYear, Create)
        {
            Shape = new RuleShape(window.Axis, RuleAxis.CatchPerYear, x, [.. x.Select(Create().CatchAt)], limit, trigger),
            Texts = window.Texts,
            Series = block.Optional("series"),
            Lag = IcesRule.Lag,
            NeedsPrevious = true,
            UsualChanges = (0.2, 0.3),
            LiftsLimitsUnderTrigger = true,
        };
    }

    public Advice Decide(Situation situation)
    {
        values = window.Values(situation.Data);
        index = values.Count > 0 ? values.Average(value => value.Value) : double.NaN;
        return double.IsFinite(index)
            ? new Advice(CatchAt(index), Ramp.ZoneOf(index, limit, trigger))
            : situation.Previous!.Value with
            {
                BindingLimit = BindingLimit.Fallback,
            };
    }

    public AdviceRange Range(Situation situation) => new(index * harvestRate * multiplier, 0);

    public RuleWorking Working(Estimate? estimate) =>
        new HarvestRateWorking(window.Series, window.Months, values, harvestRate, trigger, multiplier) { Index = index };

    private static double ReadMeanRate(Node block, IReadOnlyList<IndexYear> past, RuleContext context)
    {
        Node list = block["harvest_rate"]["years"];
        int[] years = [.. list.OneOrMore().Select(year => year.Integer(1, 9999)).Distinct()];
        IndexYear[] known = [.. past.Where(year => years.Contains(year.Year) && year is { Index: > 0, Catch: >= 0 })];
        if (years.Length == 0 || known.Length < years.Length)
            throw list.Error(
                $"the base model's history needs a whole year's catch and an index above 0 in each, "
                    + $"and lacks {string.Join(", ", years.Except(known.Select(year => year.Year)))}."
            );
        return context.Derived(
            block,
            "harvest_rate",
            known.Average(year => year.Catch / year.Index),
            $"the mean catch over index of {string.Join(", ", years)}"
        );
    }

    private static double UsualTrigger(Node block, IReadOnlyList<IndexYear> past, RuleContext context) =>
        past.Where(year => year.Index > 0).OrderBy(year => year.Index).ToArray() is [IndexYear lowest, ..]
            ? context.Derived(
                block,
                "trigger",
                Buffer * lowest.Index,
                Invariant($"{Buffer} x the lowest index, of {lowest.Year}")
            )
            : throw block.Error(
                "the base model has no history of this series, from whose lowest value the trigger would follow. Give 'trigger'."
            );

    private double CatchAt(double level) => level * harvestRate * Math.Min(1, level / trigger) * multiplier;
}
