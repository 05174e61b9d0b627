namespace Mse.Core;

/// <summary>Suggestions for misspelt names.</summary>
internal static class Spelling
{
    /// <summary>A sentence that offers the nearest known name, or lists the choices.</summary>
    public static string Suggest(string name, IEnumerable<string> known)
    {
        string[] choices = [.. known];
        if (Nearest(name, choices) is { } nearest)
            return $"Did you mean '{nearest}'?";
        if (choices.Length == 0)
            return "There is none to choose from.";
        return $"Choose from: {string.Join(", ", choices.Take(30))}{(choices.Length > 30 ? ", ..." : ".")}";
    }

    public static string? Nearest(string name, IEnumerable<string> known) =>
        known
            .Where(choice => Math.Abs(choice.Length - name.Length) <= 3 && choice.Length <= 200)
            .Select(choice => (Choice: choice, Distance: Distance(name.ToUpperInvariant(), choice.ToUpperInvariant())))
            .Where(pair => pair.Distance <= Math.Min(3, (name.Length + 1) / 3))
            .OrderBy(pair => pair.Distance)
            .Select(pair => pair.Choice)
            .FirstOrDefault();

    // Levenshtein distance, one row at a time.
    private static int Distance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= to.Length; j++)
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == to[j - 1] ? 0 : 1))
                );
        }

        return row[^1];
    }
}
