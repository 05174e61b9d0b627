using System.Text.Json;

namespace Mse.Core;

/// <summary>Enumerations as users' files and stored results spell them: `QuarterlyCap` is `quarterly_cap`.</summary>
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
        public static readonly Dictionary<T, string> Words = Enum.GetValues<T>().ToDictionary(value => value, value =>
            JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()));
    }
}
