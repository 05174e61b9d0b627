using System.Numerics;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace Mse.Core;

/// <summary>A user's Parquet file. A column is decoded when it is asked for.</summary>
internal sealed class ParquetTable
{
    private readonly ParquetReader reader;
    private readonly string path;
    private readonly ILookup<string, Field> fields;

    public ParquetTable(byte[] bytes, string path)
    {
        this.path = path;
        reader = Guarded("this is not a readable Parquet file", () =>
            ParquetReader.CreateAsync(new MemoryStream(bytes), new() { UseBigDecimal = true })
        );
        Names = Guarded("its columns cannot be read", () =>
            Task.FromResult(reader.Schema.Fields.Select(field => field.Name).ToArray())
        );
        RowCount = Guarded("its rows cannot be counted", () =>
            Task.FromResult(checked((int)reader.RowGroups.Sum(group => group.RowCount)))
        );
        fields = reader.Schema.Fields.ToLookup(field => field.Name);
        if (RowCount is < 0 or > Limits.TableCells)
            throw TableRow.TooManyCells(path);
    }

    /// <summary>Of every column, whatever it holds.</summary>
    public IReadOnlyList<string> Names { get; }

    public int RowCount { get; }

    /// <summary>What a column holds, if that is not numbers.</summary>
    public string? OtherContent(string name) =>
        fields[name].First() switch
        {
            DataField { IsArray: false } field when Decoder(field) is not null => null,
            DataField { IsArray: false } field
                when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) => "text",
            DataField { IsArray: false } field when field.ClrType == typeof(bool) => "true or false",
            DataField { IsArray: false } => "dates, times or bytes",
            _ => "lists or groups",
        };

    /// <summary>With NaN for a null.</summary>
    public double[] Numbers(string name)
    {
        if (OtherContent(name) is { } content)
            throw new InputException(
                new Location(path, 0, name),
                $"this column holds {content}, not numbers. Store it as numbers, or rename it."
            );
        return Guarded($"its column '{name}' cannot be read", Decoder((DataField)fields[name].First())!);
    }

    private Func<Task<double[]>>? Decoder(DataField field) =>
        field switch
        {
            TimeDataField or DateTimeDataField => null,
            { SchemaElement: { LogicalType.FLOAT16: not null } } => () =>
                ReadAsync<ReadOnlyMemory<byte>>(field, half => (double)BitConverter.ToHalf(half.Span)),
            _ when field.ClrType == typeof(BigDecimal) => () =>
                ReadAsync<BigDecimal>(field, number => (double)number.UnscaledValue / Math.Pow(10, number.Scale)),
            _ => Decoder<double>(field)
                ?? Decoder<float>(field)
                ?? Decoder<decimal>(field)
                ?? Decoder<sbyte>(field)
                ?? Decoder<short>(field)
                ?? Decoder<int>(field)
                ?? Decoder<long>(field)
                ?? Decoder<byte>(field)
                ?? Decoder<ushort>(field)
                ?? Decoder<uint>(field)
                ?? Decoder<ulong>(field),
        };

    private Func<Task<double[]>>? Decoder<T>(DataField field)
        where T : struct, INumber<T> => field.ClrType == typeof(T) ? () => ReadAsync<T>(field, double.CreateChecked) : null;

    private async Task<double[]> ReadAsync<T>(DataField field, Func<T, double> convert)
        where T : struct
    {
        List<double> values = new(RowCount);
        for (int index = 0; index < reader.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
            values.AddRange(await ParquetFile.ReadColumnAsync(group, field, convert, double.NaN));
        }

        return [.. values];
    }

    // The library is asynchronous only, and on a stream in memory its tasks are complete when they return.
    // It reports damage with many types of exception.
    private T Guarded<T>(string failure, Func<Task<T>> read)
    {
        try
        {
            return read().GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not OperationCanceledException && !IsRealShortage(error))
        {
            throw new InputException(new Location(path), $"{failure} ({error.Message}). Write it again.");
        }
    }

    // A damaged length can ask for any amount, so it is a shortage only if memory is in fact mostly taken.
    private static bool IsRealShortage(Exception error) =>
        OutOfMemory.Caused(error)
        && GC.GetTotalMemory(forceFullCollection: false) > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
}
