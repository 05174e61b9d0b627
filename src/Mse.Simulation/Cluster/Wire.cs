using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.Serialization;
using System.Text;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>Little-endian integers, and bytes or text after their length.</summary>
internal sealed class WireWriter(int expectedBytes)
{
    private readonly ArrayBufferWriter<byte> buffer = new(expectedBytes + 256);

    public ReadOnlyMemory<byte> Written => buffer.WrittenMemory;

    public static ReadOnlyMemory<byte> Of(EncodedBatch result)
    {
        WireWriter writer = new WireWriter(result.Parts.Sum(part => part.Bytes.Length))
            .Batch(result.Batch)
            .Int(result.Parts.Count);
        foreach (EncodedPart part in result.Parts)
            writer.Text(part.Name).Bytes(part.Bytes.Span).Int((int)part.Checksum.Crc);
        return writer.Written;
    }

    public WireWriter Int(int value)
    {
        BinaryPrimitives.WriteInt32LittleEndian(buffer.GetSpan(sizeof(int)), value);
        buffer.Advance(sizeof(int));
        return this;
    }

    public WireWriter Bytes(ReadOnlySpan<byte> bytes)
    {
        Int(bytes.Length).buffer.Write(bytes);
        return this;
    }

    public WireWriter Text(string text) => Bytes(Encoding.UTF8.GetBytes(text));

    public WireWriter Batch(Batch batch) =>
        Int(batch.OperatingModel).Int(batch.FirstReplicate).Int(batch.Replicates).Int(batch.FirstProcedure).Int(batch.Procedures);
}

/// <summary>Reads what <see cref="WireWriter"/> wrote. It allocates nothing on the word of a length.</summary>
internal sealed class WireReader(ReadOnlyMemory<byte> bytes)
{
    public int Int() => BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int)).Span);

    public ReadOnlyMemory<byte> Bytes() => Take(Int());

    public string Text() => Encoding.UTF8.GetString(Bytes().Span);

    public Batch Batch() => new(Int(), Int(), Int(), Int(), Int());

    public EncodedBatch Result()
    {
        Batch batch = Batch();
        List<EncodedPart> parts = [];
        for (int left = Int(); left > 0; left--)
        {
            parts.Add(EncodedPart.Of(Text(), Bytes()));
            if (parts[^1].Checksum.Crc != (uint)Int())
                throw new SerializationException("A result was damaged on its way from a worker.");
        }

        return new EncodedBatch(batch, parts);
    }

    private ReadOnlyMemory<byte> Take(int length)
    {
        if (length < 0 || length > bytes.Length)
            throw new SerializationException("A message is cut short.");
        ReadOnlyMemory<byte> taken = bytes[..length];
        bytes = bytes[length..];
        return taken;
    }
}
