using System.Text;
using Mse.Assessment;
using Mse.Inference;
using Mse.Population;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// Turns a scenario's `fit:` into an operating model, fitting only if these inputs have not been fitted by this version.
/// </summary>
internal static class FitCache
{
    /// <summary>The environment variable that moves the cache from beside the assessment file.</summary>
    public const string FolderVariable = "MSE_CACHE";

    private const string ChecksumName = "checksum";

    /// <summary>`fit:` names an assessment file, `{file, sensitivity}`, or a folder that `mse fit` wrote.</summary>
    public static (Node Block, FitVerdict Verdict) OperatingModel(
        Node fit,
        int workers,
        IProgress<Stage>? progress,
        CancellationToken cancellation
    )
    {
        Node named = fit.IsMap ? fit["file"] : fit;
        Node? sensitivity = fit.IsMap ? fit.Optional("sensitivity") : null;
        fit.ReportUnknownKeys();
        InputFiles files = fit.Context.Files;
        string path = named.FilePath().TrimEnd('/');
        bool stored = files.IsBundle ? files.Contents.ContainsKey($"{path}/{FitFiles.OperatingModel}") : Directory.Exists(path);
        if (stored && sensitivity is not null)
            throw sensitivity.Error("a folder holds only its base fit. Name the assessment file to use a sensitivity run.");
        if (stored && !files.IsBundle && Manifest.Read(path) is not { Kind: ResultKind.Fit, Complete: true })
            throw named.Error(
                $"'{path}' does not hold a finished fit. Name a folder that 'mse fit' wrote, or an assessment file."
            );

        // A fit's files stand under its assessment's path, wherever they are cached, so that a run's inputs and its workers see
        // the same names.
        string folder =
            stored ? path
            : sensitivity is null ? $"{path}/base"
            : $"{path}/sensitivity-{sensitivity.Text()}";
        if (!stored && !files.IsBundle && !files.Contents.ContainsKey($"{folder}/{FitFiles.OperatingModel}"))
        {
            foreach (
                (string name, byte[] bytes) in FitFiles.Conditioning.Zip(
                    Fetch(named, sensitivity, workers, progress, cancellation)
                )
            )
                files.Add($"{folder}/{name}", bytes);
        }

        string model = $"{folder}/{FitFiles.OperatingModel}";
        return (
            YamlFile.Parse(TextFile.Decode(files.Read(model, named.Location), model), model, fit.Context),
            FitVerdict.Read(folder, files, named.Location)
        );
    }

    private static byte[][] Fetch(
        Node named,
        Node? sensitivity,
        int workers,
        IProgress<Stage>? progress,
        CancellationToken cancellation
    )
    {
        var inputs = new InputFiles();
        AssessmentFile file = AssessmentFile.Load(named.FilePath(), inputs, named.Location);
        if (sensitivity?.Choice(file.Sensitivities.Select(run => run.Name)) is { } name)
            file = file.Sensitivities.First(run => run.Name == name).File;
        foreach ((string path, byte[] bytes) in inputs.Contents)
            named.Context.Files.Add(path, bytes);
        string key = Key(file, named.FilePath());
        string[] folders = Folders(named.FilePath());
        IEnumerable<string> Entries(IEnumerable<string> among) => among.Where(IsSafe).Select(folder => Path.Combine(folder, key));
        if (Entries(folders.Where(Directory.Exists)).Select(Load).FirstOrDefault(found => found is not null) is { } cached)
            return cached;

        FitResult result = Fitter.Fit(
            file.Model,
            file.Settings,
            workers,
            progress is null ? null : new Prefixed(progress, sensitivity?.Text() ?? file.Name),
            cancellation
        );
        byte[][] contents = FitFiles.ForConditioning(result, []);
        if (!Entries(folders).Any(entry => TrySave(entry, contents)))
            progress?.Report(
                new Stage(
                    "The fit could not be cached, and will be made again next time. "
                        + $"Set {FolderVariable} to a folder of your own.",
                    1
                )
            );
        return contents;
    }

    private static string[] Folders(string assessment) =>
        Environment.GetEnvironmentVariable(FolderVariable) is { Length: > 0 } chosen
            ? [chosen]
            :
            [
                Path.Combine(Path.GetDirectoryName(Path.GetFullPath(assessment))!, ".mse-cache"),
                Path.Combine(Path.GetTempPath(), $"mse-cache-{Environment.UserName}"),
            ];

    // Where anyone can make a folder, another user could read the draws, or plant others.
    private static bool IsSafe(string folder)
    {
        string parent = Path.TrimEndingDirectorySeparator(Path.GetFullPath(Path.Combine(folder, "..")));
        bool isShared = PrivateFolder.IsShared(parent) || parent == Path.TrimEndingDirectorySeparator(Path.GetTempPath());
        return !isShared || PrivateFolder.TryClaim(folder);
    }

    // The settings as parsed, so that a comment or another run's block changes nothing; the data's bytes; and the build of the
    // code that fits.
    private static string Key(AssessmentFile file, string path)
    {
        IEnumerable<string> data = Manifest
            .HashInputs(file.Root.Context.Files, path)
            .Where(input => input.Key != Path.GetFileName(path))
            .Select(input => $"{input.Key} {input.Value}");
        Type[] fitting = [typeof(Node), typeof(ProductionCurve), typeof(Optimiser), typeof(Fitter)];
        IEnumerable<string> builds = fitting.Select(type => type.Module.ModuleVersionId.ToString());
        string settings = file.Root.Without("sensitivities").Without("diagnostics").ToJson()!.ToJsonString();
        return InputFiles.Hash(
            Encoding.UTF8.GetBytes(string.Join('\n', [Manifest.CurrentVersion, .. builds, settings, .. data]))
        )[..32];
    }

    private static string Checksum(byte[][] contents) => string.Join('\n', contents.Select(bytes => InputFiles.Hash(bytes)));

    // An entry that is absent, half written or damaged is only a miss.
    private static byte[][]? Load(string entry)
    {
        try
        {
            if (!File.Exists(Path.Combine(entry, ChecksumName)))
                return null;
            IEnumerable<string> paths = FitFiles.Conditioning.Select(name => Path.Combine(entry, name));
            byte[][] contents = [.. paths.Where(File.Exists).Select(File.ReadAllBytes)];
            return File.ReadAllText(Path.Combine(entry, ChecksumName)) == Checksum(contents) ? contents : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static bool TrySave(string entry, byte[][] contents)
    {
        try
        {
            using var folder = new ResultsFolder(entry);
            foreach ((string name, byte[] bytes) in FitFiles.Conditioning.Zip(contents))
                folder.Write(name, bytes);
            folder.Write(ChecksumName, Encoding.UTF8.GetBytes(Checksum(contents)));
            return true;
        }
        catch (Exception error) when (error is RunException or InputException)
        {
            return false;
        }
    }

    private sealed class Prefixed(IProgress<Stage> progress, string name) : IProgress<Stage>
    {
        public void Report(Stage value) => progress.Report(value with { Name = $"{name}: {value.Name}" });
    }
}
