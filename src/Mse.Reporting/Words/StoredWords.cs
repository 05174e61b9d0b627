using System.Text.RegularExpressions;

namespace Mse.Reporting;

/// <summary>
/// Results are stored with some English. This translates what a manager meets of it, and leaves the rest as it is.
/// </summary>
internal static class StoredWords
{
    private static readonly HashSet<string> Known =
    [
        Later("biomass units"),
        Later("effort units"),
        Later("catch per effort"),
        Later("own units"),
        Later("numbers"),
        Later("tonnes"),
        Later("thousand tonnes"),
        Later("tonnes a day"),
        Later("kg a day"),
        Later("kg of tails"),
        Later("tonnes of tails"),
        Later("days"),
        Later("days at sea"),
        Later("MSY"),
        Later("stated levels"),
        Later("stated"),
        Later("default"),
        Later("simulated"),
        Later("parameter"),
        Later("reference"),
        Later("robustness"),
        Later("limit"),
        Later("trigger"),
        Later("target"),
    ];

    // How a stored warning opens.
    private static readonly string[] Openings =
    [
        Later("Operating model '{name}' rests on a fit that did not converge."),
        Later("The risks in operating model '{name}' are rough, as it draws from a fit's optimum."),
    ];

    public static string Of(string english) => Known.Contains(english) ? Language.Current.Translate(english) : english;

    public static string Of<T>(T value)
        where T : struct, Enum => Of(Words.Of(value));

    /// <summary>A warning on the scenario's own keys or fits. What stays English says so.</summary>
    public static string Warning(string english)
    {
        if (Language.Current == Language.English)
            return english;
        foreach (string opening in Openings)
        {
            Match found = Regex.Match(english, "^" + string.Join("(.*?)", opening.Split("{name}").Select(Regex.Escape)));
            if (found.Success)
                return Join(
                    Sentence.Fill(opening, new Dictionary<string, string> { ["{name}"] = found.Groups[1].Value }),
                    InEnglish(english[found.Length..].Trim())
                );
        }

        return InEnglish(english);
    }

    public static string InEnglish(string message) =>
        message.Length == 0 || Language.Current == Language.English ? message : Say($"For the analyst, in English: {message}");
}
