using Mse.Core;
using Mse.Results;
using Mse.Simulation;

// Arguments: a scenario, and a folder for its results.
Plugins plugins = new Plugins().AddRule("two_step", Control.CatchPerYear, settings =>
{
    double trigger = settings.Number("trigger"),
        catchPerYear = settings.Number("catch_per_year");
    return () => new TwoStepRule(trigger, catchPerYear);
});

RunResults results = await Evaluation.RunAsync(args[0], args[1], new EvaluationOptions { Plugins = plugins, Overwrite = true });
MetricResult risk = results.Metric("base", "own", "risk_mean");
Console.WriteLine($"Risk: {risk.Value:P1} ± {risk.McSe:P1}");

/// <summary>A fixed catch, halved while the estimated stock is under a trigger.</summary>
internal sealed class TwoStepRule(double trigger, double catchPerYear) : IRule
{
    public Advice Decide(Situation situation) =>
        situation.Estimate?.SsbRatio < trigger
            ? new Advice(catchPerYear / 2, Zone.Trigger)
            : new Advice(catchPerYear, Zone.Target);
}
