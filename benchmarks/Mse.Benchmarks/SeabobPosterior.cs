using System.Diagnostics;
using System.Globalization;
using Mse.Assessment;

namespace Mse.Benchmarks;

/// <summary>
/// The full-size seabob example on two cores: its mode, and its posterior beside release 1's and the truth that made its data.
/// Both programs fit the mode first, so that neither posterior pays again for the Laplace term that it starts from.
/// </summary>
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
        (FitResult Fit, double Seconds, double Cpu, string Time) Fit(FitMethod method)
        {
            FitResult? found = null;
            Stopwatch clock = Stopwatch.StartNew();
            double cpu = Tools.CpuSeconds(() =>
                found = Fitter.Fit(file.Model, file.Settings with { Method = method }, workers: 2)
            );
            return (
                found!,
                clock.Elapsed.TotalSeconds,
                cpu,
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
        (FitResult fit, double seconds, double cpuSeconds, string time) = Fit(FitMethod.Nuts);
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
        foreach (Measurement row in BesideReleaseOne(cpuSeconds, size))
            yield return row;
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

    // Release 1 runs this same benchmark on the same file. Its burn-in has no deviations, so it has fewer parameters.
    private IEnumerable<Measurement> BesideReleaseOne(double cpu, double size)
    {
        string[][] table = [.. Tools.Run("dotnet", ReleaseOne.Benchmarks, Name).Split('\n').Select(line => line.Split(" | "))];
        string[] Row(string start) => table.Single(row => row.Length > 2 && row[1].StartsWith(start, StringComparison.Ordinal));
        static double Number(string text) => double.Parse(text, NumberStyles.Number, CultureInfo.InvariantCulture);
        string[] posterior = Row("posterior of");
        double peerCpu = Number(posterior[2].Split('(')[1].Split(' ')[0]);
        double peerSize = Number(Row("least effective size")[2]);
        yield return new(
            "CPU time of the posterior, at each program's defaults",
            Invariant($"{cpu:0.0} s, for an effective size of {size:0}"),
            Invariant($"release 1's {posterior[1]}: {peerCpu:0.0} s, for {peerSize:0}"),
            Invariant($"{cpu / peerCpu:0.00}"),
            "at most 0.5, for as great a size",
            cpu <= peerCpu / 2 && size >= peerSize
        );
        yield return new(
            "CPU time for each 1,000 effective draws",
            Invariant($"{1000 * cpu / size:0.0} s"),
            Invariant($"release 1: {1000 * peerCpu / peerSize:0.0} s"),
            Invariant($"{cpu / size / (peerCpu / peerSize):0.00}"),
            "at most 0.5",
            cpu / size <= peerCpu / peerSize / 2
        );
    }
}
