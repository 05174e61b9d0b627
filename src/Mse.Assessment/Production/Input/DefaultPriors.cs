namespace Mse.Assessment;

/// <summary>Ready-made priors of the production model: r by resilience class, and the set of `priors: weak`.</summary>
internal static class DefaultPriors
{
    // Schaefer's r for each of FishBase's classes, as CMSY and JABBA have them.
    private static readonly OrderedDictionary<string, (double Low, double High)> Resilience = new()
    {
        ["very_low"] = (0.015, 0.1),
        ["low"] = (0.05, 0.5),
        ["medium"] = (0.2, 0.8),
        ["high"] = (0.6, 1.5),
    };

    public static ParameterSpec Initial { get; } =
        new("initial_b_k", Interval.Positive) { Prior = Lognormal(0.7, 0.7) with { Max = 1.5 } };

    public static ErrorSetup Process(ErrorSetup? stated) =>
        Fill(stated ?? new ErrorSetup(ErrorForm.Sd, new ParameterSpec("process_sd", Interval.NonNegative)), Lognormal(0.07, 0.5));

    public static ErrorSetup Observation(ErrorSetup stated) => Fill(stated, Lognormal(0.15, 0.8));

    /// <summary>Fmsy is r / shape, so the prior is scaled to give the same Fmsy under any shape.</summary>
    public static ParameterSpec R(double shape) => new("r", Interval.Positive) { Prior = Lognormal(0.3 * shape / 2, 1) };

    /// <summary>The class's range is the middle 95% of a lognormal.</summary>
    public static ParameterSpec R(Node resilience, double shape)
    {
        (double low, double high) = Resilience[resilience.Choice(Resilience.Keys)];
        Distribution prior = Lognormal(Math.Sqrt(low * high) * shape / 2, Math.Log(high / low) / (2 * 1.96));
        return new ParameterSpec("r", Interval.Positive) { Prior = prior, Origin = resilience.Location };
    }

    public static ParameterSpec K(double largestCatch) =>
        new("k", Interval.Positive) { Prior = Lognormal(10 * largestCatch, 1.2) };

    private static ErrorSetup Fill(ErrorSetup stated, Distribution prior) =>
        stated is { Form: ErrorForm.Sd, Spec: { IsFixed: false, Prior: null } }
            ? stated with
            {
                Spec = stated.Spec with { Prior = prior },
            }
            : stated;

    private static Distribution Lognormal(double median, double logSd) => new(Family.Lognormal, Math.Log(median), logSd);
}
