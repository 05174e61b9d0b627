namespace Mse.Hcr;

/// <summary>
/// Advice = the last advice x (1 + gain x slope), where the slope is that of ln index a year. Nothing can be multiplied up from a
/// closure, so the fishery reopens at <paramref name="reopenAt"/>, or if that is NaN at half the last advice above zero, which
/// led to the closure.
/// </summary>
internal sealed class IndexSlopeRule(IndexWindow window, double gain, double limit, double trigger, double reopenAt)
    : IGradedRule,
        IShowsWorking
{
    /// <summary>
    /// A value of zero has no log, and stands as this share of the window's highest. All zeros are a fall to it within a year.
    /// </summary>
    public const double ZeroShare = 0.01;

    // The slope at which the deepest cut is judged, unless the index falls faster.
    private const double SteepFall = -0.2;

    private double lastOpen;
    private Month? newest;
    private Month newestSeen;

    // Those that the last decision used, newest first.
    private List<Observation> Values { get; set; } = [];

    /// <summary>That of the last decision, or NaN if it had too few values, or only stale ones.</summary>
    public double Slope { get; private set; } = double.NaN;

    [Registered("index_slope")]
    public static RuleDefinition Read(Node block, RuleContext context)
    {
        Control control = Words.Read<Control>(block["control"]);
        IndexWindow window = IndexWindow.Read(block, context, 60);
        double gain = context.Number(block, "gain", new Interval(0, 10), 1);
        double trigger = context.Number(block, "trigger", new Interval(-1, 1), 0);
        double limit = context.Number(block, "limit", new Interval(-1, 1), -0.2);
        Ramp.CheckOrder(block, limit, trigger);
        double reopenAt = context.Level(block, "reopen_at", RuleContext.AxisOf(control), double.NaN);
        if (reopenAt == 0)
            block["reopen_at"].Report("the fishery cannot reopen at 0. Give a level above it.");
        IndexSlopeRule Create() => new(window, gain, limit, trigger, reopenAt);
        IndexSlopeRule rule = Create();
        double[] x = [.. Enumerable.Range(-5, 11).Select(step => step / 10.0)];
        return new RuleDefinition(control, Create)
        {
            Shape = new RuleShape(RuleAxis.IndexSlope, RuleAxis.Change, x, Array.ConvertAll(x, rule.Change), limit, trigger),
            Texts = window.Texts,
            Series = block.Optional("series"),
            TrendMonths = window.Months,
            NeedsPrevious = true,
            NeedsOpenStart = double.IsNaN(reopenAt),
            DeepestCut = gain > 0 ? 1 : 0,
        };
    }

    public Advice Decide(Situation situation)
    {
        Advice previous = situation.Previous!.Value;
        if (previous.Value > 0)
            lastOpen = previous.Value;
        Values = window.Values(situation.Data);
        bool silent = IsSilent(situation.Month);
        Slope = Values.Count < 2 || silent ? double.NaN : FitSlope();
        if (previous.Value == 0 && (silent || Slope >= trigger))
            return new Advice(reopenAt > 0 ? reopenAt : lastOpen / 2, Zone.Target);
        if (double.IsNaN(Slope))
            return previous with { BindingLimit = BindingLimit.Fallback };
        return new Advice(previous.Value * Change(Slope), Ramp.ZoneOf(Slope, limit, trigger));
    }

    public AdviceRange Range(Situation situation)
    {
        double before = situation.Previous!.Value.Value > 0 ? situation.Previous.Value.Value : lastOpen;
        return new AdviceRange(before, before * Change(Slope < SteepFall ? Slope : SteepFall));
    }

    public RuleWorking Working(Estimate? estimate) =>
        new IndexSlopeWorking(window.Series, window.Months, Values, gain, ZeroShare) { IndexSlope = Slope };

    public double Change(double slope) => Math.Max(0, 1 + gain * slope);

    private double FitSlope()
    {
        double[] years = [.. Values.Select(value => (value.Month - Values[0].Month) / 12.0)];
        double highest = Values.Max(value => value.Value);
        if (highest == 0)
            return Math.Log(ZeroShare);
        return MathNet
            .Numerics.Fit.Line(years, [.. Values.Select(value => Math.Log(value.Value > 0 ? value.Value : ZeroShare * highest))])
            .B;
    }

    // A closure may stop the index itself, as it does a catch rate. The old slope must not then act again and again.
    private bool IsSilent(Month now)
    {
        Month latest = Values.Count > 0 ? Values[0].Month : default;
        if (latest != newest)
            newestSeen = now;
        newest = latest;
        return now - newestSeen >= (window.Series == IndexWindow.CatchRate ? 12 : Math.Max(12, window.Months));
    }
}
