using System.Text;

namespace Mse.Core;

/// <summary>Reads what a <see cref="ThriftWriter"/> wrote.</summary>
internal ref struct ThriftReader(ReadOnlySpan<byte> bytes)
{
    /// <summary>What has not been read yet.</summary>
    public ReadOnlySpan<byte> Rest { get; private set; } = bytes;

    public ThriftStruct Struct()
    {
        var fields = new object?[16];
        for (int field = 0; Take(1)[0] is var header and not 0;) fields[field += header >> 4] = Value(header & 15);
        return new ThriftStruct(fields);
    }

    public int Varint()
    {
        long value = 0;
        for (int shift = 0; ; shift += 7)
        {
            byte next = Take(1)[0];
            value |= (long)(next & 127) << shift;
            if (next < 128) return (int)checked((uint)value);
        }
    }

    public ReadOnlySpan<byte> Take(int length)
    {
        ReadOnlySpan<byte> taken = Rest[..length];
        Rest = Rest[length..];
        return taken;
    }

    // A number is stored doubled, with its sign in the last bit. Ours are never negative.
    private object Value(int type) =>
        type switch
        {
            ThriftWriter.Int32Type or ThriftWriter.Int64Type => Varint() >>> 1,
            ThriftWriter.TextType => Encoding.UTF8.GetString(Take(Varint())),
            ThriftWriter.ListType => List(Take(1)[0]),
            _ => Struct(),
        };

    private object[] List(byte header)
    {
        var items = new object[header >> 4 < 15 ? header >> 4 : Varint()];
        for (int index = 0; index < items.Length; index++) items[index] = Value(header & 15);
        return items;
    }
}

/// <summary>A struct's fields, by their numbers.</summary>
internal sealed class ThriftStruct(object?[] fields)
{
    public int Number(int field) => (int)fields[field]!;

    public ThriftStruct Struct(int field) => (ThriftStruct)fields[field]!;

    public IEnumerable<T> List<T>(int field) => ((object[])fields[field]!).Cast<T>();
}
