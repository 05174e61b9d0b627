namespace Mse.Results;

/// <summary>A results folder, held for writing by one process. Files appear whole or not at all.</summary>
internal sealed class ResultsFolder : IDisposable
{
    private const string LockName = ".mse.lock";

    // All that Mse writes. Nothing else in the folder is ever touched.
    private static readonly string[] OwnFiles =
    [
        "report.html", "report.md",
        "estimates.csv", "draws.parquet", "sections.json", "operating-model.yaml", "fitted-history.csv",
        "outcomes/part-*.parquet", "scores/part-*.parquet", "replicates/part-*.parquet",
        "tables/reference_points.csv", "tables/bands.csv", "tables/decision.csv", "tables/metrics.csv", "tables/fit-*.csv",
        Manifest.FileName,
    ];

    private readonly FileStream hold;

    public ResultsFolder(string path)
    {
        if (File.Exists(path)) throw new InputException(new Location(path), "this is a file. Name a folder for the results.");
        Path = Directory.CreateDirectory(path).FullName;
        try
        {
            hold = new FileStream(System.IO.Path.Combine(Path, LockName), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException error)
        {
            throw new RunException($"cannot take hold of '{path}'. If another run is writing there, wait for it or choose another folder. {error.Message}", error);
        }
    }

    public string Path { get; }

    /// <summary>Makes room for new results, or refuses if that would lose any.</summary>
    public void Clear(bool overwrite)
    {
        string[] existing = [.. OwnFiles.SelectMany(Find)];
        if (existing.Length > 0 && !overwrite)
            throw new InputException(new Location(Path), $"this folder holds other results ({System.IO.Path.GetFileName(existing[^1])}). Choose another folder, or add --overwrite to replace them.");
        foreach (string file in existing) File.Delete(file);
    }

    public void Write(string relativePath, ReadOnlySpan<byte> bytes)
    {
        string target = System.IO.Path.Combine(Path, relativePath), temporary = System.IO.Path.Combine(Path, ".mse.partial");
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(target)!);
        File.WriteAllBytes(temporary, bytes);
        File.Move(temporary, target, overwrite: true);
    }

    public void Dispose() => hold.Dispose();

    private string[] Find(string pattern)
    {
        string folder = System.IO.Path.Combine(Path, System.IO.Path.GetDirectoryName(pattern)!);
        return Directory.Exists(folder) ? Directory.GetFiles(folder, System.IO.Path.GetFileName(pattern)) : [];
    }
}
