using System.Text;
using System.Text.Json;
using Mse.Assessment;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>The files of a fit.</summary>
internal static class FitFiles
{
    public const string OperatingModel = "operating-model.yaml";

    /// <summary>What a scenario needs to continue the stock. Only some fits have the last.</summary>
    public static IReadOnlyList<string> Conditioning { get; } =
    [OperatingModel, "draws.parquet", "fitted-history.csv", FitVerdict.FileName, OperatingExport.AtAgeName];

    /// <summary>The contents of <see cref="Conditioning"/>, in its order.</summary>
    public static byte[][] ForConditioning(FitResult fit, IEnumerable<string> findings)
    {
        OperatingExport export = fit.Model.Export(fit);
        return
        [
            Encoding.UTF8.GetBytes(export.Yaml),
            ParquetFile.Write(fit.Draws),
            Csv(export.History),
            new FitVerdict(fit.Problems, [.. fit.Warnings, .. findings]).ToBytes(),
            .. export.AtAge is { } biology ? [Csv(biology)] : (byte[][])[],
        ];
    }

    /// <summary>
    /// Fits a file with all its checks and stores the results. What the folder held is replaced only once the fit is done.
    /// </summary>
    public static FitReport FitAndStore(
        AssessmentFile file,
        ResultsFolder folder,
        Replacing replacing,
        int workers,
        IProgress<Stage>? progress,
        CancellationToken cancellation
    )
    {
        InputFiles inputs = file.Root.Context.Files;
        if (!replacing.Overwrite)
            folder.Clear(ResultKind.Fit, replacing);
        FitReport report = FitReport.Make(file, workers, progress, cancellation);
        byte[][] conditioning = ForConditioning(report.Fit, report.Findings);
        (string Name, byte[] Bytes)[] files =
        [
            .. Conditioning.Zip(conditioning),
            ("estimates.csv", Csv(FitReport.Tabulate(report.Fit.Estimates, new Frame(report.Fit.Estimates.Count)))),
            ("sections.json", JsonSerializer.SerializeToUtf8Bytes(report.Sections, Manifest.Json)),
            .. report.Tables.Select(table => ($"tables/fit-{table.Name}.csv", Csv(table.Table))),
        ];
        replacing.Check(files.Select(made => Path.Combine(folder.Path, made.Name)), mayGo: _ => false);
        folder.Clear(ResultKind.Fit, replacing);
        folder.Publish("fit", files, replacing);
        var manifest = new Manifest
        {
            Kind = ResultKind.Fit,
            Name = file.Name,
            Seed = file.Settings.Seed,
            Complete = true,
            Converged = report.Fit.Converged,
            Scenario = file.Root.ToJson(),
            Inputs = Manifest.HashInputs(inputs, file.Root.Location.File),
        };
        folder.WriteManifest(manifest, files.Select(written => written.Name));
        return report;
    }

    private static byte[] Csv(Frame frame) => Encoding.UTF8.GetBytes(CsvFile.Write(frame));
}
