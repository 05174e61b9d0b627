using System.Diagnostics;
using Mse.Assessment;

namespace Mse.Benchmarks;

/// <summary>The full-size seabob example on two cores: its mode, and its posterior beside the truth that made its data.</summary>
internal sealed class SeabobPosterior : IBenchmark
{
    public const string Example = "scenarios/seabob-assessment.yaml";

    public string Name => "seabob-posterior";

    /// <summary>A truth.csv by name.</summary>
    public static Dictionary<string, double> ReadTruth(string path, InputFiles files)
    {
        Table table = Table.Read(path, files);
        return table.Texts("name").Zip(table.NumbersWithGaps("value", Interval.Any)).ToDictionary();
    }

    public IEnumerable<Measurement> Run(string scratch)
    {
        AssessmentFile file = AssessmentFile.Load(Example, new InputFiles());
        (FitResult Fit, double Seconds, string Time) Fit(FitMethod method)
        {
            FitResult? found = null;
            Stopwatch clock = Stopwatch.StartNew();
            double cpu = Tools.CpuSeconds(() =>
                found = Fitter.Fit(file.Model, file.Settings with { Method = method }, workers: 2)
            );
            return (
                found!,
                clock.Elapsed.TotalSeconds,
                $"{Figures.Number(clock.Elapsed.TotalSeconds)} s ({Figures.Number(cpu)} s of CPU)"
            );
        }

        var mode = Fit(FitMethod.PosteriorMode);
        yield return new(
            "posterior mode, with standard errors",
            mode.Time,
            "",
            "",
            "under 10 s",
            mode.Fit.Converged && mode.Seconds < 10
        );
        (FitResult fit, double seconds, string time) = Fit(FitMethod.Nuts);
        Dictionary<string, double> effort = fit.Effort.ToDictionary();
        Dictionary<string, double> truth = ReadTruth("scenarios/data/seabob/truth.csv", new InputFiles());
        double megabytes = Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;
        double rhat = effort["Largest R-hat"];
        double diverged = effort["Divergences"] / effort["Iterations after warm-up"];
        double size = Math.Min(effort["Least bulk effective size"], effort["Least tail effective size"]);
        yield return new(
            Invariant($"posterior of {effort["Estimated parameters"]} parameters"),
            time,
            "the original: a few days",
            "",
            "under 300 s",
            fit.Converged && seconds < 300
        );
        yield return new(
            "peak memory of this process",
            $"{Figures.Number(megabytes)} MB",
            "",
            "",
            "under 1 GB",
            megabytes < 1000
        );
        yield return new("largest R-hat", Figures.Number(rhat, 4), "", "", "under 1.01", rhat < 1.01);
        yield return new("least effective size", Figures.Number(size), "", "", "over 400", size > 400);
        yield return new("divergences", Figures.Percent(diverged), "", "", "under 0.5%", diverged < 0.005);
        QuantitySummary status = fit["last_ssb_ratio"];
        double actual = truth[status.Name];
        yield return new(
            "last SSB/SSBmsy, with 95% interval",
            Invariant($"{status.Estimate:0.000} ({status.Q025:0.000} to {status.Q975:0.000})"),
            Invariant($"truth {actual:0.000}"),
            "",
            "covers the truth",
            actual > status.Q025 && actual < status.Q975
        );
    }
}
