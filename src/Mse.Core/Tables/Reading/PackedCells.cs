using System.Collections;
using System.Text;

namespace Mse.Core;

/// <summary>
/// A row's cells in one array of UTF-8. A string for each would take several times the memory, in a table of millions.
/// </summary>
internal sealed class PackedCells : IReadOnlyList<string>
{
    private readonly byte[] bytes;
    private readonly int[] ends;

    public PackedCells(string[] cells)
    {
        bytes = new byte[cells.Sum(Encoding.UTF8.GetByteCount)];
        ends = new int[cells.Length];
        int end = 0;
        for (int column = 0; column < cells.Length; column++)
        {
            end += Encoding.UTF8.GetBytes(cells[column], bytes.AsSpan(end));
            ends[column] = end;
        }
    }

    public int Count => ends.Length;

    public bool HasComma => bytes.Contains((byte)',');

    public string this[int column] => Encoding.UTF8.GetString(bytes.AsSpan((column == 0 ? 0 : ends[column - 1])..ends[column]));

    public IEnumerator<string> GetEnumerator()
    {
        for (int column = 0; column < Count; column++)
            yield return this[column];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
