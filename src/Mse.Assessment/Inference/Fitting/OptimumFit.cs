using MathNet.Numerics.Distributions;

namespace Mse.Assessment;

/// <summary>Maximum likelihood and the posterior mode, with delta-method errors and asymptotic draws.</summary>
internal static class OptimumFit
{
    private const int MostForRatioTest = 12;
    private const double Z975 = 1.959963984540054, Z75 = 0.6744897501960817;

    public static FitResult Run(AssessmentModel model, FitSettings settings, ParallelOptions parallel, IProgress<Stage>? progress)
    {
        progress?.Report(new Stage("Optimising", 0));
        Optimum optimum = Optimiser.Fit(model, settings.Method, settings.Optimiser);
        if (optimum.Stop == OptimiserStop.BadStart) throw Fitter.NoStart(model);
        progress?.Report(new Stage("Optimising", 1));
        (double[][] draws, int rejected) = Draw(model, optimum, settings, parallel);
        var fit = new FitResult(model, settings.Method,
            [.. Summarise(model, optimum), .. Fitter.ObjectiveRows(model, optimum.Values, settings.Method, optimum.Objective)])
        {
            Values = optimum.Values,
            ValueDraws = draws,
            Draws = QuantityTable.Tabulate(model, draws, parallel),
            Optimum = optimum,
            OnBound = optimum.OnBound,
            NotIdentified = optimum.NotIdentified,
            Effort =
            [
                ("Estimated parameters", optimum.Point.Length), ("Evaluations", optimum.Evaluations), ("Largest gradient", optimum.MaxGradient),
                ("Starts tried", optimum.Starts.Count),
                ("Starts that reached this optimum", optimum.Starts.Count(objective => Math.Abs(objective - optimum.Objective) < 1e-3)),
                ("Asymptotic draws", draws.Length), ("Draws that the data rule out", rejected),
            ],
        };
        Judge(fit, optimum, rejected);
        CompareDraws(fit);
        return fit;
    }

    private static IEnumerable<QuantitySummary> Summarise(AssessmentModel model, Optimum optimum)
    {
        var table = new QuantityTable(model, optimum.Values);
        double[] estimates = table.Compute(optimum.Values), errors = optimum.StandardErrors(estimates.Length, table.Compute);
        HashSet<string> held = [.. optimum.OnBound, .. optimum.NotIdentified];
        for (int i = 0; i < estimates.Length; i++)
        {
            (string name, QuantityKind kind) = table.Quantities[i];
            (double estimate, double sd) = (estimates[i], held.Contains(name) || !optimum.Converged ? double.NaN : errors[i]);
            int coordinate = Array.IndexOf(optimum.Space.Places, model.Parameters.IndexOf(name));
            double At(double z) =>
                coordinate >= 0 ? Along(optimum.Space.TransformOf(coordinate), optimum.Point[coordinate], z * sd)
                : kind == QuantityKind.Positive && estimate > 0 ? estimate * Math.Exp(z * sd / estimate) : estimate + z * sd;
            if (kind != QuantityKind.DrawsOnly) yield return new QuantitySummary(name, estimate, sd, At(-Z975), At(-Z75), At(Z75), At(Z975));
        }
    }

    // A parameter's interval is made on its unbounded scale, so that it stays within its bounds.
    private static double Along(Transform transform, double coordinate, double change) =>
        transform.At(coordinate + change / transform.At(coordinate).Slope).Value;

    private static (double[][] Draws, int Rejected) Draw(AssessmentModel model, Optimum optimum, FitSettings settings, ParallelOptions parallel)
    {
        const int Attempts = 100;
        ILikelihood likelihood = model.NewLikelihood();
        Func<double[], bool> plausible = Plausibility(model, optimum);
        List<double[]> draws = [];
        int attempt = 0;
        for (; draws.Count < settings.AsymptoticDraws && attempt < Attempts * (draws.Count + 1); attempt++)
        {
            parallel.CancellationToken.ThrowIfCancellationRequested();
            double[] values = optimum.Draw(new RandomStream(settings.Seed, "asymptotic", attempt));
            if (likelihood.IsPossible(values) && plausible(values)) draws.Add(values);
        }

        return (draws.Count > 0 ? [.. draws] : [optimum.Values], attempt - draws.Count);
    }

    // Where the likelihood has a curved ridge, normal draws fall off it into stocks that the data rule out. With few parameters they can be told
    // by the 99.99% likelihood-ratio region. With many, small departures from a quadratic add up, and it would refuse every draw.
    private static Func<double[], bool> Plausibility(AssessmentModel model, Optimum optimum)
    {
        int count = optimum.Directions.Length;
        if (count is 0 or > MostForRatioTest || model.Parameters.Specs.Any(spec => spec.Role == ParameterRole.State)) return _ => true;
        var objective = new JointObjective(optimum.Space, model.NewLikelihood(), model.Components.Count, [.. optimum.Values]);
        double[] gradient = new double[objective.Dimension];
        double ceiling = objective.Evaluate(optimum.Space.PointOf(optimum.Values), gradient) + ChiSquared.InvCDF(count, 0.9999) / 2;
        return values => objective.Evaluate(optimum.Space.PointOf(values), gradient) < ceiling;
    }

    // Risks come from the draws and intervals from the delta method, so a reader must know if the two part ways.
    private static void CompareDraws(FitResult fit)
    {
        if (!fit.Converged || StockStatus.Last(fit, fit.Model.Outline.StockRatio) is not { Sd: > 0 } status) return;
        double[] drawn = Statistics.Quantiles(fit.Draws.Doubles(status.Name), 0.025, 0.975);
        if (Math.Log(drawn[1] / drawn[0]) < 2 * Math.Log(status.Q975 / status.Q025)) return;
        fit.Warnings.Add($"The asymptotic draws of {status.Name} ({Figures.Number(drawn[0])} to {Figures.Number(drawn[1])}) spread far wider than its "
            + $"interval ({Figures.Number(status.Q025)} to {Figures.Number(status.Q975)}). Use 'method: nuts' for risks and for scenarios.");
    }

    private static void Judge(FitResult fit, Optimum optimum, int rejected)
    {
        const string Advice = "Try other 'start' values, more 'optimiser.restarts', priors on weakly informed parameters, or fixing some of them.";
        string? problem = optimum.Stop switch
        {
            OptimiserStop.StepLimit => "The optimiser ran out of steps. Raise 'optimiser.max_steps'.",
            OptimiserStop.Stalled => Invariant($"The optimiser stopped short of an optimum, with a gradient of {optimum.MaxGradient:G2}."),
            OptimiserStop.Saddle => "The optimiser stopped at a saddle, not at an optimum.",
            _ => null,
        };
        if (problem is not null) fit.Problems.Add($"{problem} {Advice}");
        if (fit.OnBound.Count > 0)
            fit.Warnings.Add($"On a bound: {Fitter.List(fit.OnBound)}. Errors and draws treat these as known. "
                + "Widen the bounds if they are not real limits.");
        if (fit.NotIdentified.Count > 0 && optimum.Converged)
            fit.Warnings.Add($"Not identified by the data: {Fitter.List(fit.NotIdentified)}. "
                + "Errors and draws treat these as known, and so understate the uncertainty. Fix them or give them priors.");
        if (rejected > 0.05 * fit.ValueDraws.Count)
            fit.Warnings.Add($"The normal approximation is poor: {Figures.Percent(rejected / (double)(rejected + fit.ValueDraws.Count))} "
                + "of its draws are ruled out by the data, and were drawn again. Use 'method: nuts' for risks.");
        string[] ignored = [.. fit.Model.Parameters.Specs.Where(spec =>
            spec is { IsFixed: false, Prior.Family: not (Family.Uniform or Family.LogUniform) }).Select(spec => spec.Name)];
        if (fit.Method == FitMethod.MaximumLikelihood && ignored.Length > 0)
            fit.Warnings.Add($"Maximum likelihood takes only the bounds from the priors on {Fitter.List(ignored)}. "
                + "Use 'method: posterior_mode' or 'nuts' to apply them.");
    }
}
