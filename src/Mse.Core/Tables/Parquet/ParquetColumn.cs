using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Mse.Core;

/// <summary>
/// One column as Parquet pages. Texts and integers of a small range become a dictionary and packed indices. Doubles are stored as they are,
/// since simulated ones do not compress. Numbers given to a <see cref="ThriftWriter"/> are those of the format's parquet.thrift.
/// </summary>
internal sealed class ParquetColumn
{
    public const int Int32Type = 1, DoubleType = 5, TextType = 6;
    public const int DataPageType = 0, DictionaryPageType = 2;

    private const int Plain = 0, RunLength = 3, Dictionary = 8;

    private readonly string name;
    private readonly int type, rows;
    private readonly byte[] dictionaryPage, dataPage;

    /// <summary>The end of the data page, which is copied straight into the file.</summary>
    private readonly double[] numbers = [];
    private readonly int numbersPresent;

    public ParquetColumn(string name, Array values)
    {
        (this.name, rows) = (name, values.Length);
        type = values switch { double[] => DoubleType, int[] => Int32Type, _ => TextType };
        int[] rented = ArrayPool<int>.Shared.Rent(2 * rows);
        Span<int> levels = rented.AsSpan(0, rows), indices = rented.AsSpan(rows, rows);
        if (values is double[] doubles)
        {
            (numbers, numbersPresent) = (doubles, MarkPresent(doubles, levels));
            (dictionaryPage, dataPage) = ([], DataPage(Plain, Levels(levels)));
        }
        else (dictionaryPage, dataPage) = values is int[] integers ? IntegerPages(integers) : TextPages((string?[])values, levels, indices);
        ArrayPool<int>.Shared.Return(rented);
    }

    public int Length => dictionaryPage.Length + dataPage.Length + numbersPresent * sizeof(double);

    /// <summary>Its SchemaElement: type, whether it may be null, name, and for text that it is UTF-8.</summary>
    public ThriftWriter Schema()
    {
        ThriftWriter element = new ThriftWriter().Int32(1, type).Int32(3, type == Int32Type ? 0 : 1).Text(4, name);
        return type == TextType ? element.Int32(6, 0).Struct(10, new ThriftWriter().Struct(1, new ThriftWriter())) : element;
    }

    /// <summary>Its ColumnChunk: type, encodings, name, no compression, rows, sizes, and where its pages start.</summary>
    public ThriftWriter Chunk(long offset)
    {
        bool hasDictionary = dictionaryPage.Length > 0;
        ThriftWriter description = new ThriftWriter().Int32(1, type)
            .List(2, hasDictionary ? [Plain, RunLength, Dictionary] : [Plain, RunLength]).List(3, [name])
            .Int32(4, 0).Int64(5, rows).Int64(6, Length).Int64(7, Length).Int64(9, offset + dictionaryPage.Length);
        return new ThriftWriter().Int64(2, offset).Struct(3, hasDictionary ? description.Int64(11, offset) : description);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(Span<byte> file)
    {
        dictionaryPage.CopyTo(file);
        dataPage.CopyTo(file[dictionaryPage.Length..]);
        Span<double> present = MemoryMarshal.Cast<byte, double>(file[(dictionaryPage.Length + dataPage.Length)..Length]);
        if (numbersPresent == numbers.Length) numbers.CopyTo(present);
        else
        {
            for (int row = 0, next = 0; next < present.Length; row++) next += double.IsNaN(present[next] = numbers[row]) ? 0 : 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int MarkPresent(double[] values, Span<int> levels)
    {
        int present = 0;
        for (int row = 0; row < values.Length; row++) present += levels[row] = double.IsNaN(values[row]) ? 0 : 1;
        return present;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Least, long Count) Range(int[] values)
    {
        (Vector<int> lows, Vector<int> highs, int least, int greatest) = (new(int.MaxValue), new(int.MinValue), int.MaxValue, int.MinValue);
        foreach (Vector<int> some in MemoryMarshal.Cast<int, Vector<int>>(values)) (lows, highs) = (Vector.Min(lows, some), Vector.Max(highs, some));
        for (int lane = 0; lane < Vector<int>.Count; lane++) (least, greatest) = (Math.Min(least, lows[lane]), Math.Max(greatest, highs[lane]));
        foreach (int value in values.AsSpan(values.Length - values.Length % Vector<int>.Count))
            (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        return (least, greatest + 1L - least);
    }

    /// <summary>A bit for each row, set where it has a value, after their length in bytes.</summary>
    private static byte[] Levels(ReadOnlySpan<int> levels) => WithLength(RunsOrBits.Encode(levels, 0, 1));

    private static byte[] WithLength(byte[] bytes) => [.. BitConverter.GetBytes(bytes.Length), .. bytes];

    private static byte[] Indices(ReadOnlySpan<int> values, int least, int entries)
    {
        int width = BitOperations.Log2((uint)entries - 1) + 1;
        return [(byte)width, .. RunsOrBits.Encode(values, least, width)];
    }

    private static byte[] DictionaryPage(int entries, ReadOnlySpan<byte> body) =>
        [.. new ThriftWriter().Int32(1, DictionaryPageType).Int32(2, body.Length).Int32(3, body.Length)
            .Struct(7, new ThriftWriter().Int32(1, entries).Int32(2, Plain)).ToArray(), .. body];

    private byte[] DataPage(int encoding, ReadOnlySpan<byte> body)
    {
        int length = checked(body.Length + numbersPresent * sizeof(double));
        ThriftWriter data = new ThriftWriter().Int32(1, rows).Int32(2, encoding).Int32(3, RunLength).Int32(4, RunLength);
        return [.. new ThriftWriter().Int32(1, DataPageType).Int32(2, length).Int32(3, length).Struct(5, data).ToArray(), .. body];
    }

    /// <summary>The dictionary is every number from the least to the greatest, so an index needs no search.</summary>
    private (byte[] Dictionary, byte[] Data) IntegerPages(int[] values)
    {
        (int least, long range) = Range(values);
        if (rows == 0 || range > rows / 2) return ([], DataPage(Plain, MemoryMarshal.AsBytes(values.AsSpan())));
        int[] entries = [.. Enumerable.Range(least, (int)range)];
        return (DictionaryPage(entries.Length, MemoryMarshal.AsBytes(entries.AsSpan())), DataPage(Dictionary, Indices(values, least, entries.Length)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (byte[] Dictionary, byte[] Data) TextPages(string?[] values, Span<int> levels, Span<int> indices)
    {
        Dictionary<string, int> places = [];
        var entries = new ArrayBufferWriter<byte>();
        (string? last, int place, int present) = (null, 0, 0);
        for (int row = 0; row < values.Length; row++)
        {
            levels[row] = values[row] is null ? 0 : 1;
            if (values[row] is not { } text) continue;
            if (!ReferenceEquals(text, last) && !places.TryGetValue(last = text, out place))
            {
                places.Add(text, place = places.Count);
                entries.Write(WithLength(Encoding.UTF8.GetBytes(text)));
            }

            indices[present++] = place;
        }

        return present == 0
            ? ([], DataPage(Plain, Levels(levels)))
            : (DictionaryPage(places.Count, entries.WrittenSpan), DataPage(Dictionary, [.. Levels(levels), .. Indices(indices[..present], 0, places.Count)]));
    }
}
