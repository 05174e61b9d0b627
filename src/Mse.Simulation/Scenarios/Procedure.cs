using Mse.Assessment;
using Mse.Hcr;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// A procedure under test. <paramref name="Estimators"/> are by operating model, and null if the procedure has no estimator.
/// </summary>
internal sealed record Procedure(
    ProcedureDescription Description,
    Policy Policy,
    IReadOnlyDictionary<string, ProcedureEstimator>? Estimators
)
{
    public required RuleTerms Terms { get; init; }

    /// <summary>The numbers that its readers asked for. Of a grid, only the first procedure has them.</summary>
    public IReadOnlyList<RuleSetting> Settings { get; init; } = [];

    public string Name => Description.Name;

    /// <summary>Its name, or that of its grid.</summary>
    public string Family => Description.Family ?? Name;

    /// <summary>
    /// Procedures that agree on this take the same steps in the same months, and can share a block of the loop.
    /// </summary>
    public (string Rule, PolicyForm Policy, string? Program) Form =>
        (Description.Rule, Policy.Form, Policy.Rule.Program is null ? null : Name);

    /// <summary>Whether it fits a model, and so costs far more than the stock does.</summary>
    public bool Refits { get; } = Estimators is not null && !TruthEstimator.Types.Contains(Description.Estimator);

    /// <summary>Whether it looks at the reported catch.</summary>
    public bool ReadsCatch => Refits || Policy.Rule.IsOwn || Policy.Rule.ReadsCatchRate;

    /// <summary>The advice in force before the start: as stated, or else the last year's fishing.</summary>
    public double? InitialIn(OperatingModel model) => Policy.Initial ?? model.LastYear(Policy.Rule.Control);

    public bool ReadsCatchRateIn(OperatingModel model) =>
        Policy.Rule.IsOwn || Policy.Rule.ReadsCatchRate || Estimators?[model.Name].Definition?.ReadsCatchRate == true;

    /// <summary>The named series that it reads. A user's own code may read any.</summary>
    public IReadOnlyList<string> SeriesReadIn(OperatingModel model)
    {
        if (Policy.Rule.IsOwn)
            return model.SeriesNames;
        if (Estimators?[model.Name].Definition is { } estimator)
            return estimator.SeriesRead;
        return Policy.Rule is { ReadsCatchRate: false, Series: { } series } ? [series.Text()] : [];
    }

    /// <summary>What its estimator measures status against, if that is not what the operating model does.</summary>
    public StatusBasis? OtherBasisIn(OperatingModel model) =>
        Estimators?[model.Name].Definition?.Basis is { } basis && basis != model.Dynamics.Reference.Stated ? basis : null;
}

/// <summary>
/// A procedure's estimator in one operating model. <paramref name="Definition"/> is null for `perfect` and `shortcut`.
/// </summary>
internal sealed record ProcedureEstimator(EstimatorSource Create, EstimatorDefinition? Definition = null);

/// <summary>
/// Makes one replicate's estimator. Only `perfect` and `shortcut` look at the truth, which real data do not have.
/// </summary>
internal delegate IEstimator EstimatorSource(Truth? truth);
