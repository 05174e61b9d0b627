using System.Text;
using Mse.Assessment;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Tests;

/// <summary>How one quantity's 90% intervals fared. A fit that fails its checks covers nothing.</summary>
/// <param name="Name">The estimate's.</param>
/// <param name="Covered">The data sets whose interval holds the truth.</param>
/// <param name="MeanLogError">Of the estimate over the truth, in the fits that converged.</param>
/// <param name="RmsZ">Of those errors over their standard errors, which is 1 if these are right.</param>
internal sealed record QuantityCoverage(string Name, int Covered, double MeanLogError, double RmsZ);

/// <summary>Fits the data sets of seeds 1 and on.</summary>
internal sealed record CoverageStudy(int DataSets, int Converged, IReadOnlyList<QuantityCoverage> Quantities)
{
    // The half-width of a 90% interval over that of a 95% one.
    private const double Narrowing = 1.6448536269514722 / 1.959963984540054;

    public static CoverageStudy Run(ICoverageCase source, string method, int dataSets, int workers = 1)
    {
        (string[] Names, Trial[]? Trials)[] fits =
        [
            .. Enumerable
                .Range(1, dataSets)
                .AsParallel()
                .AsOrdered()
                .WithDegreeOfParallelism(workers)
                .Select(seed => Try(source.Make(seed), method)),
        ];
        Trial[][] converged = [.. fits.Select(fit => fit.Trials).OfType<Trial[]>()];
        QuantityCoverage Summarise(string name, int place) =>
            new(
                name,
                converged.Count(trials => trials[place].Covers),
                converged.Sum(trials => trials[place].LogError) / converged.Length,
                Math.Sqrt(converged.Sum(trials => trials[place].Z * trials[place].Z) / converged.Length)
            );
        return new CoverageStudy(dataSets, converged.Length, [.. fits[0].Names.Select(Summarise)]);
    }

    /// <summary>
    /// The parts of one future under a scenario's first model and procedure, such as `outcomes`, `series` and `replicates`.
    /// </summary>
    public static IReadOnlyDictionary<string, Frame> Simulate(string scenario, params (string Path, string Text)[] tables) =>
        Simulate(scenario, new Plugins(), tables);

    public static IReadOnlyDictionary<string, Frame> Simulate(
        string scenario,
        Plugins plugins,
        params (string Path, string Text)[] tables
    )
    {
        using Study study = Study.Load(
            "scenario.yaml",
            new StudyOptions { Plugins = plugins },
            Files([.. tables, ("scenario.yaml", scenario)]),
            CancellationToken.None
        );
        return study.Run(new Batch(0, 0, 1, 0, 1), CancellationToken.None).Parts;
    }

    public static FitResult Fit(CoverageData data, string method)
    {
        AssessmentFile file = AssessmentFile.Load(
            "assessment.yaml",
            Files([.. data.Tables, ("assessment.yaml", $"method: {method}\n{data.Assessment}")])
        );
        return Fitter.Fit(file.Model, file.Settings);
    }

    private static InputFiles Files((string Path, string Text)[] texts)
    {
        var files = new InputFiles();
        foreach ((string path, string text) in texts)
            files.Add(path, Encoding.UTF8.GetBytes(text));
        return files;
    }

    private static (string[], Trial[]?) Try(CoverageData data, string method)
    {
        FitResult fit = Fit(data, method);
        return (
            Array.ConvertAll(data.Truth, truth => truth.Name),
            fit.Converged ? Array.ConvertAll(data.Truth, truth => Judge(fit, truth.Name, truth.Value)) : null
        );
    }

    // At a mode the interval is the printed one, narrowed on the log scale.
    private static Trial Judge(FitResult fit, string name, double truth)
    {
        QuantitySummary row = fit[name];
        double[] ends =
            fit.Method == FitMethod.Nuts
                ? Statistics.Quantiles(fit.Draws.Doubles(name).Where(double.IsFinite), 0.05, 0.95)
                : [.. ((double[])[row.Q025, row.Q975]).Select(end => row.Estimate * Math.Pow(end / row.Estimate, Narrowing))];
        double logError = Math.Log(row.Estimate / truth);
        double logSd = Math.Log(ends[1] / ends[0]) / (2 * 1.6448536269514722);
        return new Trial(ends[0] <= truth && truth <= ends[1], logError, logError / logSd);
    }

    private readonly record struct Trial(bool Covers, double LogError, double Z);
}
