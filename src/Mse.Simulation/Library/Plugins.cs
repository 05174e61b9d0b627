using Mse.Assessment;
using Mse.Hcr;

namespace Mse.Simulation;

/// <summary>Rules and estimators of your own, which a scenario names as a `type`.</summary>
public sealed class Plugins
{
    internal Dictionary<string, RuleReader> Rules { get; } = new(Registry<RuleReader>.All);

    internal Dictionary<string, EstimatorReader> Estimators { get; } = [];

    internal bool HasAny { get; private set; }

    /// <summary>
    /// Adds a rule. <paramref name="read"/> is called while the scenario loads, and returns what makes a fresh rule for each
    /// replicate, on any thread.
    /// </summary>
    public Plugins AddRule(string type, Control control, Func<Settings, Func<IRule>> read)
    {
        Rules.Add(type, (block, context) => new RuleDefinition(control, read(new Settings(block)))
        {
            Texts = new Dictionary<string, string> { ["plugin"] = type },
            UsesEstimate = context.HasEstimator,
            IsOwn = true,
        });
        HasAny = true;
        return this;
    }

    /// <summary>
    /// Adds an estimator. <paramref name="read"/> is called while the scenario loads, and returns what makes a fresh estimator
    /// for each replicate, on any thread.
    /// </summary>
    public Plugins AddEstimator(string type, Func<Settings, Func<IEstimator>> read)
    {
        if (TruthEstimator.Types.Contains(type) || Registry<EstimatorReader>.All.ContainsKey(type))
            throw new ArgumentException($"'{type}' is a built-in estimator.", nameof(type));
        Estimators.Add(type, (block, context) =>
            new EstimatorDefinition(read(new Settings(block)), null, context.SeriesNames) { ReadsCatchRate = true }
        );
        HasAny = true;
        return this;
    }
}
