using System.Text.Json;

namespace Mse.Core;

/// <summary>Lists, counts, and enumerations as files spell them: `QuarterlyCap` is `quarterly_cap`.</summary>
internal static class Words
{
    public static string Of<T>(T value)
        where T : struct, Enum => Spelt<T>.Words[value];

    public static T Read<T>(Node word)
        where T : struct, Enum
    {
        string choice = word.Choice(Spelt<T>.Words.Values);
        return Spelt<T>.Words.First(pair => pair.Value == choice).Key;
    }

    private static class Spelt<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> Words = Enum.GetValues<T>()
            .ToDictionary(value => value, value => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()));
    }

    /// <summary>Such as "a, b and c".</summary>
    public static string Listed(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";

    public static string Count(double number, string noun) => Invariant($"{number:#,0} {noun}{(number == 1 ? "" : "s")}");
}
