using System.Diagnostics.CodeAnalysis;

namespace Mse.Reporting;

/// <summary>Words in the language in use. Every text given to `Say` or `Later` must be in each `.po` file.</summary>
internal static class Sentences
{
    public static string Say([ConstantExpected] string english) => Language.Current.Translate(english);

    public static string Say(Sentence sentence) => sentence.Translated();

    /// <summary>Marks English that is kept in a table, and translated when it is shown.</summary>
    public static string Later([ConstantExpected] string english) => english;

    public static string Quoted(string name) => Say($"“{name}”");

    /// <summary>Such as "a, b and c".</summary>
    public static string Listed(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : Say($"{string.Join(", ", items.SkipLast(1)):others} and {items[^1]:last}");

    public static string Span(string from, string to) => Say($"{from} to {to}");

    /// <summary>Months in order, with three or more in a row as a span.</summary>
    public static string Months(IReadOnlyList<string> months) =>
        string.Join(
            ", ",
            months
                .Index()
                .GroupBy(pair => Month.TryParse(pair.Item, out Month month) ? month.Serial - pair.Index : 0, pair => pair.Item)
                .Select(run => run.Count() > 2 ? Span(run.First(), run.Last()) : string.Join(", ", run))
        );

    /// <summary>The sentences that are not empty, as a paragraph.</summary>
    public static string Join(params IEnumerable<string?> sentences) =>
        string.Join(' ', sentences.Where(sentence => !string.IsNullOrEmpty(sentence)));
}
