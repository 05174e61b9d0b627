namespace Mse.Assessment;

/// <summary>Reads a procedure's `estimator:` block, whose `type` has been read, once for each operating model.</summary>
internal delegate EstimatorDefinition EstimatorReader(Node block, EstimatorContext context);

/// <summary>What an estimator's reader may know of the study.</summary>
/// <param name="SeriesNames">The series that the operating model observes, besides monthly catch and effort.</param>
internal sealed record EstimatorContext(IReadOnlyList<string> SeriesNames)
{
    /// <summary>
    /// The type of the base operating model, and what its status is measured against.
    /// They are the same for every operating model.
    /// </summary>
    public (string Type, StatusBasis Basis)? BaseModel { get; init; }

    /// <summary>The year of a series' first real value in the base model, or null.</summary>
    public Func<string, int?> FirstYearOf { get; init; } = _ => null;

    /// <summary>
    /// Whether the operating model's reference years had another mean weight than its future, so that numbers cannot tell its
    /// status.
    /// </summary>
    public bool MeanWeightChanged { get; init; }
}

/// <summary>An estimator's settings, checked.</summary>
/// <param name="Create">Makes one for each replicate, from any thread.</param>
/// <param name="Basis">What its status is measured against. Null if that is the operating model's own, or is not known.</param>
/// <param name="SeriesRead">The named series that it uses.</param>
internal sealed record EstimatorDefinition(Func<IEstimator> Create, StatusBasis? Basis, IReadOnlyList<string> SeriesRead)
{
    /// <summary>Whether it takes catch over effort as an index.</summary>
    public bool ReadsCatchRate { get; init; }
}

internal static class EstimateErrors
{
    /// <summary>The logs of an estimate's status and of its catch at the reference F, whose standard errors go with it.</summary>
    public static void Logs(Estimate estimate, Span<double> logs)
    {
        double landed = estimate.ReferenceFPerYear > 0 ? estimate.CatchAt(estimate.ReferenceFPerYear) : estimate.Biomass;
        logs[0] = Math.Log(estimate.SsbRatio);
        logs[1] = Math.Log(Math.Max(landed, double.Epsilon));
    }
}
