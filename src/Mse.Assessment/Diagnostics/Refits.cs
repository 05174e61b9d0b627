namespace Mse.Assessment;

/// <summary>A refit's point estimates.</summary>
/// <param name="Model">The model that was refitted.</param>
/// <param name="Converged">Whether the refit can be used.</param>
/// <param name="Estimates">Each reported quantity.</param>
/// <param name="Expected">Each series' expected values.</param>
internal sealed record Refit(
    AssessmentModel Model,
    bool Converged,
    IReadOnlyList<QuantitySummary> Estimates,
    IReadOnlyList<double[]> Expected
)
{
    public QuantitySummary[] Vector(string stem) =>
        [
            .. Estimates.Where(row =>
                row.Name.StartsWith(stem + "[", StringComparison.Ordinal) && row.Time < Model.Outline.LastYear + 1
            ),
        ];

    public double Find(string name) => Estimates.FirstOrDefault(row => row.Name == name)?.Estimate ?? double.NaN;
}

/// <summary>
/// Refits a model for the diagnostics.
/// A sampled posterior is refitted at its mode, which has no sampling noise, unless the file asks otherwise.
/// </summary>
internal sealed class Refits
{
    private readonly AssessmentFile file;
    private readonly FitResult fit;
    private readonly Lazy<Optimum> optimum;

    public Refits(AssessmentFile file, FitResult fit, ParallelOptions parallel)
    {
        this.file = file;
        this.fit = fit;
        Parallel = parallel;
        Method = fit.Method == FitMethod.Nuts ? FitMethod.PosteriorMode : fit.Method;
        Settings = file.Settings.Optimiser with
        {
            Seed = file.Settings.Seed,
            Restarts = 0,
            Retries = 1,
            Cancellation = parallel.CancellationToken,
        };
        optimum = new(() =>
            fit.Optimum ?? fit.Model.FindOptimum(Method, Settings with { Restarts = file.Settings.Optimiser.Restarts })
        );
    }

    public FitMethod Method { get; }

    public OptimiserSettings Settings { get; }

    public ParallelOptions Parallel { get; }

    /// <summary>The optimum on all the data, which every refit starts from.</summary>
    public Optimum Optimum => optimum.Value;

    /// <summary>Whether the fit's own errors are those of that optimum.</summary>
    public bool ErrorsAreAsymptotic => fit.Optimum is not null;

    /// <summary>A sentence on what the refits are, where that is not the fit's own method.</summary>
    public string Basis =>
        fit.Method == FitMethod.Nuts && !Sampled ? " These are posterior modes, so they differ from the medians above." : "";

    private bool Sampled => fit.Method == FitMethod.Nuts && file.Diagnostics.SamplePeels;

    public Refit Whole() => Sampled ? From(fit) : From(fit.Model, Optimum);

    /// <summary>A refit for each cut, in order, up to the first that leaves too few data.</summary>
    public Refit[] Without(IEnumerable<DataCut> cuts)
    {
        List<AssessmentModel> models = [];
        try
        {
            foreach (DataCut cut in cuts)
                models.Add(file.Cut(cut));
        }
        catch (InputException error)
        {
            fit.Warnings.Add(Invariant($"Only {models.Count} years could be peeled: {error.Message}"));
        }

        return Of(models);
    }

    /// <summary>A refit of each model.</summary>
    public Refit[] Of(IReadOnlyList<AssessmentModel> models)
    {
        if (Sampled)
        {
            FitResult Sample(AssessmentModel model, ParallelOptions shared) => Fitter.Fit(model, file.Settings, shared, null);
            return Array.ConvertAll(Fitter.FitEach(models, Parallel, Sample), From);
        }

        var refits = new Refit[models.Count];
        System.Threading.Tasks.Parallel.For(0, refits.Length, Parallel, i =>
            refits[i] = From(models[i], models[i].FindOptimum(Method, Settings, Optimum))
        );
        return refits;
    }

    private static Refit From(FitResult sampled)
    {
        SeriesFit[] fits = Residuals.Compute(sampled);
        return new Refit(
            sampled.Model,
            sampled.Converged,
            sampled.Estimates,
            [.. sampled.Model.Series.Select(series => Array.Find(fits, one => one.Data == series)?.Expected ?? [])]
        );
    }

    private static Refit From(AssessmentModel model, Optimum found)
    {
        if (!found.Converged)
            return new Refit(model, false, [], []);
        IModelLikelihood likelihood = model.NewLikelihood();
        var table = new QuantityTable(model, found.Values);
        QuantitySummary[] estimates =
        [
            .. table.Quantities.Zip(table.Compute(found.Values), (quantity, value) => new QuantitySummary(quantity.Name, value)),
        ];
        return new Refit(
            model,
            model.Accepts(found) && !Soundness.Problems(model, estimates, found).Any(),
            estimates,
            [.. new FitOutput().Fill(likelihood, found.Values).Fits.Select(series => series.Expected)]
        );
    }
}
