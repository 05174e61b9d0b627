using System.Globalization;
using Mse.Assessment;

namespace Mse.Benchmarks;

/// <summary>
/// The lowest bulk effective size per CPU second on the Skagerrak model, beside Stan and JAGS.
/// Warm-up counts and compiling does not.
/// Ours also pays for its start, derived quantities and checks, and its lowest size is over those quantities too.
/// </summary>
internal sealed class SkagerrakBenchmark : IBenchmark
{
    private const int Chains = 4;
    private const int Seeds = 5;

    public string Name => "skagerrak";

    public IEnumerable<Measurement> Run(string scratch)
    {
        AssessmentFile file = AssessmentFile.Load("scenarios/skagerrak-assessment.yaml", new InputFiles());
        (double Size, double Risk) Fit(int seed)
        {
            FitResult fit = Fitter.Fit(file.Model, file.Settings with { Seed = seed });
            return (
                fit.Converged ? fit.Estimates.Select(row => row.EssBulk).Aggregate(double.MinNumber) : 0,
                StockStatus.Share(fit.Draws.Doubles("b_bmsy[2011]"), ratio => ratio < 0.3)
            );
        }

        Fit(0);
        (double Size, double Risk)[] fits = [];
        double seconds = Tools.CpuSeconds(() => fits = [.. Enumerable.Range(1, Seeds).Select(Fit)]);
        double size = fits.Sum(fit => fit.Size);
        double rate = size / seconds;
        string ours = Invariant($"{rate:0} ({size / Seeds:0} in {seconds / Seeds:0.00} s, mean of {Seeds} seeds)");
        foreach (
            (string program, string package, double? target) in new[] { ("Stan", "rstan", (double?)200), ("JAGS", "rjags", null) }
        )
        {
            string what = $"lowest bulk effective size per CPU second, against {program}";
            string wanted = target is null ? "" : Invariant($"{target}×");
            if (!RPackages.Has(package))
            {
                yield return new Measurement(what, ours, $"needs the R package {package}", "", wanted, null);
                continue;
            }

            string path = Path.Combine(scratch, $"{program}.csv");
            (double peerSize, double peerSeconds) = Peer(program.ToLowerInvariant(), path);
            double ratio = rate * peerSeconds / peerSize;
            yield return new Measurement(
                what,
                ours,
                Invariant($"{peerSize / peerSeconds:0.0} ({peerSize:0} in {peerSeconds:0.0} s)"),
                Invariant($"{ratio:0}×"),
                wanted,
                target is null ? null : ratio >= target
            );
            if (target is not null)
                yield return Tail(fits.Average(fit => fit.Risk), size, path);
        }
    }

    // The long tail is of large K and low status. Stan's draws hold the logs of status from 1970.
    private static Measurement Tail(double risk, double size, string stanDraws)
    {
        double[] logStatus = Table.Read(stanDraws, new InputFiles()).Numbers("log_status[42]", Interval.Any);
        double[] isLow = Array.ConvertAll(logStatus, log => log < Math.Log(0.3) ? 1.0 : 0);
        double peerSize = new ChainDiagnostics(Chains, isLow.Length / Chains).Summarise("", isLow).EssBulk;
        double error = Math.Sqrt(risk * (1 - risk) * (1 / size + 1 / peerSize));
        return new Measurement(
            "the long tail: chance that B/Bmsy was under 0.3 in 2011",
            Figures.Percent(risk),
            $"Stan: {Figures.Percent(isLow.Average())}",
            "",
            Invariant($"within 3 Monte Carlo errors ({300 * error:0.0} points)"),
            Math.Abs(risk - isLow.Average()) < 3 * error
        );
    }

    private static (double Size, double Seconds) Peer(string program, string path)
    {
        string printed = Tools.Run(
            "Rscript",
            "benchmarks/peers/skagerrak.R",
            program,
            "scenarios/data/skagerrak.csv",
            "benchmarks/peers",
            path
        );
        Table draws = Table.Read(path, new InputFiles());
        var diagnostics = new ChainDiagnostics(Chains, draws.RowCount / Chains);
        return (
            draws.Headings.Min(name => diagnostics.Summarise(name, draws.Numbers(name, Interval.Any)).EssBulk),
            double.Parse(printed.Trim().Split('\n')[^1], CultureInfo.InvariantCulture)
        );
    }
}

internal static class RPackages
{
    public static bool Has(string package)
    {
        try
        {
            return Tools.Run("Rscript", "-e", $"cat(nzchar(system.file(package = '{package}')))") == "TRUE";
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return false;
        }
    }
}
