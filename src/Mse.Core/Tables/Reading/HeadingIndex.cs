namespace Mse.Core;

/// <summary>Finds a column by its heading in any letter case. Headings that differ only in case stay distinct.</summary>
internal sealed class HeadingIndex(IReadOnlyList<string> headings, string path)
{
    private readonly ILookup<string, int> places = Enumerable
        .Range(0, headings.Count)
        .ToLookup(place => headings[place], StringComparer.OrdinalIgnoreCase);

    public bool Has(string heading) => places.Contains(heading);

    public int Find(string heading, Location? namedAt)
    {
        int[] similar = [.. places[heading]];
        int[] exact = Array.FindAll(similar, place => headings[place] == heading);
        string fix =
            similar.Length == 0 ? $"has no column '{heading}'. {Spelling.Suggest(heading, headings)}"
            : exact.Length > 1 ? Invariant($"has {exact.Length} columns headed '{heading}'. Rename all but one.")
            : $"has columns {string.Join(" and ", similar.Select(place => $"'{headings[place]}'"))}, "
                + $"and '{heading}' could be either. "
                + "Use the same letter case, or rename one.";
        return exact is [int only] ? only
            : similar is [int near] ? near
            : throw new InputException(namedAt ?? new Location(path), $"'{path}' {fix}");
    }
}
