namespace Mse.Assessment;

/// <summary>Samples a posterior until it passes its checks or reaches its cap.</summary>
internal static class PosteriorFit
{
    // Shares of the iterations: past the first the steps are halved, and past the second the fit fails.
    private const double DivergencesToRetry = 0.005;
    private const double DivergencesToFail = 0.01;

    // The quantities are checked in this many parallel parts.
    private const int Batches = 8;

    public static FitResult Run(AssessmentModel model, FitSettings settings, ParallelOptions parallel, IProgress<Stage>? progress)
    {
        progress?.Report(new Stage("Finding a start", 0));
        Optimum mode = model.FindOptimum(FitMethod.Nuts, settings.Optimiser with { Restarts = 0, Retries = 1 });
        if (mode.Stop == OptimiserStop.BadStart)
            throw Fitter.NoStart(model);
        if (mode.Point.Length == 0)
            throw new InputException(
                model.Source,
                "every parameter is fixed, so there is nothing to sample. Use 'method: evaluate'."
            );
        progress?.Report(new Stage("Finding a start", 1));
        Sampler sampler = Start(model, mode, settings, parallel, progress);
        sampler.WarmUp();
        for (int retries = 0; ;)
        {
            sampler.Sample();
            if (sampler.Counts.Divergences > DivergencesToRetry * sampler.Counts.Iterations && retries++ < 2)
            {
                sampler.ShortenSteps();
                continue;
            }

            FitResult fit = Summarise(model, mode, sampler, settings.Sampler, parallel);
            JudgeMixing(fit, sampler, settings.Sampler);
            if (fit.Converged || !sampler.CanDouble)
            {
                fit.Problems.InsertRange(0, Soundness.Problems(model, fit.Estimates, null));
                return JudgeSteps(fit, sampler);
            }

            sampler.Double();
        }
    }

    private static Sampler Start(
        AssessmentModel model,
        Optimum mode,
        FitSettings settings,
        ParallelOptions parallel,
        IProgress<Stage>? progress
    )
    {
        int size = mode.Point.Length;
        IObjective NewObjective() =>
            new JointObjective(
                new ParameterSpace(model.Parameters, mode.Space.Places, FitMethod.Nuts),
                model.NewSamplingLikelihood(),
                model.Components.Count,
                [.. mode.Values]
            );
        IEnumerable<double[]> directions = mode.Directions.Concat(Dense.Square(size, 0.3).Where((_, i) => mode.IsHeld(i)));
        double[][] metric = MetricEstimate.Factor(directions, size) ?? Dense.Square(size, 0.1);
        bool IsOrdinary(int coordinate) => model.Parameters[mode.Space.Places[coordinate]].Role == ParameterRole.Ordinary;
        return new Sampler(NewObjective, mode.Point, metric, settings.Sampler, settings.Seed, parallel, progress)
        {
            Leaders = [.. Enumerable.Range(0, size).Where(IsOrdinary)],
        };
    }

    private static FitResult Summarise(
        AssessmentModel model,
        Optimum mode,
        Sampler sampler,
        SamplerSettings settings,
        ParallelOptions parallel
    )
    {
        double[][] points = sampler.Points;
        double[][] draws = Array.ConvertAll(points, point =>
        {
            double[] values = [.. mode.Values];
            mode.Space.Place(point, values);
            return values;
        });
        Frame table = QuantityTable.Tabulate(model, draws, parallel);
        string[] names =
        [
            .. new QuantityTable(model, draws[0])
                .Quantities.Where(quantity => quantity.Kind != QuantityKind.DrawsOnly)
                .Select(quantity => quantity.Name),
        ];
        var rows = new QuantitySummary[names.Length];
        Parallel.For(0, Batches, parallel, batch =>
        {
            var diagnostics = new ChainDiagnostics(settings.Chains, settings.Draws);
            for (int i = batch; i < rows.Length; i += Batches)
                rows[i] = diagnostics.Summarise(names[i], table.Doubles(names[i]));
        });
        (long iterations, long gradients, long divergences, long atMaxDepth) = sampler.Counts;
        return new FitResult(model, FitMethod.Nuts, rows)
        {
            Values = draws[Middle(points)],
            ValueDraws = draws,
            Draws = table,
            Effort =
            [
                ("Estimated parameters", mode.Point.Length),
                ("Chains", settings.Chains),
                ("Iterations after warm-up", iterations),
                ("Stored draws", draws.Length),
                ("Step size", sampler.StepSize),
                ("Steps an iteration", (double)gradients / iterations),
                ("Divergences", divergences),
                ("Iterations at the depth limit", atMaxDepth),
                ("Largest R-hat", rows.Select(row => row.Rhat).Aggregate(double.MaxNumber)),
                ("Least bulk effective size", rows.Select(row => row.EssBulk).Aggregate(double.MinNumber)),
                ("Least tail effective size", rows.Select(row => row.EssTail).Aggregate(double.MinNumber)),
                ("Iterations with a split step", sampler.SplitIterations),
            ],
        };
    }

    // The draw nearest the mean, with each coordinate in units of its sd.
    private static int Middle(double[][] points)
    {
        double[] distances = new double[points.Length];
        for (int i = 0; i < points[0].Length; i++)
        {
            (double mean, double variance) = MathNet.Numerics.Statistics.ArrayStatistics.MeanVariance(
                Array.ConvertAll(points, point => point[i])
            );
            for (int draw = 0; draw < points.Length && variance > 0; draw++)
                distances[draw] += (points[draw][i] - mean) * (points[draw][i] - mean) / variance;
        }

        return Math.Max(0, Array.IndexOf(distances, distances.Min()));
    }

    private static void JudgeMixing(FitResult fit, Sampler sampler, SamplerSettings settings)
    {
        string advice =
            Invariant($"after {(long)sampler.Thin * settings.Draws:N0} iterations a chain. ")
            + "Raise 'sampler.max_iterations', or give weakly informed parameters firmer priors.";
        if (fit.Estimates.Where(row => row.Rhat >= settings.MaxRhat).MaxBy(row => row.Rhat) is { } apart)
            fit.Problems.Add(
                Invariant($"The chains disagree: R-hat is {apart.Rhat:0.000} for {apart.Name}, ")
                    + Invariant($"and must be under {settings.MaxRhat}, {advice}")
            );
        static double Ess(QuantitySummary row) => double.MinNumber(row.EssBulk, row.EssTail);
        if (fit.Estimates.Where(row => Ess(row) <= settings.MinEss).MinBy(Ess) is { } slow)
        {
            string more = settings.Chains * settings.Draws < 2 * settings.MinEss ? " Store more 'sampler.draws' too." : "";
            fit.Problems.Add(
                Invariant($"The draws are too few: the effective size is {Ess(slow):0} for {slow.Name}, ")
                    + Invariant($"and must pass {settings.MinEss}, {advice}{more}")
            );
        }
    }

    private static FitResult JudgeSteps(FitResult fit, Sampler sampler)
    {
        (long iterations, _, long divergences, long atMaxDepth) = sampler.Counts;
        string diverged = Invariant(
            $"{divergences:N0} of {iterations:N0} iterations diverged ({Figures.Percent((double)divergences / iterations)})"
        );
        if (divergences > DivergencesToFail * iterations)
            fit.Problems.Add(
                $"{diverged}, so part of the posterior may be missed. "
                    + "Raise 'sampler.target_acceptance' towards 0.99, "
                    + "or use priors that keep standard deviations away from zero."
            );
        else if (divergences > 0)
            fit.Warnings.Add($"{diverged}. So few seldom matter, but raise 'sampler.target_acceptance' if the far tails do.");
        if (atMaxDepth > 0.1 * iterations)
            fit.Warnings.Add(
                $"{Figures.Percent((double)atMaxDepth / iterations)} of iterations reached 'sampler.max_depth'. "
                    + "This slows the sampler but does not bias it."
            );
        string[] improper =
        [
            .. fit
                .Model.Parameters.Specs.Where(spec =>
                    spec is { IsFixed: false, Prior: null, Role: ParameterRole.Ordinary }
                    && double.IsInfinity(spec.Upper - spec.Lower)
                )
                .Select(spec => spec.Name),
        ];
        if (improper.Length > 0 && !fit.Converged)
            fit.Warnings.Add(
                $"These have neither a prior nor two bounds, so the posterior may not exist: {Fitter.List(improper)}."
            );
        return fit;
    }
}
