namespace Mse.Assessment;

/// <summary>
/// The verdict that all models share: an optimiser or a sampler can be content with a fit that describes no stock.
/// </summary>
internal static class Soundness
{
    // No stock is a hundred times its reference level, loses all but e^-20 of itself in a step, or takes a thousand years to turn
    // over.
    private const double HighestStatus = 100;
    private const double HighestF = 20;
    private const double LowestReferenceF = 1e-3;

    // Under this share of the reference F, catches leave no mark.
    private const double LeastFishing = 1e-4;

    // A 95% interval that spans more than this factor says nothing.
    private const double WidestInterval = 2500;

    // The change in a result's log along the length of a ridge, from which that result counts as undecided.
    private const double MostDrift = 0.5;

    /// <summary>Why these estimates are no fit, followed by the model's remedy. Empty if they are sound.</summary>
    public static IEnumerable<string> Problems(AssessmentModel model, IReadOnlyList<QuantitySummary> estimates, Optimum? optimum)
    {
        string?[] causes =
        [
            optimum is { Converged: true } ? Ridge(model, optimum) : null,
            OutOfRange(model, estimates) ?? Undecided(model, estimates),
        ];
        if (causes.Any(cause => cause is not null))
            yield return string.Join(" ", causes.OfType<string>().Append(model.Outline.Remedy));
    }

    /// <summary>The same test of a refit inside the loop.</summary>
    /// <param name="optimum">A converged one.</param>
    /// <param name="assess">The stock at some values.</param>
    /// <param name="highestF">The highest F of any step of the fitted history.</param>
    public static bool Holds(Optimum optimum, Func<double[], AssessedStock> assess, double highestF)
    {
        static double[] Results(AssessedStock stock) => [stock.Status.SsbRatio, 12 * stock.Reference.F, stock.Reference.Ssb];
        return IsInRange(assess(optimum.Values), highestF) && !Drifts(optimum, values => Results(assess(values))).Any();
    }

    /// <summary>The part of that test which needs no curvature.</summary>
    public static bool IsInRange(AssessedStock stock, double highestF) =>
        stock.Status.SsbRatio <= HighestStatus && 12 * stock.Reference.F >= LowestReferenceF && highestF <= HighestF;

    private static string? Ridge(AssessmentModel model, Optimum optimum)
    {
        if (optimum.NotIdentified.Count == 0)
            return null;
        var table = new QuantityTable(model, optimum.Values);
        string[] names = Array.ConvertAll(table.Quantities, quantity => quantity.Name);
        string[] results = [.. KeyResults(model, names)];
        double[] Results(double[] values)
        {
            double[] all = table.Compute(values);
            return Array.ConvertAll(results, name => all[Array.IndexOf(names, name)]);
        }

        (string Parameter, int Result)[] drifts = [.. Drifts(optimum, Results)];
        if (drifts.Length == 0)
            return null;
        string[] open = [.. drifts.Select(drift => drift.Parameter).Distinct()];
        string[] following = [.. drifts.Select(drift => results[drift.Result]).Except(open)];
        return "The fit runs off along a ridge: the data cannot decide "
            + $"{Fitter.List(open)}{(following.Length > 0 ? $", nor therefore {Fitter.List(following)}" : "")}.";
    }

    // Errors hold a parameter that is not identified at its value. That is harmless only if no result follows it.
    private static IEnumerable<(string Parameter, int Result)> Drifts(Optimum optimum, Func<double[], double[]> results)
    {
        const double Step = 1e-5;
        foreach ((string parameter, double[] ridge) in optimum.Ridges())
        {
            double[] centre = results(optimum.Values);
            double[] moved = results(optimum.ValuesAlong(ridge, Step));
            for (int result = 0; result < centre.Length; result++)
            {
                if (centre[result] > 0 && Math.Abs(Math.Log(moved[result] / centre[result])) > MostDrift * Step)
                    yield return (parameter, result);
            }
        }
    }

    // The headlines, and the last status, which not every model has among them.
    private static IEnumerable<string> KeyResults(AssessmentModel model, IReadOnlyList<string> names)
    {
        AssessmentOutline outline = model.Outline;
        string? status = names.LastOrDefault(name =>
            name.StartsWith(Invariant($"{outline.StockRatio?.Name}[{outline.LastYear}"), StringComparison.Ordinal)
        );
        return outline.Headlines.Select(headline => headline.Name).Append(status).OfType<string>().Intersect(names);
    }

    private static string? OutOfRange(AssessmentModel model, IReadOnlyList<QuantitySummary> estimates)
    {
        const string Opening = "The fit ends far outside what a stock can be:";
        IEnumerable<QuantitySummary> Rows(string? stem) =>
            estimates.Where(row => row.Name.StartsWith($"{stem}[", StringComparison.Ordinal));
        QuantitySummary? Highest(string? stem) => Rows(stem).Where(row => !double.IsNaN(row.Estimate)).MaxBy(row => row.Estimate);
        if (Highest(model.Outline.StockRatio?.Name) is { Estimate: > HighestStatus } status)
            return $"{Opening} in {status.Label} it is {Figures.Number(status.Estimate, 2)} times its reference level.";
        if (Highest("f") is { Estimate: > HighestF } f)
            return $"{Opening} F is {Figures.Number(f.Estimate, 2)} in {f.Label}, so the stock has run off to the catch itself.";
        QuantitySummary[] fished =
        [
            .. Rows(model.Outline.FishingRatio?.Name).Where(row => row.Estimate > 0).OrderByDescending(row => row.Estimate),
        ];
        if (fished.Length == 0)
            return null;

        // The highest tenth is passed over, as a start that is held small can put one year's F far above the rest.
        QuantitySummary fishing = fished[fished.Length / 10];
        if (fishing.Estimate < LeastFishing)
            return $"{Opening} it is so large that F hardly ever passes "
                + $"{Figures.Number(fishing.Estimate, 2)} times its reference level.";
        double referenceF =
            (estimates.FirstOrDefault(row => row.Name == $"f[{fishing.Label}]")?.Estimate ?? double.NaN) / fishing.Estimate;
        return referenceF is > 0 and < LowestReferenceF
            ? $"{Opening} its reference F is only {Figures.Number(referenceF, 2)}."
            : null;
    }

    private static string? Undecided(AssessmentModel model, IReadOnlyList<QuantitySummary> estimates)
    {
        HashSet<string> results = [.. KeyResults(model, [.. estimates.Select(row => row.Name)])];
        QuantitySummary? widest = estimates
            .Where(row => results.Contains(row.Name) && row.Q025 > 0)
            .MaxBy(row => row.Q975 / row.Q025);
        return widest?.Q975 / widest?.Q025 > WidestInterval
            ? $"The data cannot decide {widest!.Name}: its 95% interval runs from "
                + $"{Figures.Number(widest.Q025, 2)} to {Figures.Number(widest.Q975, 2)}."
            : null;
    }
}
