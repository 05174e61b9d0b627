namespace Mse.Assessment;

/// <summary>Maximum likelihood and the posterior mode, with delta-method errors and asymptotic draws.</summary>
internal static class OptimumFit
{
    private const double Z975 = 1.959963984540054;
    private const double Z75 = 0.6744897501960817;

    public static FitResult Run(AssessmentModel model, FitSettings settings, ParallelOptions parallel, IProgress<Stage>? progress)
    {
        progress?.Report(new Stage("Optimising", 0));
        Optimum optimum = model.FindOptimum(settings.Method, settings.Optimiser);
        if (optimum.Stop == OptimiserStop.BadStart)
            throw Fitter.NoStart(model);
        progress?.Report(new Stage("Optimising", 1));
        (double[][] draws, double ruledOut) = new AsymptoticDraws(
            model.NewLikelihood,
            model.Components.Count,
            optimum,
            settings.Seed
        ).Make(settings.AsymptoticDraws, parallel);
        var fit = new FitResult(
            model,
            settings.Method,
            [.. Summarise(model, optimum), .. Fitter.ObjectiveRows(model, optimum.Values, settings.Method, optimum.Objective)]
        )
        {
            Values = optimum.Values,
            ValueDraws = draws,
            Draws = QuantityTable.Tabulate(model, draws, parallel),
            Optimum = optimum,
            OnBound = optimum.OnBound,
            NotIdentified = optimum.NotIdentified,
            Effort =
            [
                ("Estimated parameters", optimum.Point.Length),
                ("Evaluations", optimum.Evaluations),
                ("Largest gradient", optimum.MaxGradient),
                ("Starts tried", optimum.Starts.Count),
                (
                    "Starts that reached this optimum",
                    optimum.Starts.Count(objective => Math.Abs(objective - optimum.Objective) < 1e-3)
                ),
                ("Asymptotic draws", draws.Length),
                ("Draws that the data rule out", Math.Round(ruledOut * draws.Length)),
            ],
        };
        Judge(fit, optimum);
        fit.Problems.InsertRange(0, Soundness.Problems(model, fit.Estimates, optimum));
        if (fit.Converged)
            CompareDraws(fit, ruledOut);
        return fit;
    }

    private static IEnumerable<QuantitySummary> Summarise(AssessmentModel model, Optimum optimum)
    {
        var table = new QuantityTable(model, optimum.Values);
        double[] estimates = table.Compute(optimum.Values);
        double[] errors = optimum.StandardErrors(estimates.Length, table.Compute);
        HashSet<string> held = [.. optimum.OnBound, .. optimum.NotIdentified];
        for (int i = 0; i < estimates.Length; i++)
        {
            (string name, QuantityKind kind) = table.Quantities[i];
            double estimate = estimates[i];
            double sd = held.Contains(name) || !optimum.Converged ? double.NaN : errors[i];
            int coordinate = Array.IndexOf(optimum.Space.Places, model.Parameters.IndexOf(name));
            double At(double z) =>
                coordinate >= 0 ? Along(optimum.Space.TransformOf(coordinate), optimum.Point[coordinate], z * sd)
                : kind == QuantityKind.Positive && estimate > 0 ? estimate * Math.Exp(z * sd / estimate)
                : estimate + z * sd;
            if (kind != QuantityKind.DrawsOnly)
                yield return new QuantitySummary(name, estimate, sd, At(-Z975), At(-Z75), At(Z75), At(Z975));
        }
    }

    // A parameter's interval is made on its unbounded scale, so that it stays within its bounds.
    private static double Along(Transform transform, double coordinate, double change) =>
        transform.At(coordinate + change / transform.At(coordinate).Slope).Value;

    // Risks come from the draws and intervals from the delta method, so a reader must know if the two part ways.
    private static void CompareDraws(FitResult fit, double ruledOut)
    {
        AssessmentOutline outline = fit.Model.Outline;
        QuantitySummary?[] statuses = [StockStatus.Last(fit, outline.StockRatio), StockStatus.Last(fit, outline.FishingRatio)];
        string? sign = statuses
            .Select(status => status is { Sd: > 0, Q025: > 0 } ? Disagreement(fit, status) : null)
            .OfType<string>()
            .FirstOrDefault()
            ?? (
                ruledOut > 0.05
                    ? $"the data rule out {Figures.Percent(ruledOut)} of its draws, which were drawn in or made again"
                    : null
            )
            ?? outline.WhyModeIsRough;
        if (sign is null)
            return;
        fit.RisksAreRough = true;
        fit.Warnings.Add($"{FitResult.PoorApproximation}: {sign}. Use 'method: nuts' for risks and for scenarios.");
    }

    // In logs, the median may be a quarter of a standard error off, and the spread half as wide again or as narrow.
    // Few draws get their own error too.
    private static string? Disagreement(FitResult fit, QuantitySummary status)
    {
        double[] drawn = Statistics.Quantiles(fit.Draws.Doubles(status.Name), 0.025, 0.5, 0.975);
        double width = Math.Log(status.Q975 / status.Q025);
        double noise = 2 / Math.Sqrt(fit.Draws.RowCount);
        bool centred = Math.Abs(Math.Log(drawn[1] / status.Estimate)) <= Math.Max(0.25, noise) * width / (2 * Z975);
        bool asWide = Math.Abs(Math.Log(Math.Log(drawn[2] / drawn[0]) / width)) <= Math.Log(1.5) + noise;
        static string Show(double low, double middle, double high) =>
            $"{Figures.Number(middle)} ({Figures.Number(low)} to {Figures.Number(high)})";
        return centred && asWide
            ? null
            : $"the draws of {status.Name} give {Show(drawn[0], drawn[1], drawn[2])}, "
                + $"and the fit gives {Show(status.Q025, status.Estimate, status.Q975)}";
    }

    private static void Judge(FitResult fit, Optimum optimum)
    {
        const string Advice =
            "Try other 'start' values, more 'optimiser.restarts', priors on weakly informed parameters, or fixing some of them.";
        string? problem = optimum.Stop switch
        {
            OptimiserStop.StepLimit => "The optimiser ran out of steps. Raise 'optimiser.max_steps'.",
            OptimiserStop.Stalled => Invariant(
                $"The optimiser stopped short of an optimum, with a gradient of {optimum.MaxGradient:G2}."
            ),
            OptimiserStop.Saddle => "The optimiser stopped at a saddle, not at an optimum.",
            _ => null,
        };
        if (problem is not null)
            fit.Problems.Add($"{problem} {Advice}");
        if (fit.OnBound.Count > 0)
            fit.Warnings.Add(
                $"On a bound: {Fitter.List(fit.OnBound)}. Errors and draws treat these as known. "
                    + "Widen the bounds if they are not real limits."
            );
        if (fit.NotIdentified.Count > 0 && optimum.Converged)
            fit.Warnings.Add(
                $"Not identified by the data: {Fitter.List(fit.NotIdentified)}. "
                    + "Errors and draws treat these as known, and so understate the uncertainty. "
                    + "Fix them, give them priors, or widen a bound that is close."
            );
        string[] ignored =
        [
            .. fit
                .Model.Parameters.Specs.Where(spec =>
                    spec is { IsFixed: false, Prior.Family: not (Family.Uniform or Family.LogUniform) }
                )
                .Select(spec => spec.Name),
        ];
        if (fit.Method == FitMethod.MaximumLikelihood && ignored.Length > 0)
            fit.Warnings.Add(
                $"Maximum likelihood takes only the bounds from the priors on {Fitter.List(ignored)}. "
                    + "Use 'method: posterior_mode' or 'nuts' to apply them."
            );
    }
}
