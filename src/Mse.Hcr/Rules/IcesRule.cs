using MathNet.Numerics.RootFinding;

namespace Mse.Hcr;

/// <summary>What the ICES rule does while the SSB is under its limit.</summary>
internal enum UnderLimit
{
    Line,
    Regain,
    Zero,
}

/// <summary>
/// The ICES advice rule: the catch at F = target x min(1, SSB / trigger). The SSB is that of the first spawning under the
/// advice, so where fishing comes before it the two are solved together.
/// </summary>
internal sealed class IcesRule(double target, double trigger, double limit, UnderLimit underLimit) : IGradedRule, IShowsWorking
{
    /// <summary>From data through June to advice for January.</summary>
    public const int Lag = 7;

    [Registered("ices")]
    public static RuleDefinition Read(Node block, RuleContext context)
    {
        if (!context.HasEstimator)
            block.Report("this rule acts on an estimate. Add an 'estimator' to the procedure.");
        double target = context.Level(block, "f_target_per_year", RuleAxis.FPerYear);
        double trigger = context.Level(block, "trigger", RuleAxis.Ssb);
        double limit = context.Level(block, "limit", RuleAxis.Ssb);
        if (trigger < limit)
            Ramp.CheckOrder(block, limit, trigger);
        UnderLimit underLimit = block.Optional("under_limit") is { } choice ? Words.Read<UnderLimit>(choice) : UnderLimit.Line;
        string intermediate = block.Optional("intermediate_year")?.Choice("advice", "status_quo") ?? "advice";
        var rule = new IcesRule(target, trigger, limit, underLimit);
        double[] x = [0, limit, limit, trigger, 1.5 * trigger];
        double[] y = [.. x.Select((ssb, place) => place < 2 && underLimit == UnderLimit.Zero ? 0 : rule.Line(ssb))];
        return new RuleDefinition(Control.CatchPerYear, () => rule)
        {
            Shape = new RuleShape(RuleAxis.Ssb, RuleAxis.FPerYear, x, y, limit, trigger),
            Texts = new Dictionary<string, string>
            {
                ["under_limit"] = Words.Of(underLimit),
                ["intermediate_year"] = intermediate,
            },
            Lag = Lag,
            UsesEstimate = true,
            UsesErrors = false,
            NeedsForecast = true,
            AssumesStatusQuo = intermediate == "status_quo",
            LiftsLimitsUnderTrigger = true,
        };
    }

    public Advice Decide(Situation situation)
    {
        Estimate estimate = situation.Estimate!.Value;
        IcesWorking working = Solve(estimate.Working!);
        return new Advice(estimate.CatchAt(working.FPerYear), Ramp.ZoneOf(working.Ssb, limit, trigger));
    }

    public AdviceRange Range(Situation situation) => new(situation.Estimate!.Value.CatchAt(target), 0);

    public RuleWorking Working(Estimate? estimate) =>
        estimate?.Working is { } forecast
            ? Solve(forecast)
            : new IcesWorking(target, trigger, limit, double.NaN, double.NaN, double.NaN);

    private static double Root(Func<double, double> gap, double highest) => Brent.FindRoot(gap, 0, highest, 1e-12, 200);

    private double Line(double ssb) => ssb >= trigger ? target : target * ssb / trigger;

    private IcesWorking Solve(ForecastWorking forecast)
    {
        double line = Line(forecast.SsbAtSpawning(target));
        if (line < target && forecast.Yield.MonthsToSpawning > 0)
            line = Root(f => f - Line(forecast.SsbAtSpawning(f)), target);
        double ssb = forecast.SsbAtSpawning(line);
        double advised =
            ssb >= limit || underLimit == UnderLimit.Line ? line
            : underLimit == UnderLimit.Regain ? Regaining(forecast, line)
            : 0;
        return new IcesWorking(target, trigger, limit, ssb, line, advised) { Index = ssb };
    }

    // The highest F, up to the line's, that leaves the limit at the spawning a year later.
    private double Regaining(ForecastWorking forecast, double line)
    {
        double Surplus(double f) => forecast.SsbAtSpawning(f, yearsLater: 1) / limit - 1;
        return Surplus(line) >= 0 ? line
            : Surplus(0) <= 0 ? 0
            : Root(Surplus, line);
    }
}
