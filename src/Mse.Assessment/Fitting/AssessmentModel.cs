namespace Mse.Assessment;

/// <summary>
/// Reads an assessment file into a model. The keys common to all assessments (format, name, type, method, seed, sampler,
/// optimiser, diagnostics, sensitivities, simulate) are read elsewhere. It is called again for each peel and sensitivity run.
/// </summary>
internal delegate AssessmentModel AssessmentReader(Node root, DataCut cut);

/// <summary>The data that a diagnostic refit goes without.</summary>
/// <param name="Peel">The last years to drop altogether.</param>
/// <param name="HoldOut">The last years in which only catch is fitted.
/// Their other data stay in <see cref="AssessmentModel.Series"/>, to be predicted.</param>
internal readonly record struct DataCut(int Peel = 0, int HoldOut = 0);

/// <summary>A model with its data. It never changes once read, so threads share it.</summary>
internal abstract class AssessmentModel
{
    public ParameterSet Parameters { get; } = new();

    /// <summary>The file that it was read from, for errors that belong to no one line.</summary>
    public Location Source { get; set; } = new("the assessment");

    /// <summary>The names of the parts of the negative log-likelihood, such as one for each data source.</summary>
    public abstract IReadOnlyList<string> Components { get; }

    public abstract AssessmentOutline Outline { get; }

    /// <summary>The data that get residuals, a runs test, predictive p-values and hindcasts.</summary>
    public virtual IReadOnlyList<ObservedSeries> Series => [];

    /// <summary>A likelihood with its own working memory, for one thread.</summary>
    public abstract IModelLikelihood NewLikelihood();

    /// <summary>
    /// The likelihood that the chains use.
    /// It differs only by the Jacobian of a model's own change of variables, which must not move a mode.
    /// </summary>
    public virtual IModelLikelihood NewSamplingLikelihood() => NewLikelihood();

    /// <summary>Starts from the last optimum of a like model, if there is one.</summary>
    public Optimum FindOptimum(FitMethod method, OptimiserSettings settings, Optimum? last = null) =>
        Settle(Optimiser.Fit(Parameters, NewLikelihood(), Components.Count, method, settings, last));

    /// <summary>The optimum to keep, given the one that the optimiser found.</summary>
    public virtual Optimum Settle(Optimum found) => found;

    /// <summary>Reasons why a fit that the algorithm accepts is still no fit, each with what to try.</summary>
    public virtual IEnumerable<string> Problems(FitResult fit) => [];

    /// <summary>A likely cause, with its cure, should the fit fail or not start.</summary>
    public virtual string? WhyNoFit() => null;

    /// <summary>Whether a converged refit for a diagnostic can be used.</summary>
    public virtual bool Accepts(Optimum refit) => NewLikelihood().IsPossible(refit.Values);

    /// <summary>What a reader should know of a fit that stands.</summary>
    public virtual IEnumerable<string> Caveats(FitResult fit) => [];

    /// <summary>
    /// The model's own parts of the report. They follow the summary and the status, and come before the diagnostics.
    /// </summary>
    public virtual IEnumerable<Section> Sections(FitResult fit) => [];

    /// <summary>Further results, each written as tables/fit-NAME.csv.</summary>
    public virtual IEnumerable<(string Name, Frame Table)> Tables(FitResult fit) => [];

    /// <summary>Its own diagnostics of a fit that converged.</summary>
    public virtual IEnumerable<ReportPart> Checks(Refits refits) => [];

    /// <summary>What a scenario needs, besides the draws, to continue this stock.</summary>
    public abstract OperatingExport Export(FitResult fit);

    /// <summary>
    /// Makes data like the model's own from true values, first drawing the random effects into <paramref name="values"/>.
    /// </summary>
    /// <returns>Each new table, under the dotted key that names its file in the assessment file, such as `data`.</returns>
    public abstract IEnumerable<(string Key, Frame Table)> Simulate(double[] values, Random random);
}

/// <summary>
/// Observations with normal errors, on the log scale unless <paramref name="Log"/> is false.
/// Times are in years, in order, with no gaps as NaN.
/// </summary>
internal sealed record ObservedSeries(string Name, double[] Times, double[] Values, bool Log = true)
{
    /// <summary>
    /// False where each value has a parameter of its own, so that the residuals are smooth however right the model is.
    /// </summary>
    public bool RunsTest { get; init; } = true;

    /// <summary>A value on the scale of the errors.</summary>
    public double Scaled(double value) => Log ? Math.Log(value) : value;
}

/// <summary>
/// The text of operating-model.yaml, which names draws.parquet and fitted-history.csv, and the table for the latter.
/// </summary>
internal sealed record OperatingExport(string Yaml, Frame History)
{
    public const string AtAgeName = "fitted-at-age.csv";

    /// <summary>Biology by year and age, for a stock that has ages.</summary>
    public Frame? AtAge { get; init; }
}
