namespace Mse.Assessment;

/// <summary>A fitted assessment file. It is the fit that `mse fit` makes, without the report and its refits.</summary>
public sealed class StockAssessment
{
    private readonly FitResult fit;

    private StockAssessment(FitResult fit) => this.fit = fit;

    /// <summary>Whether the fit passed its checks.</summary>
    public bool Converged => fit.Converged;

    /// <summary>Why it did not, each with what to try.</summary>
    public IReadOnlyList<string> Problems => fit.Problems;

    /// <summary>What to know even if it did, such as parameters on a bound.</summary>
    public IReadOnlyList<string> Warnings => fit.Warnings;

    /// <summary>The names of the estimates, such as `msy` and `b_bmsy[2011]`.</summary>
    public IReadOnlyList<string> Names => [.. fit.Estimates.Select(row => row.Name)];

    /// <summary>Reads and fits an assessment file, on every core.</summary>
    /// <exception cref="InputException">The file or its data are wrong.</exception>
    public static StockAssessment Fit(string path, CancellationToken cancellation = default)
    {
        AssessmentFile file = AssessmentFile.Load(path, new InputFiles());
        return new StockAssessment(Fitter.Fit(file.Model, file.Settings, Environment.ProcessorCount, null, cancellation));
    }

    /// <summary>The posterior median, or the value at the optimum.</summary>
    public double Estimate(string name) => fit.Find(name)?.Estimate ?? throw Unknown(name, Names);

    /// <summary>The posterior draws or, for an optimum, draws from its normal approximation.</summary>
    public IReadOnlyList<double> Draws(string name) =>
        fit.Draws.Columns.ContainsKey(name) ? fit.Draws.Doubles(name).AsReadOnly() : throw Unknown(name, fit.Draws.Columns.Keys);

    private static ArgumentException Unknown(string name, IEnumerable<string> known) =>
        new($"There is no '{name}'. {Spelling.Suggest(name, known)}", nameof(name));
}
