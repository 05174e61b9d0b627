using System.Buffers;
using System.Globalization;
using System.Text;

namespace Mse.Results;

/// <summary>
/// `batches.log`: a line for each committed batch, with the checksums of its parts. Appending the line is the commit.
/// A line ends in its own checksum, so one that is torn or damaged counts as absent.
/// </summary>
internal static class Journal
{
    public const string FileName = "batches.log";

    public static Dictionary<Batch, JournalEntry> Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        Dictionary<Batch, JournalEntry> entries = [];
        foreach (string line in File.Exists(path) ? File.ReadLines(path) : [])
        {
            int last = line.LastIndexOf(' ');
            if (last > 0 && line == Seal(line[..last]) && Parse(line[..last].Split(' ')) is var entry)
                entries[entry.Batch] = entry;
        }

        return entries;
    }

    public static byte[] ToBytes(IEnumerable<JournalEntry> entries) =>
        Encoding.UTF8.GetBytes(string.Concat(entries.Select(entry => Seal(Format(entry)) + "\n")));

    private static string Seal(string text) => Invariant($"{text} {Checksum.Of(Encoding.UTF8.GetBytes(text)).Crc:x8}");

    private static string Format(JournalEntry entry)
    {
        Batch batch = entry.Batch;
        return Invariant($"{batch.OperatingModel + 1} {batch.FirstReplicate + 1} ")
            + Invariant($"{batch.Replicates} {batch.FirstProcedure + 1} {batch.Procedures}")
            + string.Concat(entry.Parts.Select(part => Invariant($" {part.Name} {part.Checksum.Length} {part.Checksum.Crc:x8}")));
    }

    private static JournalEntry Parse(string[] words) =>
        new(
            new Batch(Number(words[0]) - 1, Number(words[1]) - 1, Number(words[2]), Number(words[3]) - 1, Number(words[4])),
            [
                .. words[5..]
                    .Chunk(3)
                    .Select(part => new StoredPart(part[0], new Checksum(Number(part[1]), Convert.ToUInt32(part[2], 16)))),
            ]
        );

    private static int Number(string word) => int.Parse(word, CultureInfo.InvariantCulture);
}

internal sealed record JournalEntry(Batch Batch, IReadOnlyList<StoredPart> Parts);

internal sealed record StoredPart(string Name, Checksum Checksum)
{
    public bool IsIntact(string folder, Batch batch) => ReadIntact(folder, batch, _ => this) is not null;

    /// <summary>Null if the part is missing or damaged. Its bytes last only as long as <paramref name="read"/> does.</summary>
    public T? ReadIntact<T>(string folder, Batch batch, Func<ArraySegment<byte>, T> read)
        where T : class
    {
        var file = new FileInfo(Path.Combine(folder, EncodedPart.PathOf(batch, Name)));
        if (!file.Exists || file.Length != Checksum.Length)
            return null;
        var bytes = new ArraySegment<byte>(ArrayPool<byte>.Shared.Rent(Checksum.Length), 0, Checksum.Length);
        try
        {
            using (FileStream stream = file.OpenRead())
                stream.ReadExactly(bytes);
            return Checksum.Of(bytes) == Checksum ? read(bytes) : null;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(bytes.Array!);
        }
    }
}
