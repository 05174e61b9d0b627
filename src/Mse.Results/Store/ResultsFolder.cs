using static System.IO.Path;

namespace Mse.Results;

/// <summary>
/// A results folder, held for writing by one process and one thread at a time. Files appear whole or not at all.
/// </summary>
internal sealed class ResultsFolder : IDisposable
{
    /// <summary>Where a file is written before it takes its name.</summary>
    public const string PartialName = ".mse.partial";

    public const string ChartFolder = "charts";

    private const string LockName = ".mse.lock";

    // All that Mse writes. Nothing else in the folder is ever touched.
    private static readonly string[] Reports = ["report.html", "report.md", "comparison.html", "comparison.md"];
    private static readonly string[] RunTables =
    [
        "tables/reference_points.csv",
        "tables/bands.csv",
        "tables/decision.csv",
        "tables/metrics.csv",
        "tables/decision_in_force.csv",
        "tables/overall.csv",
        "tables/objectives.csv",
        "tables/settings.csv",
        "tables/fleets.csv",
        "tables/yearly.csv",
        "tuned.yaml",
        "tuning.html",
        "tuning.md",
        "tables/tuning.csv",
    ];

    private static readonly string[] FitFiles =
    [
        "estimates.csv",
        "draws.parquet",
        "sections.json",
        "operating-model.yaml",
        "fitted-history.csv",
        "fitted-at-age.csv",
    ];

    private readonly FileStream hold;

    public ResultsFolder(string path)
    {
        if (File.Exists(path))
            throw new InputException(new Location(path), "this is a file. Name a folder for the results.");
        Path = TrimEndingDirectorySeparator(GetFullPath(path));
        try
        {
            Directory.CreateDirectory(Path);
            hold = new FileStream(
                Combine(Path, LockName),
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None,
                1,
                FileOptions.DeleteOnClose
            );
        }
        catch (IOException error) when (IsHeld(error))
        {
            throw new RunException(
                $"another run is writing to '{Path}'. Wait for it to end, stop it, or choose another folder.",
                error
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(error);
        }
    }

    /// <summary>The subfolders that hold a run's Parquet parts.</summary>
    public static IReadOnlyList<string> PartNames { get; } =
    ["outcomes", "scores", "replicates", "interim", "series", "fleets", "fleet_scores"];

    public string Path { get; }

    private static IEnumerable<string> PartFiles => PartNames.Select(name => $"{name}/part-????-???????-??????.parquet");

    /// <summary>Makes room for new results, or refuses if that would lose any results or one of the inputs.</summary>
    public void Clear(ResultKind kind, Replacing replacing)
    {
        // The other kind's names are ours only if run.json says so: a `draws.parquet` beside a run is the user's.
        ResultKind? stored = StoredKind();
        bool run = kind == ResultKind.Run || stored == ResultKind.Run;
        bool fit = kind == ResultKind.Fit || stored == ResultKind.Fit;

        // The manifest goes before the parts, so that a folder half cleared is never marked complete.
        string[] existing = Find([
            .. Reports,
            .. run ? RunTables : [],
            .. fit ? FitFiles : [],
            Manifest.FileName,
            .. run ? PartFiles.Prepend(Journal.FileName) : [],
        ]);
        if (fit)
            existing = [.. FitTables(), .. existing];
        replacing.ProtectInputs(existing);
        if (existing.Length > 0 && !replacing.Overwrite)
        {
            throw new InputException(
                new Location(Path),
                $"this folder holds other results ({GetFileName(existing[0])}). "
                    + "Choose another folder, or add --overwrite to replace them."
            );
        }

        Remove([.. existing, .. Charts(ReadLedger(), "")]);
        File.Delete(Combine(Path, ReportLedger.FileName));
    }

    /// <summary>Removes a run's report and tables, which are made from its parts.</summary>
    public void RemoveReport(Replacing replacing)
    {
        string[] existing = Find([.. Reports, .. RunTables]);
        ReportLedger ledger = ReadLedger();
        replacing.Check(existing, path => ledger.Lists(NameOf(path)));
        Remove([.. existing, .. Charts(ledger, "")]);
        Write(ReportLedger.FileName, []);
    }

    /// <summary>
    /// Writes a page with its tables and charts, and removes the charts that it no longer has.
    /// If any file may not be written, none is.
    /// </summary>
    public void Publish(string page, IReadOnlyList<(string Name, byte[] Bytes)> files, Replacing replacing)
    {
        // Whenever this stops, the ledger lists each file in both its old and its new form.
        ReportLedger ledger = ReadLedger();
        foreach ((string name, byte[] bytes) in files)
            ledger.Add(name, bytes);
        replacing.Check(files.Select(file => Combine(Path, file.Name)), path => ledger.Lists(NameOf(path)));
        Write(ReportLedger.FileName, ledger.ToBytes());
        foreach ((string name, byte[] bytes) in files)
            Write(name, bytes);
        Remove([.. Charts(ledger, page).ExceptBy(files.Select(file => file.Name), NameOf)]);
        ledger.Prune();
        Write(ReportLedger.FileName, ledger.ToBytes());
    }

    public void RemovePartsExcept(IEnumerable<string> relativePaths) =>
        Remove([.. Find(PartFiles).Except(relativePaths.Select(path => GetFullPath(path, Path)))]);

    public void Write(string relativePath, ReadOnlySpan<byte> bytes)
    {
        try
        {
            Disk.WriteWhole(Combine(Path, relativePath), Combine(Path, PartialName), bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(error);
        }
    }

    /// <summary>
    /// Puts the manifest on the disk, after the files that it vouches for.
    /// Without it a folder could not be resumed after a power cut.
    /// </summary>
    public void WriteManifest(Manifest manifest, params IEnumerable<string> vouchedFor)
    {
        try
        {
            Disk.Flush([.. vouchedFor.Select(name => GetFullPath(name, Path))]);
            Disk.WriteWhole(Combine(Path, Manifest.FileName), Combine(Path, PartialName), manifest.ToBytes(), flush: true);
            Disk.FlushNames(Path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(error);
        }
    }

    public void Append(string relativePath, ReadOnlySpan<byte> bytes)
    {
        try
        {
            File.AppendAllBytes(Combine(Path, relativePath), bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(error);
        }
    }

    public void Dispose() => hold.Dispose();

    // EWOULDBLOCK on Linux and macOS; a sharing violation on Windows.
    private static bool IsHeld(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);

    // ENOSPC, then EDQUOT on Linux and macOS, then their like on Windows.
    private static bool IsFull(Exception error) =>
        error.HResult is 28 or 122 or 69 or unchecked((int)0x80070070) or unchecked((int)0x80070027);

    private static void Remove(string[] files) => Array.ForEach(files, File.Delete);

    private ReportLedger ReadLedger() => new(Path, [.. Reports, .. RunTables]);

    // Those of a page that are as Mse wrote them. Any other stays.
    private IEnumerable<string> Charts(ReportLedger ledger, string page) =>
        Find([$"{ChartFolder}/{page}*.svg"]).Where(path => ledger.Lists(NameOf(path)));

    // Each model names its own. Version 1.0 kept no list of them, and gave none a digit or a space.
    private IEnumerable<string> FitTables()
    {
        ReportLedger ledger = ReadLedger();
        bool isListed = File.Exists(Combine(Path, ReportLedger.FileName));
        return Find(["tables/fit-*.csv"])
            .Where(path =>
                isListed
                    ? ledger.Lists(NameOf(path))
                    : GetFileNameWithoutExtension(path).All(letter => char.IsAsciiLetterLower(letter) || letter == '-')
            );
    }

    private string NameOf(string path) => GetRelativePath(Path, path).Replace('\\', '/');

    private RunException CannotWrite(Exception error) =>
        new(
            IsFull(error)
                ? $"the disk that holds '{Path}' is full. Free some space, "
                    + "or move the folder to a larger disk, and repeat the command: "
                    + "a run keeps its finished batches. With --outcomes none a run needs far less room."
                : $"cannot write to '{Path}': {error.Message} Put that right and repeat the command, or choose another folder.",
            error
        );

    private ResultKind? StoredKind()
    {
        try
        {
            return File.Exists(Combine(Path, Manifest.FileName)) ? Manifest.Read(Path).Kind : null;
        }
        catch (InputException)
        {
            // A damaged manifest vouches for no file.
            return null;
        }
    }

    private string[] Find(IEnumerable<string> patterns) =>
        [
            .. patterns.SelectMany(pattern =>
            {
                string folder = Combine(Path, GetDirectoryName(pattern)!);
                var exactly = new EnumerationOptions { MatchType = MatchType.Simple, IgnoreInaccessible = false };
                return Directory.Exists(folder) ? Directory.GetFiles(folder, GetFileName(pattern), exactly) : [];
            }),
        ];
}
