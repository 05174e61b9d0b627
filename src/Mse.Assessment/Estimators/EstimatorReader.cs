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

    /// <summary>Whether the operating model's recruits follow no curve, so that its levels are those of mean recruits.</summary>
    public bool HasMeanRecruits { get; init; }

    /// <summary>Those of the operating model, if it has any.</summary>
    public (int First, int Last)? Ages { get; init; }

    /// <summary>The base model's biology by age, or null if it has no ages.</summary>
    public Func<AgeSummary?> BaseStock { get; init; } = () => null;

    /// <summary>How the operating model takes a series, or null if it does not.</summary>
    public Func<string, SeriesOutline?> Series { get; init; } = _ => null;
}

/// <param name="Name">Its key.</param>
/// <param name="Measures">As a scenario words it.</param>
/// <param name="Months">Those in which it is taken or completed, from 1.</param>
/// <param name="Delay">Months until its release.</param>
internal sealed record SeriesOutline(string Name, string Measures, IReadOnlyList<int> Months, int Delay)
{
    /// <summary>Whether its values come by size or age.</summary>
    public bool HasClasses { get; init; }

    public bool IsOfOneFleet { get; init; }

    /// <summary>The years with such values before the first advice, real or simulated.</summary>
    public int YearsBeforeStart { get; init; }

    /// <summary>Its real values, by year.</summary>
    public ILookup<int, double> Real { get; init; } = Array.Empty<double>().ToLookup(_ => 0);

    /// <summary>Its last year, if that comes before the run's last assessment.</summary>
    public int? EndsIn { get; init; }
}

/// <summary>An estimator's settings, checked.</summary>
/// <param name="Create">Makes one for each replicate, from any thread.</param>
/// <param name="Basis">What its status is measured against. Null if that is the operating model's own, or is not known.</param>
/// <param name="SeriesRead">The named series that it uses.</param>
internal sealed record EstimatorDefinition(Func<IEstimator> Create, StatusBasis? Basis, IReadOnlyList<string> SeriesRead)
{
    /// <summary>Whether it takes catch over effort as an index.</summary>
    public bool ReadsCatchRate { get; init; }

    /// <summary>The series that its fit takes the catch from. The monthly catch then serves only its forecast.</summary>
    public string? CatchSeries { get; init; }

    /// <summary>The last year of each series in its own assessment file.</summary>
    public IReadOnlyDictionary<string, int> OwnLastYears { get; init; } = new Dictionary<string, int>();

    /// <summary>Where the operating model's data do not go on as its own did, each as the rest of a sentence about it.</summary>
    public IReadOnlyList<string> Mismatches { get; init; } = [];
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
