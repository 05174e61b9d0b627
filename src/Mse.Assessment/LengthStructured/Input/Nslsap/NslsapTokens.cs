using System.Globalization;
using System.Text;

namespace Mse.Assessment;

/// <summary>
/// One of NSLSAP's files: numbers apart by white space, comments after `#`, and a check number at the end.
/// Line breaks mean nothing, but people put them between items, so they tell where a miscount began.
/// </summary>
internal sealed class NslsapTokens
{
    private readonly List<(string Text, int Line)> tokens = [];
    private readonly string path;
    private readonly int checkNumber;
    private int next;
    private string? firstMisstep;
    private string? lastRagged;

    public NslsapTokens(string path, byte[] bytes, int checkNumber)
    {
        this.path = path;
        this.checkNumber = checkNumber;
        using var reader = new StringReader(Decode(bytes, path).TrimEnd('\u001a'));
        for (int line = 1; reader.ReadLine() is { } text; line++)
        {
            foreach (string token in text.Split('#', 2)[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
                tokens.Add((token, line));
            if (tokens.Count > 10 * Limits.YamlNodes)
                throw new InputException(
                    new Location(path, line),
                    Invariant($"the file is over the limit of {10 * Limits.YamlNodes} numbers.")
                );
        }
    }

    /// <summary>Where the last number stood.</summary>
    public Location Here => new(path, next > 0 ? tokens[next - 1].Line : 1);

    public double Number(string what, Interval allowed) => Item(what, () => Next(what, allowed));

    public int Integer(string what, int min, int max) => Item(what, () => NextInteger(what, min, max));

    public double[] Numbers(int count, string what, Interval allowed) => Item(what, () => Next(count, what, allowed));

    public int[] Integers(int count, string what, int min, int max) =>
        Item(what, () =>
            Repeat(count, place => NextInteger(count == 1 ? what : Invariant($"{what} ({place + 1} of {count})"), min, max))
        );

    /// <summary>Reads numbers that belong together, such as a row, with the `Next` methods.</summary>
    public T Item<T>(string what, Func<T> read)
    {
        int first = next;
        T item = read();
        if (next == first)
            return item;
        int firstLine = tokens[first].Line;
        int lastLine = tokens[next - 1].Line;
        int On(int line) => tokens.Take(first..next).Count(token => token.Line == line);
        string Hint(string end) =>
            Invariant($" Look first at line {firstLine}, where {what} should take ")
            + Invariant($"{next - first} number(s) but would end {end} line {lastLine}.");
        if (next < tokens.Count && tokens[next].Line == lastLine)
            firstMisstep ??= Hint("in the middle of");
        else if (lastLine > firstLine && On(lastLine) < On(firstLine))
            lastRagged = Hint("on");
        return item;
    }

    /// <summary>
    /// Grows with what the file holds, so that a wild count fails at the file's end and not for want of memory.
    /// </summary>
    public static T[] Repeat<T>(int count, Func<int, T> read)
    {
        List<T> items = [];
        while (items.Count < count)
            items.Add(read(items.Count));
        return [.. items];
    }

    public double[] Next(int count, string what, Interval allowed) =>
        Repeat(count, place => Next(count == 1 ? what : Invariant($"{what} ({place + 1} of {count})"), allowed));

    public double Next(string what, Interval allowed)
    {
        if (next == tokens.Count)
            throw Error($"the file ends where {what} was expected. A number is missing.");
        string text = tokens[next++].Text;
        if (!TryParse(text, out double value))
        {
            string fix = text.Contains(',', StringComparison.Ordinal)
                ? "Write decimals with a point, and part numbers with spaces."
                : "Start a comment with '#'.";
            throw new InputException(Here, $"expected {what}, found '{Shorten(text)}'. {fix}");
        }

        if (value == checkNumber && (checkNumber < 0 || next == tokens.Count))
            throw Error($"expected {what}, found the check number {text}. A number is missing above.");
        return allowed.Contains(value)
            ? value
            : throw Error(
                $"expected {what}, {allowed}, found {Shorten(text)}. Correct it, or look for a number too few or too many above."
            );
    }

    public int NextInteger(string what, int min, int max) =>
        Next(what, Interval.Any) is var value && double.IsInteger(value) && value >= min && value <= max
            ? (int)value
            : throw Error(
                Invariant($"expected {what}, a whole number from {min} to {max}, found {value}. ")
                    + "Correct it, or look for a number too few or too many above."
            );

    public void End()
    {
        if (next == tokens.Count)
            throw Error(
                Invariant($"the file ends where the check number {checkNumber} was expected. ")
                    + "Add it, or look for a missing number above."
            );
        string text = tokens[next++].Text;
        if (!TryParse(text, out double value) || value != checkNumber)
            throw Error(
                Invariant($"expected the check number {checkNumber}, found {Shorten(text)}. ")
                    + Invariant($"There are {Math.Max(1, tokens.Count - next)} number(s) too many above, or it is mistyped.")
            );
        if (next++ < tokens.Count)
            throw Error(
                "expected the end of the file after the check number, "
                    + $"found {Shorten(tokens[next - 1].Text)}. Remove it, or put '#' before it."
            );
    }

    public InputException Error(string message) => new(Here, message + (firstMisstep ?? lastRagged));

    // Only comments can be in another code page, and in none of them does a letter hide a '#' or a line end.
    private static string Decode(byte[] bytes, string path)
    {
        try
        {
            return TextFile.Decode(bytes, path);
        }
        catch (InputException)
        {
            return TextFile.Decode(bytes, path, Encoding.ASCII);
        }
    }

    private static bool TryParse(string text, out double value) =>
        double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    private static string Shorten(string text) => new([.. text.Take(30).Select(letter => char.IsControl(letter) ? '?' : letter)]);
}
