using System.Globalization;
using Mse.Assessment;
using Mse.Population;

namespace Mse.Benchmarks;

/// <summary>
/// Warm refits of the production estimator on 41 to 60 years of data, with standard errors, beside the same model in TMB.
/// </summary>
internal sealed class ProductionRefitBenchmark : IBenchmark
{
    private const int FirstYears = 40;
    private const int LastYears = 60;
    private const int Replicates = 200;
    private const int PeerReplicates = 10;
    private const string Priors = "r: {dist: lognormal, median: 0.4, sdlog: 0.5}, k: {dist: lognormal, median: 1000, sdlog: 1}";

    public string Name => "production-refits";

    public IEnumerable<Measurement> Run(string scratch)
    {
        (string Name, double ProcessSd, string Process, double Target)[] cases =
        [
            ("observation", 0, "0", 0.5),
            ("state-space", 0.1, "{dist: lognormal, median: 0.1, sdlog: 0.5}", 2),
        ];
        var ours = cases
            .Select(one =>
            {
                (double Catch, double Index)[][] histories =
                [
                    .. Enumerable.Range(0, Replicates).Select(replicate => Simulate(replicate, one.ProcessSd)),
                ];
                File.WriteAllLines(
                    Path.Combine(scratch, $"{one.Name}.csv"),
                    histories
                        .Take(PeerReplicates)
                        .SelectMany(
                            (years, replicate) => years.Select(year => Invariant($"{replicate},{year.Catch:R},{year.Index:R}"))
                        )
                        .Prepend("replicate,catch,index")
                );
                Node block = YamlFile.Parse(
                    $"{{parameters: {{{Priors}, process_sd: {one.Process}}}, indices: {{survey: {{}}}}}}",
                    "benchmark",
                    new InputContext(new InputFiles())
                );
                Func<IEstimator> create = block.ReadAll(node => ProductionEstimator.Read(node, new(["survey"]))).Create;
                Time(create, histories);
                return Time(create, histories);
            })
            .ToArray();
        double[][]? peer = RPackages.Has("TMB") ? RunPeer(scratch) : null;
        for (int i = 0; i < cases.Length; i++)
        {
            (double milliseconds, double converged, double[] statuses) = ours[i];
            string agreement = peer is null
                ? ""
                : Invariant(
                    $" (B/Bmsy within {peer[i].Skip(1).Zip(statuses, (theirs, own) => Math.Abs(own / theirs - 1)).Max():0.0e0} of ours)"
                );
            yield return new Measurement(
                $"CPU time a refit, {cases[i].Name} model",
                Invariant($"{milliseconds:0.000} ms ({Figures.Percent(converged)} converged)"),
                peer is null ? "needs the R package TMB" : Invariant($"TMB {peer[i][0]:0.0} ms{agreement}"),
                peer is null ? "" : Invariant($"{peer[i][0] / milliseconds:0}×"),
                Invariant($"under {cases[i].Target} ms"),
                milliseconds < cases[i].Target
            );
        }
    }

    // Fishing rises past Fmsy and falls back, which gives the data contrast.
    private static (double Catch, double Index)[] Simulate(int replicate, double processSd)
    {
        var curve = new ProductionCurve(0.4, 1000, 2);
        var stream = new RandomStream(1, "refits", replicate);
        var years = new (double Catch, double Index)[LastYears];
        double biomass = curve.K;
        for (int year = 0; year < years.Length; year++)
        {
            biomass *= Math.Exp(processSd * stream.Normal(2 * year));
            double f = year < 25 ? 0.02 + 0.012 * year : Math.Max(0.15, 0.32 - 0.02 * (year - 25));
            years[year] = (f * biomass, 0.01 * biomass * Math.Exp(0.2 * stream.Normal(2 * year + 1)));
            biomass += curve.Surplus(biomass) - years[year].Catch;
        }

        return years;
    }

    private static (double Milliseconds, double Converged, double[] LastStatus) Time(
        Func<IEstimator> create,
        (double Catch, double Index)[][] histories
    )
    {
        IEstimator[] estimators = [.. histories.Select(_ => create())];
        Observations[] data = [.. histories.Select(_ => new Observations(new Month(1960, 1), ["survey"]))];
        double[] statuses = new double[histories.Length];
        int converged = 0;
        void Extend(int replicate, int from, int to)
        {
            for (int year = from; year < to; year++)
            {
                for (int month = 0; month < 12; month++)
                    data[replicate].AddMonth(histories[replicate][year].Catch / 12, double.NaN);
                data[replicate].Add("survey", new Observation(new Month(1960 + year, 1), histories[replicate][year].Index));
                if (year + 1 >= FirstYears)
                    statuses[replicate] = estimators[replicate].Assess(data[replicate]).SsbRatio;
                if (year >= FirstYears && double.IsFinite(statuses[replicate]))
                    converged++;
            }
        }

        for (int replicate = 0; replicate < histories.Length; replicate++)
            Extend(replicate, 0, FirstYears);
        double seconds = Tools.CpuSeconds(() =>
        {
            for (int replicate = 0; replicate < histories.Length; replicate++)
                Extend(replicate, FirstYears, LastYears);
        });
        double refits = histories.Length * (LastYears - FirstYears);
        return (1000 * seconds / refits, converged / refits, statuses);
    }

    private static double[][] RunPeer(string scratch) =>
        [
            .. Tools
                .Run(
                    "Rscript",
                    "benchmarks/peers/production_tmb.R",
                    "benchmarks/peers/production_tmb.cpp",
                    scratch,
                    Invariant($"{FirstYears}")
                )
                .Split('\n')
                .Where(line => line.StartsWith("result ", StringComparison.Ordinal))
                .Select(line =>
                    line.Trim().Split(' ').Skip(1).Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray()
                ),
        ];
}
