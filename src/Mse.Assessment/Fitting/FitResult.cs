namespace Mse.Assessment;

/// <summary>A finished fit, by any method.</summary>
internal sealed class FitResult(AssessmentModel model, FitMethod method, IReadOnlyList<QuantitySummary> estimates)
{
    private readonly Dictionary<string, QuantitySummary> byName = estimates.ToDictionary(row => row.Name);

    public AssessmentModel Model { get; } = model;

    public FitMethod Method { get; } = method;

    /// <summary>
    /// The reported quantities and the parameters. But for NUTS, also `objective` and each component as `objective[NAME]`.
    /// </summary>
    public IReadOnlyList<QuantitySummary> Estimates { get; } = estimates;

    /// <summary>
    /// One set of values to draw fitted curves from: the optimum, or the draw nearest the middle of the posterior.
    /// </summary>
    public required double[] Values { get; init; }

    /// <summary>The values of each posterior or asymptotic draw. An evaluation has one.</summary>
    public required IReadOnlyList<double[]> ValueDraws { get; init; }

    /// <summary>A column for each parameter and reported quantity, with a row for each of <see cref="ValueDraws"/>.</summary>
    public required Frame Draws { get; init; }

    /// <summary>The seed that it was fitted with, for whatever is drawn from it afterwards.</summary>
    public int Seed { get; set; }

    /// <summary>Null unless the method finds one.</summary>
    public Optimum? Optimum { get; init; }

    /// <summary>Why the fit failed, each with what to try.</summary>
    public List<string> Problems { get; } = [];

    /// <summary>What a reader should know, though the fit stands.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>
    /// How the warning of <see cref="RisksAreRough"/> opens. A scenario knows it by this among a stored fit's messages.
    /// </summary>
    public const string PoorApproximation = "The normal approximation is poor";

    /// <summary>Whether an optimum's draws fail to agree with it, so that each risk must be shown as rough.</summary>
    public bool RisksAreRough { get; set; }

    /// <summary>The sentence that goes with each printed risk, after a space. Empty if it needs none.</summary>
    public string RiskCaution =>
        RisksAreRough
            ? " These risks are rough, because the normal approximation is poor here: use 'method: nuts' for them."
            : "";

    /// <summary>Parameters that the optimiser left on a bound.</summary>
    public IReadOnlyList<string> OnBound { get; init; } = [];

    /// <summary>Parameters that the data leave undecided at the optimum.</summary>
    public IReadOnlyList<string> NotIdentified { get; init; } = [];

    /// <summary>How the algorithm did, as pairs of a measure and its value.</summary>
    public IReadOnlyList<(string Measure, double Value)> Effort { get; init; } = [];

    public bool Converged => Problems.Count == 0;

    public QuantitySummary this[string name] => byName[name];

    public QuantitySummary? Find(string name) => byName.GetValueOrDefault(name);

    /// <summary>The elements of a vector, in order.</summary>
    public QuantitySummary[] Vector(string stem) =>
        [.. Estimates.Where(row => row.Name.StartsWith(stem + "[", StringComparison.Ordinal))];

    /// <summary>A vector against its labels, with its 50% and 95% intervals, and dashed lines at any reference levels.</summary>
    public Chart Trajectory(string stem, string title, string yLabel, params double[] levels)
    {
        QuantitySummary[] rows = Vector(stem);
        double[] Of(Func<QuantitySummary, double> part) => [.. rows.Select(part)];
        double[] times = Of(row => row.Time);
        List<Layer> layers = [];
        if (rows.Any(row => double.IsFinite(row.Q025)))
        {
            layers.Add(new Layer(Mark.Band, "95% interval", times, Of(row => row.Q025), Of(row => row.Q975)));
            layers.Add(new Layer(Mark.Band, "50% interval", times, Of(row => row.Q25), Of(row => row.Q75)));
        }

        layers.Add(new Layer(Mark.Line, Method == FitMethod.Nuts ? "Median" : "Estimate", times, Of(row => row.Estimate)));
        if (levels.Length > 0)
            layers.Add(new Layer(Mark.Horizontal, "", [], levels));
        return new Chart(title, "Year", yLabel, layers);
    }
}
