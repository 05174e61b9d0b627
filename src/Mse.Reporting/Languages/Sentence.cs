using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace Mse.Reporting;

/// <summary>
/// An interpolated sentence, kept apart from its values so that it can be translated whole. A value's placeholder is named
/// after the last word of its expression, or by what follows a colon: `{Percent(risk)}` and `{Percent(x):risk}` give `{risk}`.
/// </summary>
[InterpolatedStringHandler]
internal readonly partial struct Sentence(int literalLength, int formattedCount)
{
    private readonly StringBuilder english = new(literalLength);
    private readonly Dictionary<string, string> values = new(formattedCount);

    public static SortedSet<string> Placeholders(string text) =>
        new(Placeholder().Matches(text).Select(found => found.Value), StringComparer.Ordinal);

    public static string PlaceholderOf(string expression, string? name)
    {
        name ??= LastWord().Match(expression).Value;
        return $"{{{char.ToLowerInvariant(name[0])}{name[1..]}}}";
    }

    /// <summary>Translates a sentence and fills it in. A value is never searched for placeholders.</summary>
    public static string Fill(string english, IReadOnlyDictionary<string, string> values) =>
        Placeholder().Replace(Language.Current.Translate(english), found => values.GetValueOrDefault(found.Value, found.Value));

    public void AppendLiteral(string text) => english.Append(text);

    public void AppendFormatted(
        string? value,
        string? format = null,
        [CallerArgumentExpression(nameof(value))] string expression = ""
    )
    {
        string placeholder = PlaceholderOf(expression, format);
        english.Append(placeholder);
        values[placeholder] = value ?? "";
    }

    /// <summary>For a year or a small count, which has no separator.</summary>
    public void AppendFormatted(
        int value,
        string? format = null,
        [CallerArgumentExpression(nameof(value))] string expression = ""
    ) => AppendFormatted(Invariant($"{value}"), format, expression);

    public void AppendFormatted(
        Month value,
        string? format = null,
        [CallerArgumentExpression(nameof(value))] string expression = ""
    ) => AppendFormatted(value.ToString(), format, expression);

    public string Translated() => Fill(english.ToString(), values);

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"\b[A-Za-z]\w*", RegexOptions.RightToLeft)]
    private static partial Regex LastWord();
}
