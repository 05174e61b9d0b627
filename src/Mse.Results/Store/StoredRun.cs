namespace Mse.Results;

/// <summary>A finished run, open for reading on any number of threads. It yields nothing that is incomplete or damaged.</summary>
internal sealed class StoredRun
{
    private const string Mend = "Repeat the 'mse run' command that made this folder";

    private readonly Dictionary<Batch, JournalEntry> entries;

    private StoredRun(string path, Manifest manifest, StudyDescription study, BatchSize size)
    {
        Path = path;
        Manifest = manifest;
        Study = study;
        Batches = size.Cut(study);
        entries = Journal.Read(path);
    }

    public string Path { get; }

    public Manifest Manifest { get; }

    public StudyDescription Study { get; }

    /// <summary>By operating model, then replicates, then procedures.</summary>
    public IReadOnlyList<Batch> Batches { get; }

    public static StoredRun Open(string path)
    {
        Manifest manifest = Manifest.Read(path);
        if (manifest is not { Kind: ResultKind.Run, Study: { } study, BatchSize: { Replicates: > 0, Procedures: > 0 } size })
            throw new InputException(
                new Location(path),
                "these are not the results of a run. Name a folder that 'mse run' wrote."
            );
        var run = new StoredRun(path, manifest, study, size);
        int stored = run.Batches.Count(run.entries.ContainsKey);
        string share = Invariant($"{stored} of {run.Batches.Count} batches");
        if (!manifest.Complete)
            throw new InputException(
                new Location(path),
                $"this run is not finished ({share} are stored). {Mend}, and it will carry on."
            );
        if (stored < run.Batches.Count)
            throw new InputException(
                new Location(System.IO.Path.Combine(path, Journal.FileName)),
                $"this file is missing or damaged: it lists {share}. {Mend} to compute the rest."
            );
        return run;
    }

    /// <summary>All columns of a batch's part, or those wanted. Null if the batch has no such part.</summary>
    public Frame? Read(Batch batch, string part, Func<string, bool>? wanted = null)
    {
        if (entries[batch].Parts.FirstOrDefault(stored => stored.Name == part) is not { } found)
            return null;
        string file = System.IO.Path.Combine(Path, EncodedPart.PathOf(batch, part));
        byte[] bytes = found.ReadIntact(Path, batch)
            ?? throw new InputException(
                new Location(file),
                $"this part is missing or damaged. {Mend}, and it will be computed again."
            );
        return ParquetFile.Read(bytes, wanted);
    }
}
