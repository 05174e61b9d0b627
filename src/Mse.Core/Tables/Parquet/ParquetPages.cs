using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Mse.Core;

/// <summary>Reads back the pages of a <see cref="ParquetColumn"/>: perhaps a dictionary, then the data.</summary>
internal static class ParquetPages
{
    public static Array Read(ReadOnlySpan<byte> pages, int type, int rows)
    {
        var reader = new ThriftReader(pages);
        ThriftStruct header = reader.Struct();
        ReadOnlySpan<byte> dictionary = header.Number(1) == ParquetColumn.DictionaryPageType ? reader.Take(header.Number(2)) : [];
        if (!dictionary.IsEmpty) header = reader.Struct();
        ReadOnlySpan<byte> data = reader.Take(header.Number(2));
        if (type == ParquetColumn.Int32Type) return Integers(dictionary, data, rows);

        int[] levels = ArrayPool<int>.Shared.Rent(rows);
        RunsOrBits.Decode(TakeWithLength(ref data), 0, 1, levels.AsSpan(0, rows));
        Array values = type == ParquetColumn.DoubleType
            ? Numbers(MemoryMarshal.Cast<byte, double>(data), levels.AsSpan(0, rows))
            : Texts(dictionary, data, levels.AsSpan(0, rows));
        ArrayPool<int>.Shared.Return(levels);
        return values;
    }

    private static ReadOnlySpan<byte> TakeWithLength(ref ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> taken = bytes.Slice(sizeof(int), BitConverter.ToInt32(bytes));
        bytes = bytes[(sizeof(int) + taken.Length)..];
        return taken;
    }

    private static int[] Integers(ReadOnlySpan<byte> dictionary, ReadOnlySpan<byte> data, int rows)
    {
        if (dictionary.IsEmpty) return MemoryMarshal.Cast<byte, int>(data).ToArray();
        var values = new int[rows];
        RunsOrBits.Decode(data[1..], least: BitConverter.ToInt32(dictionary), width: data[0], values);
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Numbers(ReadOnlySpan<double> present, ReadOnlySpan<int> levels)
    {
        if (present.Length == levels.Length) return present.ToArray();
        var values = new double[levels.Length];
        for (int row = 0, next = 0; row < values.Length; row++) values[row] = levels[row] > 0 ? present[next++] : double.NaN;
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static string?[] Texts(ReadOnlySpan<byte> dictionary, ReadOnlySpan<byte> data, ReadOnlySpan<int> levels)
    {
        var values = new string?[levels.Length];
        if (dictionary.IsEmpty) return values;
        List<string> entries = [];
        while (!dictionary.IsEmpty) entries.Add(Encoding.UTF8.GetString(TakeWithLength(ref dictionary)));
        int[] indices = ArrayPool<int>.Shared.Rent(levels.Length);
        RunsOrBits.Decode(data[1..], least: 0, width: data[0], indices.AsSpan(0, levels.Count(1)));
        for (int row = 0, next = 0; row < values.Length; row++) values[row] = levels[row] > 0 ? entries[indices[next++]] : null;
        ArrayPool<int>.Shared.Return(indices);
        return values;
    }
}
