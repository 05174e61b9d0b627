namespace Mse.Assessment;

/// <summary>Whether the data contradict a fixed first status, judged by a refit at the mode with that status free.</summary>
internal static class StartCheck
{
    // Half the 99th percentile of chi-squared with one degree of freedom.
    private const double LeastGain = 3.32;

    private const double LeastChange = 0.2;

    public static string? Contradiction(ProductionParameters layout, FitResult fit)
    {
        ProductionSetup setup = layout.Setup;
        if (!setup.Initial.IsFixed || fit.Method == FitMethod.Evaluate)
            return null;
        FitMethod method = fit.Method == FitMethod.Nuts ? FitMethod.PosteriorMode : fit.Method;
        OptimiserSettings settings = fit.Model.Outline.Optimiser with { Seed = fit.Seed };
        Optimum assumed = Optimiser.Fit(
            fit.Model.Parameters,
            new ProductionLikelihood(layout),
            layout.Components.Length,
            method,
            settings,
            fit.Optimum
        );
        var parameters = new ParameterSet();
        var free = new ParameterSpec("initial_b_k", new Interval(0.05, 1.5), 0.5);
        var freed = new ProductionParameters(setup with { Initial = free }, layout.Data, parameters);
        var likelihood = new ProductionLikelihood(freed);
        Optimum found = Optimiser.Fit(parameters, likelihood, freed.Components.Length, method, settings);
        double gain = assumed.Objective - found.Objective;
        if (!(gain > LeastGain) || !likelihood.IsPossible(found.Values))
            return null;

        ProductionDynamics before = new ProductionDynamics(layout).Run(assumed.Values);
        double stated = Math.Exp(before.LogInitial) / before.K;
        double estimated = found.Values[freed.Initial];
        if (Math.Abs(Math.Log(estimated / stated)) < LeastChange)
            return null;
        string lower = $"with an objective lower by {Figures.Number(gain, 2)}";
        if (estimated > 1 && stated >= 0.9)
            return $"The indices fall faster at first than the catches can explain: a start above K fits far better, {lower}. "
                + "Check the early data, or allow process error with 'process_sd'.";
        bool onBound = found.IsOnBound(Array.IndexOf(found.Space.Places, freed.Initial.Offset));
        return $"The data contradict the assumption that {Describe(setup, layout.Data.FirstYear)}. "
            + $"They fit far better from {Figures.Percent(estimated)} of K, {lower}. "
            + (
                onBound
                    ? $"Give '{setup.Initial.Name}' a prior."
                    : $"Set '{setup.Initial.Name}: estimate' under 'parameters', or give it a prior."
            );
    }

    /// <summary>A fixed start, as a clause.</summary>
    public static string Describe(ProductionSetup setup, int firstYear) =>
        setup is { InitialIsOfK: true, Initial.Start: 1 }
            ? Invariant($"the stock was unfished in {firstYear}")
            : Invariant($"the stock was at {setup.Initial.Start:G3} times {(setup.InitialIsOfK ? "K" : "Bmsy")} in {firstYear}");
}
