using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Schema;

namespace Mse.Core;

/// <summary>
/// Frames to and from Parquet. NaN in memory is null on disk. Columns pass through the library's raw calls, which take the values
/// that are present and a definition level (0 or 1) for each row: arrays of nullable values cost twice the time and the memory.
/// </summary>
internal static class ParquetFile
{
    // The library is asynchronous only; on a stream in memory its tasks are complete when they return.
    public static byte[] Write(Frame frame) => WriteAsync(frame).GetAwaiter().GetResult();

    /// <summary>Reads all columns of numbers and text, or those wanted. Numbers other than required 32-bit integers become doubles.</summary>
    public static Frame Read(byte[] bytes, string path, Func<string, bool>? wanted = null)
    {
        try
        {
            return ReadAsync(bytes, wanted ?? (_ => true)).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw new InputException(new Location(path), $"this is not a readable Parquet file ({error.Message}). Write it again.");
        }
    }

    private static async Task<byte[]> WriteAsync(Frame frame)
    {
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Snappy };
        DataField[] fields = [.. frame.Columns.Select(column => new DataField(column.Key, column.Value.GetType().GetElementType()!, isNullable: column.Value is not int[]))];
        foreach (DataField field in fields.Where(field => frame.Columns[field.Name] is string[])) options.ColumnEncodingHints[field.Name] = EncodingHint.Dictionary;

        using var stream = new MemoryStream(frame.Columns.Values.Sum(column => 256 + column.Length * (column is double[] ? sizeof(double) : 1)));
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, options))
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            foreach (DataField field in fields)
            {
                await (frame.Columns[field.Name] switch
                {
                    double[] numbers => WriteNumbersAsync(group, field, numbers),
                    int[] integers => group.WriteAsync<int>(field, (ReadOnlyMemory<int>)integers),
                    _ => group.WriteAsync(field, frame.Texts(field.Name)),
                });
            }
        }

        return stream.ToArray();
    }

    private static async Task WriteNumbersAsync(ParquetRowGroupWriter group, DataField field, double[] numbers)
    {
        using IMemoryOwner<double> present = MemoryPool<double>.Shared.Rent(numbers.Length);
        using IMemoryOwner<int> levels = MemoryPool<int>.Shared.Rent(numbers.Length);
        int count = DropGaps(numbers, present.Memory.Span, levels.Memory.Span);
        await group.WriteAllPartsAsync<double>(field, present.Memory[..count], levels.Memory[..numbers.Length], null, CancellationToken.None);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int DropGaps(double[] numbers, Span<double> present, Span<int> levels)
    {
        int count = 0;
        for (int row = 0; row < numbers.Length; row++)
        {
            present[count] = numbers[row];
            count += levels[row] = double.IsNaN(numbers[row]) ? 0 : 1;
        }

        return count;
    }

    private static async Task<Frame> ReadAsync(byte[] bytes, Func<string, bool> wanted)
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(new MemoryStream(bytes));
        var frame = new Frame(checked((int)reader.RowGroups.Sum(group => group.RowCount)));
        foreach (DataField field in reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray && wanted(field.Name)))
        {
            Type type = field.ClrType;
            var column = new ColumnReader(reader, field, frame);
            if (type == typeof(string) || type == typeof(ReadOnlyMemory<char>)) await column.AddAsync<ReadOnlyMemory<char>, string?>(ToTexts);
            else if (type == typeof(int) && !field.IsNullable) await column.AddAsync<int, int>((present, _, values) => present.CopyTo(values));
            else if (type == typeof(double)) await column.AddAsync<double, double>(ToNumbers);
            else if (type == typeof(float)) await column.AddAsync<float, double>(ToNumbers);
            else if (type == typeof(int)) await column.AddAsync<int, double>(ToNumbers);
            else if (type == typeof(long)) await column.AddAsync<long, double>(ToNumbers);
            else if (type == typeof(short)) await column.AddAsync<short, double>(ToNumbers);
            else if (type == typeof(decimal)) await column.AddAsync<decimal, double>(ToNumbers);
        }

        return frame;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ToNumbers<T>(ReadOnlySpan<T> present, ReadOnlySpan<int> levels, Span<double> values)
        where T : INumber<T>
    {
        for (int row = 0, next = 0; row < values.Length; row++) values[row] = levels.IsEmpty || levels[row] > 0 ? double.CreateChecked(present[next++]) : double.NaN;
    }

    /// <summary>Makes one string for each different text, not one for each row.</summary>
    private static void ToTexts(ReadOnlySpan<ReadOnlyMemory<char>> present, ReadOnlySpan<int> levels, Span<string?> values)
    {
        var known = new HashSet<string>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
        string? last = null;
        for (int row = 0, next = 0; row < values.Length; row++)
        {
            if (!levels.IsEmpty && levels[row] == 0) continue;
            ReadOnlySpan<char> text = present[next++].Span;
            if ((last is null || !text.SequenceEqual(last)) && !known.TryGetValue(text, out last)) known.Set.Add(last = text.ToString());
            values[row] = last;
        }
    }

    /// <summary>Puts the values that are present in their rows. A required column has no levels.</summary>
    private delegate void Spread<TStored, T>(ReadOnlySpan<TStored> present, ReadOnlySpan<int> levels, Span<T> values);

    private sealed class ColumnReader(ParquetReader reader, DataField field, Frame frame)
    {
        public async Task AddAsync<TStored, T>(Spread<TStored, T> spread)
            where TStored : struct
        {
            var values = new T[frame.RowCount];
            for (int index = 0, first = 0; index < reader.RowGroupCount; index++)
            {
                using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
                int rows = (int)group.RowCount;
                if (rows == 0) continue;
                using IMemoryOwner<TStored> present = MemoryPool<TStored>.Shared.Rent(rows);
                using IMemoryOwner<int> rented = MemoryPool<int>.Shared.Rent(rows);
                Memory<int>? levels = field.IsNullable ? rented.Memory[..rows] : (Memory<int>?)null;
                await group.ReadRawAsync(field, present.Memory[..rows], levels, null, CancellationToken.None);
                spread(present.Memory.Span[..rows], levels.GetValueOrDefault().Span, values.AsSpan(first, rows));
                first += rows;
            }

            frame.Add(field.Name, values);
        }
    }
}
