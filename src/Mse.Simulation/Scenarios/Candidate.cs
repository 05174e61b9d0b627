using Mse.Hcr;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// A procedure under test. <paramref name="Estimators"/> has one source for each operating model, or is null if the procedure has no estimator.
/// </summary>
internal sealed record Candidate(ProcedureDescription Description, Procedure Procedure, IReadOnlyList<EstimatorSource>? Estimators)
{
    public string Name => Description.Name;

    /// <summary>Whether it fits a model, and so costs far more than the stock does.</summary>
    public bool Refits => Estimators is not null && !TruthEstimator.Types.Contains(Description.Estimator);

    /// <summary>The advice in force before the start: as stated, or else the history's last year.</summary>
    public double? InitialIn(World world) => Procedure.Initial ?? world.LastYear(Procedure.Rule.Control);
}

/// <summary>Makes one replicate's estimator. Only `perfect` and `shortcut` look at the truth, which real data do not have.</summary>
internal delegate IEstimator EstimatorSource(Truth? truth);
