using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Mse.Core;

/// <summary>Parquet's hybrid encoding of small whole numbers: as runs of one value, or packed into bits.</summary>
internal static class RunsOrBits
{
    /// <param name="values">Each is from <paramref name="least"/> to under 2^<paramref name="width"/> more.</param>
    /// <param name="least">What is taken from each.</param>
    /// <param name="width">Bits for each value.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[] Encode(ReadOnlySpan<int> values, int least, int width)
    {
        // Runs are tried first, and given up once they take a quarter of the room that bits would.
        int groups = (values.Length + 7) / 8, packedLength = groups * width, length = 0;
        var bytes = new byte[packedLength + 32];
        for (ReadOnlySpan<int> rest = values; !rest.IsEmpty;)
        {
            if (length > packedLength / 4) return Pack(values, least, width, groups, bytes);
            int run = rest.IndexOfAnyExcept(rest[0]) is int end and > 0 ? end : rest.Length;
            length += ThriftWriter.Varint((ulong)run << 1, bytes.AsSpan(length));
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(length), rest[0] - least);
            length += (width + 7) / 8;
            rest = rest[run..];
        }

        return bytes[..length];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decode(ReadOnlySpan<byte> bytes, int least, int width, Span<int> values)
    {
        for (var reader = new ThriftReader(bytes); !values.IsEmpty;)
        {
            int header = reader.Varint(), value = 0;
            if (int.IsOddInteger(header))
            {
                Unpack(reader.Rest, least, width, values);
                return;
            }

            for (int shift = 0; shift < width; shift += 8) value |= reader.Take(1)[0] << shift;
            values[..(header >> 1)].Fill(least + value);
            values = values[(header >> 1)..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Unpack(ReadOnlySpan<byte> bytes, int least, int width, Span<int> values)
    {
        (ulong pending, ulong mask, int bits, int next) = (0, (1UL << width) - 1, 0, 0);
        foreach (ref int value in values)
        {
            for (; bits < width; bits += 8) pending |= (ulong)bytes[next++] << bits;
            value = least + (int)(pending & mask);
            (pending, bits) = (pending >> width, bits - width);
        }
    }

    /// <summary>Lowest bit first, padded to whole groups of eight values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[] Pack(ReadOnlySpan<int> values, int least, int width, int groups, byte[] bytes)
    {
        Array.Clear(bytes);
        int start = ThriftWriter.Varint((ulong)groups << 1 | 1, bytes), next = start, bits = 0;
        ulong pending = 0;
        foreach (int value in values)
        {
            pending |= (ulong)(uint)(value - least) << bits;
            if ((bits += width) < 32) continue;
            BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(next), (uint)pending);
            (pending, bits, next) = (pending >> 32, bits - 32, next + 4);
        }

        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(next), (uint)pending);
        return bytes[..(start + groups * width)];
    }
}
