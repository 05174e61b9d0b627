using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Schema;

namespace Mse.Core;

/// <summary>
/// Frames to and from Parquet. NaN in memory is null on disk. Parquet.Net reads users' files, which come in every encoding.
/// Our own three kinds of column are written and read back without it, as it takes about as long over a sweep's scores as the simulation does.
/// </summary>
internal static class ParquetFile
{
    /// <summary>One row group. The same frame always gives the same bytes.</summary>
    public static byte[] Write(Frame frame)
    {
        ReadOnlySpan<byte> magic = "PAR1"u8;
        ParquetColumn[] columns = [.. frame.Columns.Select(column => new ParquetColumn(column.Key, column.Value))];
        int[] offsets = [magic.Length, .. new int[columns.Length]];
        for (int index = 0; index < columns.Length; index++) offsets[index + 1] = checked(offsets[index] + columns[index].Length);

        // RowGroup: columns, bytes, rows. FileMetaData: format version, schema, rows, row groups, writer.
        ThriftWriter group = new ThriftWriter().List(1, columns.Select((column, index) => column.Chunk(offsets[index])).ToArray())
            .Int64(2, offsets[^1] - magic.Length).Int64(3, frame.RowCount);
        ThriftWriter[] schema = [new ThriftWriter().Text(4, "schema").Int32(5, columns.Length), .. columns.Select(column => column.Schema())];
        byte[] footer = new ThriftWriter().Int32(1, 1).List(2, schema).Int64(3, frame.RowCount).List(4, [group]).Text(6, "Mse").ToArray();
        byte[] tail = [.. footer, .. BitConverter.GetBytes(footer.Length), .. magic];

        byte[] file = GC.AllocateUninitializedArray<byte>(checked(offsets[^1] + tail.Length));
        magic.CopyTo(file);
        for (int index = 0; index < columns.Length; index++) columns[index].CopyTo(file.AsSpan(offsets[index]));
        tail.CopyTo(file, offsets[^1]);
        return file;
    }

    /// <summary>Reads all columns, or those wanted, of bytes that <see cref="Write"/> made and a checksum vouches for.</summary>
    public static Frame ReadOwn(byte[] bytes, Func<string, bool>? wanted = null)
    {
        int end = bytes.Length - 8;
        ThriftStruct group = new ThriftReader(bytes.AsSpan(end - BitConverter.ToInt32(bytes, end))).Struct().List<ThriftStruct>(4).Single();
        var frame = new Frame(group.Number(3));
        foreach (ThriftStruct chunk in group.List<ThriftStruct>(1))
        {
            (int offset, int type, string name) = (chunk.Number(2), chunk.Struct(3).Number(1), chunk.Struct(3).List<string>(3).Single());
            if (wanted?.Invoke(name) == false) continue;
            _ = ParquetPages.Read(bytes.AsSpan(offset), type, frame.RowCount) switch
            {
                double[] numbers => frame.Add(name, numbers),
                int[] integers => frame.Add(name, integers),
                var texts => frame.Add(name, (string?[])texts),
            };
        }

        return frame;
    }

    /// <summary>Reads all columns of numbers and text, or those wanted. Numbers other than required 32-bit integers become doubles.</summary>
    public static Frame Read(byte[] bytes, string path, Func<string, bool>? wanted = null)
    {
        try
        {
            // The library is asynchronous only; on a stream in memory its tasks are complete when they return.
            return ReadAsync(bytes, wanted ?? (_ => true)).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw new InputException(new Location(path), $"this is not a readable Parquet file ({error.Message}). Write it again.");
        }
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
        for (int row = 0, next = 0; row < values.Length; row++)
            values[row] = levels.IsEmpty || levels[row] > 0 ? double.CreateChecked(present[next++]) : double.NaN;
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
