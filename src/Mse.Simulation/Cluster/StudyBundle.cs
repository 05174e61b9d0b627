namespace Mse.Simulation;

/// <summary>All that a worker needs to load the coordinator's study, with no disk in common.</summary>
internal sealed record StudyBundle(
    string ScenarioPath,
    int Replicates,
    int Seed,
    bool MonthlyOutcomes,
    IReadOnlyDictionary<string, byte[]> Files
)
{
    /// <summary>The coordinator's, from which the files' paths start.</summary>
    public string WorkingFolder { get; init; } = Environment.CurrentDirectory;

    public static StudyBundle Read(ReadOnlyMemory<byte> bytes)
    {
        var reader = new WireReader(bytes);
        Dictionary<string, byte[]> files = [];
        var bundle = new StudyBundle(reader.Text(), reader.Int(), reader.Int(), reader.Int() == 1, files)
        {
            WorkingFolder = reader.Text(),
        };
        for (int left = reader.Int(); left > 0; left--)
            files[reader.Text()] = reader.Bytes().ToArray();
        return bundle;
    }

    public ReadOnlyMemory<byte> ToBytes()
    {
        long length = Files.Sum(file => file.Value.Length + 4L * file.Key.Length + 8);
        if (length > Limits.FileBytes)
            throw new InputException(
                new Location(ScenarioPath),
                Invariant($"the input files total over {Limits.FileBytes >> 20} MB, too much to send to workers. Thin the draws.")
            );
        WireWriter writer = new WireWriter((int)length).Text(ScenarioPath).Int(Replicates).Int(Seed).Int(MonthlyOutcomes ? 1 : 0);
        writer.Text(WorkingFolder).Int(Files.Count);
        foreach ((string path, byte[] content) in Files.OrderBy(file => file.Key, StringComparer.Ordinal))
            writer.Text(path).Bytes(content);
        return writer.Written;
    }
}
