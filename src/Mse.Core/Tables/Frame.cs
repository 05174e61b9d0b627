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

    /// <summary>The same columns, but for one of text, which has this value in every row.</summary>
    public Frame WithText(string name, string value)
    {
        var changed = new Frame(RowCount);
        foreach ((string own, Array column) in columns)
            changed.columns.Add(own, own == name ? Enumerable.Repeat(value, RowCount).ToArray() : column);
        return changed;
    }

    /// <summary>The wanted columns. Null stands for all.</summary>
    public Frame Only(Func<string, bool>? wanted)
    {
        var chosen = new Frame(RowCount);
        foreach ((string name, Array column) in columns.Where(column => wanted?.Invoke(column.Key) != false))
            chosen.columns.Add(name, column);
        return chosen;
    }

    public double[] Doubles(string name) => (double[])columns[name];

    public int[] Integers(string name) => (int[])columns[name];

    public string?[] Texts(string name) => (string?[])columns[name];
}
