using System.Text.RegularExpressions;

namespace Mse.Reporting;

/// <summary>Keeps names from users' files as text.</summary>
internal static partial class Escaping
{
    /// <summary>For the text or a quoted attribute of HTML and SVG.</summary>
    public static string Html(string text) =>
        text.Replace("&", "&amp;", StringComparison.Ordinal)
            .Replace("<", "&lt;", StringComparison.Ordinal)
            .Replace(">", "&gt;", StringComparison.Ordinal)
            .Replace("\"", "&quot;", StringComparison.Ordinal)
            .Replace("'", "&#39;", StringComparison.Ordinal);

    /// <summary>
    /// For a line or a table cell of Markdown. Marks that could not act, as in `status_quo` or `b_bmsy[2011]`, stay as they are.
    /// </summary>
    public static string Markdown(string text) =>
        ActiveMark().Replace(text.ReplaceLineEndings(" "), mark => mark.Value == "<" ? "&lt;" : @"\" + mark.Value);

    // In turn: marks that always may act; a tag; an entity; emphasis; a link; a bare address; the start of a list, a quotation or
    // a rule.
    [GeneratedRegex(
        @"[\\`*|#~$]|<(?![\d ])|&(?=[#\w]+;)|(?<![\p{L}\d])_|_(?![\p{L}\d])|(?<=\])[(\[:]|:(?=//)|(?<=www)\.|@|^[>=]|^[-+](?!\d)|(?<=^\d+)[.)](?= )"
    )]
    private static partial Regex ActiveMark();
}
