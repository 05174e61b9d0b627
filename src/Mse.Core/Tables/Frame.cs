namespace Mse.Core;

/// <summary>Named columns of equal length: what the program itself stores, and what travels between its parts.</summary>
internal sealed class Frame(int rowCount)
{
    private readonly OrderedDictionary<string, Array> columns = [];

    public int RowCount { get; } = rowCount;

    /// <summary>Each column is a double[] (NaN is stored as null), an int[] or a string?[].</summary>
    public IReadOnlyDictionary<string, Array> Columns => columns;

    public Frame Add<T>(string name, T[] values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, RowCount);
        columns.Add(name, values);
        return this;
    }

    public double[] Doubles(string name) => (double[])columns[name];

    public int[] Integers(string name) => (int[])columns[name];

    public string?[] Texts(string name) => (string?[])columns[name];
}
