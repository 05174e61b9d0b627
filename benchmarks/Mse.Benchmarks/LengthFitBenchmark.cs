using Mse.Assessment;

namespace Mse.Benchmarks;

/// <summary>
/// The northern shrimp fit with its Hessian, from NSLSAP's own files.
/// They are not part of the project, so without them it times the shipped example.
/// </summary>
internal sealed class LengthFitBenchmark : IBenchmark
{
    private const string Real = "../shared/cases/nslsap.yaml";
    private const string Shipped = "scenarios/length-structured-assessment.yaml";

    // The original is not run here. This is its recorded time with its logging off.
    private const double OriginalSeconds = 2.0;

    public string Name => "length";

    public IEnumerable<Measurement> Run(string scratch)
    {
        bool real = File.Exists(Real);
        AssessmentFile file = AssessmentFile.Load(real ? Real : Shipped, new InputFiles());
        int evaluations = 0;
        void Fit()
        {
            Optimum optimum = file.Model.FindOptimum(FitMethod.MaximumLikelihood, file.Settings.Optimiser);
            evaluations =
                optimum.Converged && optimum.Directions.Length > 0
                    ? optimum.Evaluations
                    : throw new InvalidOperationException("The fit did not converge.");
        }

        for (int warming = 0; warming < 12; warming++)
            Fit();
        double seconds = Statistics.Median(Enumerable.Range(0, 7).Select(_ => Tools.CpuSeconds(Fit)));
        string ours = Invariant($"{seconds:F2} CPU s, {evaluations} evaluations");
        yield return real
            ? new Measurement(
                "Northern shrimp length model, fit and Hessian, warm",
                ours,
                "NSLSAP 2.0 s, 1267 evaluations (recorded)",
                Invariant($"{OriginalSeconds / seconds:F1}x faster"),
                "under 0.5 CPU s",
                seconds < 0.5
            )
            : new Measurement("Simulated length example, fit and Hessian, warm", ours, "", "", "", null);
    }
}
