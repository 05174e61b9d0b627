namespace Mse.Results;

/// <summary>
/// A run being written. Whenever it stops, the folder holds whole batches that the next attempt keeps.
/// Parts are flushed to the disk only at the end: after a power cut their checksums tell which survived.
/// </summary>
internal sealed class RunStore
{
    private readonly ResultsFolder folder;
    private readonly Manifest manifest;
    private readonly Dictionary<Batch, JournalEntry> committed = [];

    /// <summary>
    /// Keeps the intact batches of the same run, and refuses a folder with other results. Overwriting replaces anything
    /// but the same run unfinished, so that a command with --overwrite can also be repeated without losing work.
    /// </summary>
    public RunStore(ResultsFolder folder, Manifest wanted, RunOrigin origin, bool overwrite)
    {
        Manifest? stored = FindSameRun(folder, wanted, origin, overwrite);
        var replacing = new Replacing(overwrite, origin.InputPaths);
        if (stored is null)
            folder.Clear(ResultKind.Run, replacing);
        this.folder = folder;
        manifest = wanted with { Complete = false, BatchSize = stored?.BatchSize ?? wanted.BatchSize };
        Batches = manifest.BatchSize!.Cut(manifest.Study!);

        // In this order, so that a report never stands beside results that it does not describe.
        folder.RemoveReport(replacing);
        folder.WriteManifest(manifest);
        if (stored is not null)
            Damaged = KeepIntactBatches();
        Missing = [.. Batches.Where(batch => !committed.ContainsKey(batch))];
    }

    public IReadOnlyList<Batch> Batches { get; }

    /// <summary>What was left to compute when the folder was opened.</summary>
    public IReadOnlyList<Batch> Missing { get; }

    /// <summary>How many of those had been stored, and were found damaged.</summary>
    public int Damaged { get; }

    public void Commit(EncodedBatch batch)
    {
        foreach (EncodedPart part in batch.Parts)
        {
            if (!ResultsFolder.PartNames.Contains(part.Name))
                throw new InvalidOperationException($"A results folder has no part '{part.Name}'.");
            folder.Write(EncodedPart.PathOf(batch.Batch, part.Name), part.Bytes.Span);
        }

        var entry = new JournalEntry(batch.Batch, [.. batch.Parts.Select(part => new StoredPart(part.Name, part.Checksum))]);
        folder.Append(Journal.FileName, Journal.ToBytes([entry]));
        committed[batch.Batch] = entry;
    }

    /// <summary>
    /// Marks the run complete. The journal is put in batch order, so that the folder does not show how the work was shared.
    /// </summary>
    public Manifest Finish()
    {
        folder.Write(Journal.FileName, Journal.ToBytes(Batches.Select(batch => committed[batch])));
        Manifest complete = manifest with { Complete = true };
        folder.WriteManifest(complete, committed.Values.SelectMany(PartPaths).Append(Journal.FileName));
        return complete;
    }

    private static IEnumerable<string> PartPaths(JournalEntry entry) =>
        entry.Parts.Select(part => EncodedPart.PathOf(entry.Batch, part.Name));

    private static Manifest? FindSameRun(ResultsFolder folder, Manifest wanted, RunOrigin origin, bool overwrite)
    {
        const string Otherwise = "To start afresh, choose another folder, or add --overwrite to replace these results.";
        if (!File.Exists(Path.Combine(folder.Path, Manifest.FileName)))
            return null;
        Manifest stored;
        try
        {
            stored = Manifest.Read(folder.Path);
        }
        catch (InputException unreadable)
        {
            return overwrite ? null : throw new InputException($"{unreadable.Message} {Otherwise}");
        }

        string? change = RunChanges.Find(stored, wanted, Path.GetFileName(origin.ScenarioPath))
            ?? (
                origin.UsesLibraryCode
                    ? "an earlier run, and there is no telling whether the C# rules and estimators are still the same."
                    : null
            );
        if (overwrite)
            return change is null && !stored.Complete ? stored : null;
        return change is null
            ? stored
            : throw new InputException(new Location(folder.Path), $"this folder holds {change} {Otherwise}");
    }

    private int KeepIntactBatches()
    {
        Dictionary<Batch, JournalEntry> listed = Journal.Read(folder.Path);
        JournalEntry[] wanted = [.. Batches.Where(listed.ContainsKey).Select(batch => listed[batch])];
        JournalEntry[] intact = [.. wanted.Where(entry => entry.Parts.All(part => part.IsIntact(folder.Path, entry.Batch)))];
        foreach (JournalEntry entry in intact)
            committed[entry.Batch] = entry;
        folder.Write(Journal.FileName, Journal.ToBytes(intact));
        folder.RemovePartsExcept(intact.SelectMany(PartPaths));
        return wanted.Length - intact.Length;
    }
}

/// <summary>What a run is made from, beyond what its manifest says.</summary>
internal sealed record RunOrigin
{
    public string? ScenarioPath { get; init; }

    /// <summary>Files that --overwrite must not remove, such as the draws in a fit's folder.</summary>
    public IReadOnlyCollection<string> InputPaths { get; init; } = [];

    /// <summary>Code has no hash in the manifest, so its stored results are never reused.</summary>
    public bool UsesLibraryCode { get; init; }
}
