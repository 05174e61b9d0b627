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
        double Fit(int seed) =>
            Fitter
                .Fit(file.Model, file.Settings with { Seed = seed })
                .Estimates.Select(row => row.EssBulk)
                .Aggregate(double.MinNumber);
        Fit(0);
        double size = 0;
        double seconds = Tools.CpuSeconds(() => size = Enumerable.Range(1, Seeds).Sum(Fit));
        double rate = size / seconds;
        string ours = Invariant($"{rate:0} ({size / Seeds:0} in {seconds / Seeds:0.00} s, mean of {Seeds} seeds)");
        foreach (
            (string program, string package, double? target) in new[] { ("Stan", "rstan", (double?)20), ("JAGS", "rjags", null) }
        )
        {
            string what = $"lowest bulk effective size per CPU second, against {program}";
            string wanted = target is null ? "" : Invariant($"{target}×");
            if (!RPackages.Has(package))
            {
                yield return new Measurement(what, ours, $"needs the R package {package}", "", wanted, null);
                continue;
            }

            (double peerSize, double peerSeconds) = Peer(program.ToLowerInvariant(), Path.Combine(scratch, $"{program}.csv"));
            double ratio = rate * peerSeconds / peerSize;
            yield return new Measurement(
                what,
                ours,
                Invariant($"{peerSize / peerSeconds:0.0} ({peerSize:0} in {peerSeconds:0.0} s)"),
                Invariant($"{ratio:0}×"),
                wanted,
                target is null ? null : ratio >= target
            );
        }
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
