using System.Buffers;
using System.Text;

namespace Mse.Core;

/// <summary>A struct in Thrift's compact protocol, in which Parquet's headers and footer are written. Fields go in rising order, at most 15 apart.</summary>
internal sealed class ThriftWriter
{
    public const byte Int32Type = 5, Int64Type = 6, TextType = 8, ListType = 9, StructType = 12;

    private readonly ArrayBufferWriter<byte> bytes = new();
    private int lastField;

    /// <summary>Seven bits a byte, lowest first. Returns how many bytes it took.</summary>
    public static int Varint(ulong value, Span<byte> target)
    {
        int length = 0;
        for (; value > 127; value >>= 7) target[length++] = (byte)(value | 128);
        target[length++] = (byte)value;
        return length;
    }

    public ThriftWriter Int32(int field, int value) => Field(field, Int32Type).Signed(value);

    public ThriftWriter Int64(int field, long value) => Field(field, Int64Type).Signed(value);

    public ThriftWriter Text(int field, string value) => Field(field, TextType).Text(value);

    public ThriftWriter Struct(int field, ThriftWriter value) => Field(field, StructType).Raw(value.ToArray());

    public ThriftWriter List(int field, int[] values) => values.Aggregate(List(field, Int32Type, values.Length), (writer, value) => writer.Signed(value));

    public ThriftWriter List(int field, string[] values) => values.Aggregate(List(field, TextType, values.Length), (writer, value) => writer.Text(value));

    public ThriftWriter List(int field, ThriftWriter[] values) =>
        values.Aggregate(List(field, StructType, values.Length), (writer, value) => writer.Raw(value.ToArray()));

    /// <summary>The fields and the zero that ends them.</summary>
    public byte[] ToArray() => [.. bytes.WrittenSpan, 0];

    private ThriftWriter Field(int field, byte type)
    {
        (int step, lastField) = (field - lastField, field);
        return Raw([(byte)(step << 4 | type)]);
    }

    private ThriftWriter List(int field, byte type, int count)
    {
        Field(field, ListType).Raw([(byte)(Math.Min(count, 15) << 4 | type)]);
        return count < 15 ? this : Unsigned((ulong)count);
    }

    private ThriftWriter Text(string value) => Unsigned((ulong)Encoding.UTF8.GetByteCount(value)).Raw(Encoding.UTF8.GetBytes(value));

    private ThriftWriter Signed(long value) => Unsigned((ulong)(value << 1 ^ value >> 63));

    private ThriftWriter Unsigned(ulong value)
    {
        bytes.Advance(Varint(value, bytes.GetSpan(10)));
        return this;
    }

    private ThriftWriter Raw(ReadOnlySpan<byte> value)
    {
        bytes.Write(value);
        return this;
    }
}
