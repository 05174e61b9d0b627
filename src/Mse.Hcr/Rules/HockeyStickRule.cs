using MathNet.Numerics.Distributions;

namespace Mse.Hcr;

/// <summary>
/// Sets a catch from the estimate: F follows a ramp on estimated status. Status and catch are taken <paramref name="z"/>
/// standard errors from their estimates on the log scale, so a less certain assessment gives less catch when z is negative.
/// </summary>
internal sealed class HockeyStickRule(Ramp ramp, double z) : IGradedRule, IShowsWorking
{
    [Registered("hockey_stick")]
    public static RuleDefinition Read(Node block, RuleContext context) => Read(block, context, 50);

    [Registered("percentile")]
    public static RuleDefinition ReadPercentile(Node block, RuleContext context) =>
        Read(block, context, context.Number(block, "percentile", new Interval(1, 99)));

    public Advice Decide(Situation situation)
    {
        Estimate estimate = situation.Estimate!.Value;
        Advice fRatio = ramp.At(Status(estimate));
        return fRatio with { Value = CatchAt(estimate, fRatio.Value) };
    }

    public AdviceRange Range(Situation situation) =>
        new(CatchAt(situation.Estimate!.Value, ramp.Max), CatchAt(situation.Estimate.Value, ramp.Min));

    public RuleWorking Working(Estimate? estimate) =>
        estimate is { } known
            ? new HockeyStickWorking(Status(known), ramp.At(Status(known)).Value * known.ReferenceFPerYear)
            : new HockeyStickWorking(double.NaN, double.NaN);

    private double Status(Estimate estimate) => estimate.SsbRatio * Math.Exp(z * estimate.SsbRatioLogSd);

    private double CatchAt(Estimate estimate, double fRatio) =>
        estimate.CatchAt(fRatio * estimate.ReferenceFPerYear) * Math.Exp(z * estimate.CatchLogSd);

    private static RuleDefinition Read(Node block, RuleContext context, double percentile)
    {
        if (!context.HasEstimator)
            block.Report("this rule acts on an estimate. Add an 'estimator' to the procedure.");
        double max = context.Number(block, "f_ratio", Interval.NonNegative, 1);
        double min = context.Number(block, "min_f_ratio", Interval.NonNegative, 0);
        double trigger = context.Number(block, "trigger", new Interval(0, 10), 0.8);
        double limit = context.Number(block, "limit", new Interval(0, 10), 0.5);
        Ramp ramp = new Ramp(limit, trigger, min, max).Checked(block, "min_f_ratio", "f_ratio");
        var rule = new HockeyStickRule(ramp, percentile is 50 or double.NaN ? 0 : Normal.InvCDF(0, 1, percentile / 100));
        return new RuleDefinition(Control.CatchPerYear, () => rule)
        {
            Shape = ramp.Shape(RuleAxis.SsbRatio, RuleAxis.FRatio),
            UsesEstimate = true,
            UsesErrors = percentile != 50,
            DeepestCut = ramp.DeepestCut,
        };
    }
}
