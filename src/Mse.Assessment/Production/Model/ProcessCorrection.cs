namespace Mse.Assessment;

/// <summary>
/// At a joint mode r, K and q soak up much of the process error, so it comes out too small, and every interval too narrow. This
/// term moves it to where it would be with the other parameters integrated out, as REML does: Slope x (ln value - LogCentre).
/// </summary>
internal readonly record struct ProcessCorrection(double Slope, double LogCentre)
{
    // The search climbs from the joint mode by this much in ln sd.
    private const double Step = 0.2;
    private const int MostSteps = 14;
    private const double LeastSd = 0.02;

    /// <summary>No correction if the joint mode, or a refit beside it, cannot be found.</summary>
    public static ProcessCorrection Find(ProductionParameters layout, ParameterSet parameters, OptimiserSettings settings)
    {
        var likelihood = new ProductionLikelihood(layout);
        Optimum last = Optimiser.Fit(parameters, likelihood, layout.Components.Length, FitMethod.PosteriorMode, settings);
        if (!last.Converged)
            return default;
        ParameterSpec process = parameters[layout.Process];
        double power = layout.Setup.Process.Form switch
        {
            ErrorForm.Variance => 2,
            ErrorForm.Precision => -2,
            _ => 1,
        };
        double lowest = Math.Log(Math.Max(LeastSd, Math.Pow(last.Values[layout.Process], 1 / power))) - Step;
        List<(double LogValue, double Marginal, double HalfLogDeterminant)> climb = [];
        while (climb.Count < 3 || (climb.Count < MostSteps && climb[^1].Marginal < climb[^2].Marginal))
        {
            double logValue = power * (lowest + Step * climb.Count);
            double value = Math.Exp(logValue);
            last = Optimiser.Fit(
                parameters.Holding(layout.Process, value),
                likelihood,
                layout.Components.Length,
                FitMethod.PosteriorMode,
                OptimiserSettings.ForRefits,
                last
            );
            double half = last.Converged ? last.Curvature!.LogDeterminant() / 2 : double.NaN;
            if (double.IsNaN(half))
                break;
            double prior = process.Prior is null
                ? 0
                : new PriorLoss(process.Prior).At(Math.Clamp(value, process.Lower, process.Upper)).Loss;
            climb.Add((logValue, last.Objective + prior + half, half));
        }

        return climb is [.., var before, var middle, var after]
            ? new ProcessCorrection(
                (after.HalfLogDeterminant - before.HalfLogDeterminant) / (after.LogValue - before.LogValue),
                middle.LogValue
            )
            : default;
    }
}
