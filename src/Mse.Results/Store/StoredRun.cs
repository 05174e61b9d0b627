namespace Mse.Results;

/// <summary>A finished run, open for reading on any number of threads. It yields nothing that is incomplete or damaged.</summary>
internal sealed class StoredRun
{
    private const string Mend = "Repeat the 'mse run' command that made this folder";

    private readonly PartReader read;

    private StoredRun(Manifest manifest, IReadOnlyList<Batch> batches, PartReader read)
    {
        Manifest = manifest;
        Study = manifest.Study!;
        Batches = batches;
        this.read = read;
    }

    private delegate Frame? PartReader(Batch batch, string part, Func<string, bool>? wanted);

    /// <summary>Whether it has <see cref="PathColumns"/> in place of its months.</summary>
    public bool IsInMemory { get; private init; }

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
        Dictionary<Batch, JournalEntry> entries = Journal.Read(path);
        var run = new StoredRun(manifest, size.Cut(study), (batch, part, wanted) =>
            Read(path, entries[batch], batch, part, wanted)
        );
        int stored = run.Batches.Count(entries.ContainsKey);
        string share = Invariant($"{stored} of {run.Batches.Count} batches");
        if (!manifest.Complete)
            throw new InputException(
                new Location(path),
                $"this run is not finished ({share} are stored). {Mend}, and it will carry on."
            );
        if (stored < run.Batches.Count)
            throw new InputException(
                new Location(Path.Combine(path, Journal.FileName)),
                $"this file is missing or damaged: it lists {share}. {Mend} to compute the rest."
            );
        return run;
    }

    /// <summary>A run of batches that were recorded for charts, and never written.</summary>
    public static StoredRun InMemory(Manifest manifest, IReadOnlyList<BatchResult> results)
    {
        Dictionary<Batch, IReadOnlyDictionary<string, Frame>> parts = results.ToDictionary(one => one.Batch, one => one.Parts);
        return new StoredRun(manifest, [.. results.Select(one => one.Batch)], (batch, part, wanted) =>
            parts[batch].GetValueOrDefault(part)?.Only(wanted)
        )
        {
            IsInMemory = true,
        };
    }

    /// <summary>All columns of a batch's part, or those wanted. Null if the batch has no such part.</summary>
    public Frame? Read(Batch batch, string part, Func<string, bool>? wanted = null) => read(batch, part, wanted);

    private static Frame? Read(string path, JournalEntry entry, Batch batch, string part, Func<string, bool>? wanted)
    {
        if (entry.Parts.FirstOrDefault(stored => stored.Name == part) is not { } found)
            return null;
        string file = Path.Combine(path, EncodedPart.PathOf(batch, part));
        return found.ReadIntact(path, batch, bytes => ParquetFile.Read(bytes, wanted))
            ?? throw new InputException(
                new Location(file),
                $"this part is missing or damaged. {Mend}, and it will be computed again."
            );
    }
}
