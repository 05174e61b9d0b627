namespace Mse.Assessment;

/// <summary>
/// Tells the shared report and diagnostics which reported quantities mean what.
/// A stem is `ssb` for `ssb[1984]` or `ssb[1984-03]`.
/// </summary>
/// <param name="Description">The model and its data, in a sentence.</param>
/// <param name="FirstYear">The first year of data.</param>
/// <param name="LastYear">The last year of data, after any peel.</param>
internal sealed record AssessmentOutline(string Description, int FirstYear, int LastYear)
{
    /// <summary>
    /// The stem of biomass over its reference level. With <see cref="FishingRatio"/> it gives the status table and the Kobe plot.
    /// </summary>
    public QuantityLabel? StockRatio { get; init; }

    public QuantityLabel? FishingRatio { get; init; }

    /// <summary>What to try when the fit runs off, or ends where no stock can be.</summary>
    public string Remedy { get; init; } =
        "Fix the parameters that the data leave open, or give them priors and use 'method: posterior_mode' or 'nuts'.";

    /// <summary>What the fit takes as known and its results hang on, each as a clause that follows "It assumes that".</summary>
    public IReadOnlyList<string> Assumptions { get; init; } = [];

    /// <summary>Why no normal approximation can give this model's risks, if that is known before the fit.</summary>
    public string? WhyModeIsRough { get; init; }

    /// <summary>Further stems for the status table.</summary>
    public IReadOnlyList<QuantityLabel> OtherStatus { get; init; } = [];

    /// <summary>Full names of the few results that head the report and compare sensitivity runs.</summary>
    public IReadOnlyList<QuantityLabel> Headlines { get; init; } = [];

    /// <summary>Stems that get a retrospective chart and Mohn's rho.</summary>
    public IReadOnlyList<QuantityLabel> Retrospective { get; init; } = [];

    /// <summary>The stem of the process errors or recruitment deviations, for their serial correlation.</summary>
    public QuantityLabel? Deviations { get; init; }

    /// <summary>Parameters to profile unless the file names others.</summary>
    public IReadOnlyList<string> Profiles { get; init; } = [];

    /// <summary>
    /// Peels to make unless the file says otherwise. Each costs a refit and a hindcast, so a slow model should ask for few.
    /// </summary>
    public int Peels { get; init; } = 5;

    /// <summary>Whether the reader honours <see cref="DataCut.HoldOut"/>.</summary>
    public bool Hindcasts { get; init; }

    /// <summary>The settings that suit this model, which the file may change.</summary>
    public SamplerSettings Sampler { get; init; } = new();

    public OptimiserSettings Optimiser { get; init; } = new();
}

/// <summary>A reported name or stem, and what people call it, with its unit.</summary>
internal sealed record QuantityLabel(string Name, string Label);
