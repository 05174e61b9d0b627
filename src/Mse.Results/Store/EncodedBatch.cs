using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mse.Results;

/// <summary>A batch's parts as Parquet files. Workers make these, so that the writer has only bytes to commit.</summary>
internal sealed record EncodedBatch(Batch Batch, IReadOnlyList<EncodedPart> Parts)
{
    public static EncodedBatch Of(BatchResult result) =>
        new(
            result.Batch,
            [
                .. result
                    .Parts.OrderBy(part => part.Key, StringComparer.Ordinal)
                    .Select(part => EncodedPart.Of(part.Key, ParquetFile.Write(part.Value))),
            ]
        );
}

internal sealed record EncodedPart(string Name, ReadOnlyMemory<byte> Bytes, Checksum Checksum)
{
    public static EncodedPart Of(string name, ReadOnlyMemory<byte> bytes) => new(name, bytes, Checksum.Of(bytes.Span));

    /// <summary>Where a part lies in a results folder. The numbers count from 1, and names sort in batch order.</summary>
    public static string PathOf(Batch batch, string name) =>
        Invariant(
            $"{name}/part-{batch.OperatingModel + 1:D4}-{batch.FirstReplicate + 1:D7}-{batch.FirstProcedure + 1:D6}.parquet"
        );
}

/// <summary>A file's length and CRC-32C. It finds damage at memory speed, and is no defence against forgery.</summary>
internal readonly record struct Checksum(int Length, uint Crc)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Checksum Of(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
            crc = BitOperations.Crc32C(crc, word);
        foreach (byte last in bytes[(bytes.Length & ~7)..])
            crc = BitOperations.Crc32C(crc, last);
        return new Checksum(bytes.Length, ~crc);
    }
}
