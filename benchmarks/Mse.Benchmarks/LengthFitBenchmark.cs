using Mse.Assessment;

namespace Mse.Benchmarks;

/// <summary>
/// The northern shrimp fit with its Hessian, from NSLSAP's own files, in turns with release 1.
/// The files are not part of the project, so without them it times release 1's shipped example.
/// </summary>
internal sealed class LengthFitBenchmark : IBenchmark
{
    private const string Real = "../shared/cases/nslsap.yaml";
    private const string Shipped = "scenarios/length-structured-assessment.yaml";
    private const int WarmingFits = 20;
    private const int TimedFits = 11;

    // The original is not run here. This is its recorded time with its logging off.
    private const double OriginalSeconds = 2.0;

    // The real data have three optima within this of each other, and the last bit of a start decides which a search finds.
    private const double SpreadOfOptima = 0.05;

    public string Name => "length";

    public IEnumerable<Measurement> Run(string scratch)
    {
        bool real = File.Exists(Real);
        string path = real ? Real : Path.Combine(ReleaseOne.Source, Shipped);
        AssessmentFile file = AssessmentFile.Load(path, new InputFiles());
        TimedFit FitOurs() => Time(() => file.Model.FindOptimum(FitMethod.MaximumLikelihood, file.Settings.Optimiser));
        Func<TimedFit> fitReleaseOne = OfReleaseOne(path);
        (TimedFit Ours, TimedFit ReleaseOne)[] turns =
        [
            .. Enumerable.Range(0, WarmingFits + TimedFits).Select(_ => (FitOurs(), fitReleaseOne())),
        ];
        turns = turns[WarmingFits..];
        double seconds = Statistics.Median(turns.Select(turn => turn.Ours.Seconds));
        yield return ReleaseOneLibrary.Beside(
            $"CPU time of the {(real ? "northern shrimp" : "simulated example's")} fit and Hessian, warm",
            seconds,
            Statistics.Median(turns.Select(turn => turn.ReleaseOne.Seconds))
        );
        (TimedFit ours, TimedFit releaseOne) = turns[0];
        yield return new(
            "its objective",
            Invariant($"{ours.Objective:F5}, in {ours.Evaluations} evaluations"),
            Invariant($"release 1: {releaseOne.Objective:F5}, in {releaseOne.Evaluations} evaluations"),
            "",
            Invariant($"within {SpreadOfOptima}"),
            Math.Abs(ours.Objective - releaseOne.Objective) < SpreadOfOptima
        );
        double there = Fitter.Losses(file.Model, releaseOne.Values, FitMethod.MaximumLikelihood).Components.Sum();
        yield return new(
            "the objective at release 1's estimates",
            Invariant($"{there:F8}"),
            Invariant($"release 1: {releaseOne.Objective:F8}"),
            "",
            "within 1e-8",
            Math.Abs(there - releaseOne.Objective) < 1e-8
        );
        if (real)
            yield return new(
                "the same fit, against the original program",
                $"{Figures.Number(1000 * seconds)} ms",
                "NSLSAP 2.0 s, 1267 evaluations (recorded)",
                $"{Figures.Number(OriginalSeconds / seconds)} ×",
                "under 0.5 CPU s",
                seconds < 0.5
            );
    }

    private static Func<TimedFit> OfReleaseOne(string path)
    {
        var library = new ReleaseOneLibrary();
        object file = library.Call("AssessmentFile", "Load", path, library.New("InputFiles"));
        object model = ReleaseOneLibrary.Get(file, "Model");
        object method = Enum.Parse(library.Find("FitMethod"), "MaximumLikelihood");
        object settings = ReleaseOneLibrary.Get(ReleaseOneLibrary.Get(file, "Settings"), "Optimiser");
        return () => Time(() => library.Call("Optimiser", "Fit", model, method, settings));
    }

    // The optimum of either release has these properties. Asking for its directions finds the covariance.
    private static TimedFit Time(Func<object> fit)
    {
        object? optimum = null;
        T Read<T>(string property) => (T)ReleaseOneLibrary.Get(optimum!, property);
        double seconds = Tools.CpuSeconds(() =>
        {
            optimum = fit();
            if (!Read<bool>("Converged") || Read<double[][]>("Directions").Length == 0)
                throw new InvalidOperationException("The fit did not converge.");
        });
        return new TimedFit(seconds, Read<double>("Objective"), Read<int>("Evaluations"), Read<double[]>("Values"));
    }

    private sealed record TimedFit(double Seconds, double Objective, int Evaluations, double[] Values);
}
