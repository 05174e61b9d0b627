using System.Buffers;
using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Schema;

namespace Mse.Core;

/// <summary>
/// Frames to and from Parquet, with Snappy and each column's least and greatest value, by which readers skip parts.
/// NaN in memory is null on disk.
/// The library is asynchronous only, and on a stream in memory its tasks are complete when they return.
/// Users' files are read by <see cref="ParquetTable"/>.
/// </summary>
internal static class ParquetFile
{
    // A stream that grows anew for each file allocates three times the file's size.
    private static readonly ConcurrentBag<MemoryStream> Streams = [];

    /// <summary>One row group. The same frame always gives the same bytes.</summary>
    public static byte[] Write(Frame frame) => WriteAsync(frame).GetAwaiter().GetResult();

    /// <summary>Reads all columns, or those wanted, of bytes that <see cref="Write"/> made and a checksum vouches for.</summary>
    public static Frame Read(ArraySegment<byte> bytes, Func<string, bool>? wanted = null) =>
        ReadAsync(bytes, wanted ?? (_ => true)).GetAwaiter().GetResult();

    private static async Task<byte[]> WriteAsync(Frame frame)
    {
        DataField[] fields = [.. frame.Columns.Select(column => FieldOf(column.Key, column.Value))];
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Snappy };
        foreach (DataField field in fields.Where(field => frame.Columns[field.Name] is string[]))
            options.ColumnEncodingHints[field.Path.ToString()] = EncodingHint.Dictionary;

        MemoryStream file = Streams.TryTake(out MemoryStream? used) ? used : new MemoryStream();
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file, options))
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            foreach (DataField field in fields)
            {
                await (
                    frame.Columns[field.Name] switch
                    {
                        double[] numbers => WriteAsync(group, field, numbers, number => !double.IsNaN(number), number => number),
                        int[] integers => group.WriteAsync<int>(field, integers.AsMemory()),
                        var texts => WriteAsync(
                            group,
                            field,
                            (string?[])texts,
                            text => text is not null,
                            text => text.AsMemory()
                        ),
                    }
                );
            }
        }

        byte[] bytes = file.ToArray();
        file.SetLength(0);
        Streams.Add(file);
        return bytes;
    }

    private static DataField FieldOf(string name, Array values) =>
        values switch
        {
            double[] => new DataField<double?>(name),
            int[] => new DataField<int>(name),
            _ => new DataField<string>(name),
        };

    // A column with nulls is the values that are present, and a level of 1 or 0 for each row.
    private static async Task WriteAsync<T, TStored>(
        ParquetRowGroupWriter group,
        DataField field,
        T[] values,
        Func<T, bool> isPresent,
        Func<T, TStored> store
    )
        where TStored : struct
    {
        using IMemoryOwner<TStored> present = MemoryPool<TStored>.Shared.Rent(values.Length);
        using IMemoryOwner<int> levels = MemoryPool<int>.Shared.Rent(values.Length);
        int count = Gather(values, isPresent, store, present.Memory.Span, levels.Memory.Span);
        await group.WriteAllPartsAsync<TStored>(
            field,
            present.Memory[..count],
            levels.Memory[..values.Length],
            null,
            CancellationToken.None
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Gather<T, TStored>(
        T[] values,
        Func<T, bool> isPresent,
        Func<T, TStored> store,
        Span<TStored> present,
        Span<int> levels
    )
    {
        int count = 0;
        for (int row = 0; row < values.Length; row++)
        {
            levels[row] = isPresent(values[row]) ? 1 : 0;
            if (levels[row] == 1)
                present[count++] = store(values[row]);
        }

        return count;
    }

    private static async Task<Frame> ReadAsync(ArraySegment<byte> bytes, Func<string, bool> wanted)
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(
            new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count)
        );
        using ParquetRowGroupReader group = reader.OpenRowGroupReader(0);
        var frame = new Frame(checked((int)group.RowCount));
        foreach (DataField field in reader.Schema.DataFields.Where(field => wanted(field.Name)))
        {
            if (field.ClrType == typeof(double))
                frame.Add(field.Name, await ReadColumnAsync<double, double>(group, field, number => number, double.NaN));
            else if (field.ClrType == typeof(int))
                frame.Add(field.Name, await ReadColumnAsync<int, int>(group, field, integer => integer, 0));
            else
                frame.Add(
                    field.Name,
                    await ReadColumnAsync<ReadOnlyMemory<char>, string?>(group, field, new TextPool().Of, null)
                );
        }

        return frame;
    }

    /// <summary>One row group's values of a column, with <paramref name="absent"/> for each null.</summary>
    public static async Task<T[]> ReadColumnAsync<TStored, T>(
        ParquetRowGroupReader group,
        DataField field,
        Func<TStored, T> convert,
        T absent
    )
        where TStored : struct
    {
        var values = new T[checked((int)group.RowCount)];
        if (values.Length == 0)
            return values;
        using IMemoryOwner<TStored> present = MemoryPool<TStored>.Shared.Rent(values.Length);
        using IMemoryOwner<int> rented = MemoryPool<int>.Shared.Rent(values.Length);
        Memory<int>? levels = field.IsNullable ? rented.Memory[..values.Length] : (Memory<int>?)null;
        await group.ReadRawAsync(field, present.Memory[..values.Length], levels, null, CancellationToken.None);
        Spread(present.Memory.Span, levels.GetValueOrDefault().Span, convert, absent, values);
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread<TStored, T>(
        ReadOnlySpan<TStored> present,
        ReadOnlySpan<int> levels,
        Func<TStored, T> convert,
        T absent,
        T[] values
    )
    {
        int next = 0;
        for (int row = 0; row < values.Length; row++)
            values[row] = levels.IsEmpty || levels[row] > 0 ? convert(present[next++]) : absent;
    }

    // One string for each different text, and not one for each row.
    private sealed class TextPool
    {
        private readonly HashSet<string> known = new(StringComparer.Ordinal);
        private string last = "";

        public string Of(ReadOnlyMemory<char> text)
        {
            if (text.Span.SequenceEqual(last))
                return last;
            last = known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text.Span, out string? same)
                ? same
                : text.ToString();
            known.Add(last);
            return last;
        }
    }
}
