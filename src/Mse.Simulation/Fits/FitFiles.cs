using System.Text;
using System.Text.Json;
using Mse.Assessment;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>The files of a fit.</summary>
internal static class FitFiles
{
    public const string OperatingModel = "operating-model.yaml";

    /// <summary>What a scenario needs to continue the stock.</summary>
    public static IReadOnlyList<string> Conditioning { get; } = [OperatingModel, "draws.parquet", "fitted-history.csv", FitVerdict.FileName];

    /// <summary>The contents of <see cref="Conditioning"/>, in its order.</summary>
    public static byte[][] ForConditioning(FitResult fit, IEnumerable<string> findings)
    {
        OperatingExport export = fit.Model.Export(fit);
        return [Encoding.UTF8.GetBytes(export.Yaml), ParquetFile.Write(fit.Draws), Csv(export.History),
            new FitVerdict(fit.Problems, [.. fit.Warnings, .. findings]).ToBytes()];
    }

    /// <summary>Fits a file with all its checks and stores the results. What the folder held is replaced only once the fit is done.</summary>
    public static FitReport FitAndStore(AssessmentFile file, ResultsFolder folder, bool overwrite, int workers,
        IProgress<Stage>? progress, CancellationToken cancellation)
    {
        InputFiles inputs = file.Root.Context.Files;
        if (!overwrite) folder.Clear(ResultKind.Fit, overwrite, inputs.Contents.Keys);
        FitReport report = FitReport.Make(file, workers, progress, cancellation);
        byte[][] conditioning = ForConditioning(report.Fit, report.Findings);
        folder.Clear(ResultKind.Fit, overwrite, inputs.Contents.Keys);
        foreach ((string name, byte[] bytes) in Conditioning.Zip(conditioning)) folder.Write(name, bytes);
        folder.Write("estimates.csv", Csv(FitReport.Tabulate(report.Fit.Estimates, new Frame(report.Fit.Estimates.Count))));
        folder.Write("sections.json", JsonSerializer.SerializeToUtf8Bytes(report.Sections, Manifest.Json));
        foreach ((string name, Frame table) in report.Tables) folder.Write($"tables/fit-{name}.csv", Csv(table));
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
        folder.Write(Manifest.FileName, manifest.ToBytes());
        return report;
    }

    private static byte[] Csv(Frame frame) => Encoding.UTF8.GetBytes(CsvFile.Write(frame));
}
