namespace Mse.Assessment;

/// <summary>Fits a model by any method.</summary>
internal static class Fitter
{
    public static FitResult Fit(
        AssessmentModel model,
        FitSettings settings,
        int workers = 1,
        IProgress<Stage>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = workers, CancellationToken = cancellation };
        return Fit(model, settings, parallel, progress);
    }

    /// <summary>
    /// Several fits side by side, in their order. A worker with no fit left to start helps with the chains or draws of another.
    /// </summary>
    public static FitResult[] FitEach<T>(IEnumerable<T> jobs, ParallelOptions parallel, Func<T, ParallelOptions, FitResult> fit)
    {
        var workers = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, parallel.MaxDegreeOfParallelism);
        var shared = new ParallelOptions
        {
            MaxDegreeOfParallelism = parallel.MaxDegreeOfParallelism,
            CancellationToken = parallel.CancellationToken,
            TaskScheduler = workers.ConcurrentScheduler,
        };
        var tasks = new TaskFactory(parallel.CancellationToken, default, default, workers.ConcurrentScheduler);

        // Of several failures this throws the first in order, as it was thrown.
        return Task.WhenAll(jobs.Select(job => tasks.StartNew(() => fit(job, shared)))).GetAwaiter().GetResult();
    }

    public static FitResult Fit(AssessmentModel model, FitSettings settings, ParallelOptions parallel, IProgress<Stage>? progress)
    {
        CancellationToken cancellation = parallel.CancellationToken;
        settings = settings with { Optimiser = settings.Optimiser with { Seed = settings.Seed, Cancellation = cancellation } };
        FitResult fit = settings.Method switch
        {
            FitMethod.Nuts => PosteriorFit.Run(model, settings, parallel, progress),
            FitMethod.Evaluate => Evaluate(model, parallel),
            _ => OptimumFit.Run(model, settings, parallel, progress),
        };
        fit.Seed = settings.Seed;
        fit.Problems.AddRange(model.Problems(fit));
        if (DecidingBound.Applies(fit))
            fit.Problems.AddRange(DecidingBound.Problems(fit));
        if (!fit.Converged && model.WhyNoFit() is { } cause)
            fit.Problems.Add(cause);
        fit.Warnings.AddRange(model.Caveats(fit));
        string[] patchy =
        [
            .. fit.Draws.Columns.Keys.Where(name =>
                fit.Draws.Doubles(name) is var column && column.Any(double.IsFinite) && !column.All(double.IsFinite)
            ),
        ];
        if (patchy.Length > 0)
            fit.Warnings.Add($"Some draws have no value for {List(patchy)}. Summaries of the draws leave those out.");
        return fit;
    }

    /// <summary>A few names, for a message.</summary>
    public static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(8)) + (names.Count > 8 ? Invariant($" and {names.Count - 8} more") : "");

    /// <summary>
    /// The share of each component at these values, and the negative log density of the priors that a method uses.
    /// </summary>
    public static (double[] Components, double Priors) Losses(AssessmentModel model, double[] values, FitMethod method)
    {
        double[] components = new double[model.Components.Count];
        model.NewLikelihood().Evaluate(values, new double[values.Length], components);
        int[] withPriors =
            method == FitMethod.MaximumLikelihood ? [] : model.Parameters.FreePlaces(spec => spec.Prior is not null);
        return (components, withPriors.Sum(place => new PriorLoss(model.Parameters[place].Prior!).At(values[place]).Loss));
    }

    /// <summary>
    /// The rows `objective` and `objective[NAME]`. Without an <paramref name="objective"/> it is the sum of its parts.
    /// </summary>
    public static IEnumerable<QuantitySummary> ObjectiveRows(
        AssessmentModel model,
        double[] values,
        FitMethod method,
        double? objective = null
    )
    {
        (double[] components, double priors) = Losses(model, values, method);
        yield return new QuantitySummary("objective", objective ?? components.Sum() + priors);
        for (int i = 0; i < components.Length; i++)
            yield return new QuantitySummary($"objective[{model.Components[i]}]", components[i]);
        if (priors != 0 && !model.Components.Contains("priors"))
            yield return new QuantitySummary("objective[priors]", priors);
    }

    /// <summary>The error for a model that cannot be computed at any start.</summary>
    public static InputException NoStart(AssessmentModel model)
    {
        ParameterSpec? given = model.Parameters.Specs.FirstOrDefault(spec => spec.StartIsGiven)
            ?? model.Parameters.Specs.FirstOrDefault(spec => spec.Origin is not null);
        return new InputException(
            given?.SetAt() ?? model.Source,
            "the model cannot be computed at its starting values, nor near them. "
                + (model.WhyNoFit() ?? "Widen the priors or bounds, or give each parameter a plausible 'start'.")
        );
    }

    private static FitResult Evaluate(AssessmentModel model, ParallelOptions parallel)
    {
        double[] values = model.Parameters.StartValues();
        var table = new QuantityTable(model, values);
        IEnumerable<QuantitySummary> rows = table
            .Quantities.Zip(table.Compute(values))
            .Where(pair => pair.First.Kind != QuantityKind.DrawsOnly)
            .Select(pair => new QuantitySummary(pair.First.Name, pair.Second));
        var fit = new FitResult(model, FitMethod.Evaluate, [.. rows, .. ObjectiveRows(model, values, FitMethod.Evaluate)])
        {
            Values = values,
            ValueDraws = [values],
            Draws = QuantityTable.Tabulate(model, [values], parallel),
        };
        if (!double.IsFinite(fit["objective"].Estimate))
            throw NoStart(model);
        fit.Warnings.Add("Nothing was fitted: these results are the model at its starting values.");
        return fit;
    }
}
