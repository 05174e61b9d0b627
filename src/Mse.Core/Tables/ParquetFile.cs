using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace Mse.Core;

/// <summary>Frames to and from Parquet. NaN in memory is null on disk.</summary>
internal static class ParquetFile
{
    // The library is asynchronous only; on a stream in memory its tasks are complete when they return.
    public static byte[] Write(Frame frame) => WriteAsync(frame).GetAwaiter().GetResult();

    /// <summary>Reads all columns, or those wanted. Numbers other than required 32-bit integers become doubles.</summary>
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
        using var stream = new MemoryStream();
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, options))
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            var nullable = new double?[frame.RowCount];
            foreach (DataField field in fields)
            {
                switch (frame.Columns[field.Name])
                {
                    case double[] numbers:
                        for (int row = 0; row < numbers.Length; row++) nullable[row] = double.IsNaN(numbers[row]) ? null : numbers[row];
                        await group.WriteAsync<double>(field, (ReadOnlyMemory<double?>)nullable);
                        break;
                    case int[] integers:
                        await group.WriteAsync<int>(field, (ReadOnlyMemory<int>)integers);
                        break;
                    default:
                        await group.WriteAsync(field, frame.Texts(field.Name));
                        break;
                }
            }
        }

        return stream.ToArray();
    }

    private static async Task<Frame> ReadAsync(byte[] bytes, Func<string, bool> wanted)
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(new MemoryStream(bytes));
        var frame = new Frame(checked((int)reader.RowGroups.Sum(group => group.RowCount)));
        foreach (DataField field in reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray && wanted(field.Name)))
        {
            Type type = field.ClrType;
            if (type == typeof(string) || type == typeof(ReadOnlyMemory<char>)) frame.Add(field.Name, await ReadColumnAsync<string?>(reader, frame.RowCount, (group, part) => group.ReadAsync(field, part)));
            else if (type == typeof(int) && !field.IsNullable) frame.Add(field.Name, await ReadColumnAsync<int>(reader, frame.RowCount, (group, part) => group.ReadAsync<int>(field, part)));
            else if (type == typeof(double)) frame.Add(field.Name, await ReadNumbersAsync<double>(reader, field, frame.RowCount, value => value));
            else if (type == typeof(float)) frame.Add(field.Name, await ReadNumbersAsync<float>(reader, field, frame.RowCount, value => value));
            else if (type == typeof(int)) frame.Add(field.Name, await ReadNumbersAsync<int>(reader, field, frame.RowCount, value => value));
            else if (type == typeof(long)) frame.Add(field.Name, await ReadNumbersAsync<long>(reader, field, frame.RowCount, value => value));
            else if (type == typeof(decimal)) frame.Add(field.Name, await ReadNumbersAsync<decimal>(reader, field, frame.RowCount, value => Convert.ToDouble(value, CultureInfo.InvariantCulture)));
        }

        return frame;
    }

    private static async Task<double[]> ReadNumbersAsync<T>(ParquetReader reader, DataField field, int rows, Converter<T, double> convert)
        where T : struct =>
        field.IsNullable
            ? Array.ConvertAll(await ReadColumnAsync<T?>(reader, rows, (group, part) => group.ReadAsync<T>(field, part)), value => value is { } number ? convert(number) : double.NaN)
            : Array.ConvertAll(await ReadColumnAsync<T>(reader, rows, (group, part) => group.ReadAsync<T>(field, part)), convert);

    private static async Task<T[]> ReadColumnAsync<T>(ParquetReader reader, int rows, Func<ParquetRowGroupReader, Memory<T>, ValueTask> read)
    {
        var values = new T[rows];
        for (int index = 0, first = 0; index < reader.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
            await read(group, values.AsMemory(first, (int)group.RowCount));
            first += (int)group.RowCount;
        }

        return values;
    }
}
