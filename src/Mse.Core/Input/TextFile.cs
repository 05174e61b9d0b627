using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Mse.Core;

/// <summary>
/// Turns the bytes of any text input into a string with \n line ends, plain spaces and minus signs, and composed accents.
/// </summary>
internal static partial class TextFile
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    // UTF-32 comes first, as its mark begins with that of UTF-16.
    private static readonly Encoding[] Marked = [Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode];

    /// <summary>Reads UTF-8, UTF-16 or Windows-1252, or else a stated encoding. A byte-order mark always wins.</summary>
    public static string Decode(byte[] bytes, string path = "the file", Encoding? stated = null)
    {
        ReadOnlySpan<byte> content = bytes;
        if (content.StartsWith(Encoding.UTF8.Preamble))
            return Tidy(DecodeMixed(content[3..], path), path);
        foreach (Encoding marked in Marked)
        {
            if (content.StartsWith(marked.Preamble))
                return Tidy(marked.GetString(content[marked.Preamble.Length..]), path);
        }

        Encoding? encoding = stated
            ?? content switch
            {
                [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
                [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
                _ => null,
            };
        return Tidy(encoding?.GetString(content) ?? DecodeMixed(content, path), path);
    }

    public static Encoding ReadEncoding(Node name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name.Text())
        ?? Array.Find([Encoding.UTF8, Encoding.Latin1, .. Marked], encoding =>
            encoding.WebName.Equals(name.Text(), StringComparison.OrdinalIgnoreCase)
        )
        ?? throw name.Error(
            $"'{name.Text()}' is not a known encoding. "
                + "Use a name such as utf-8, utf-16, windows-1252, windows-1251, shift_jis or gbk."
        );

    /// <summary>The line, from 1, of a place in decoded text.</summary>
    public static int LineAt(string text, int index) => text.AsSpan(0, index).Count('\n') + 1;

    // UTF-8, with any byte that is not UTF-8 read as Windows-1252.
    // Western text never has four accented letters in a row; other code pages do.
    private static string DecodeMixed(ReadOnlySpan<byte> bytes, string path)
    {
        if (Utf8.IsValid(bytes))
            return Encoding.UTF8.GetString(bytes);
        if (bytes.Contains((byte)0))
            throw NotText(new Location(path));
        var text = new StringBuilder(bytes.Length);
        int run = 0;
        bool stray = false;
        for (int place = 0, length; place < bytes.Length; place += length)
        {
            bool valid = Rune.DecodeFromUtf8(bytes[place..], out Rune rune, out length) == OperationStatus.Done;
            text.Append(valid ? rune.ToString() : Windows1252.GetString(bytes.Slice(place, length)));
            (run, stray) = valid && rune.IsAscii ? (0, false) : (run + length, stray || !valid);
            if (run >= 4 && stray)
            {
                throw new InputException(
                    new Location(path, bytes[..place].Count((byte)'\n') + 1),
                    "this text is not in UTF-8, UTF-16 or Windows-1252. "
                        + "Save it as UTF-8, or for a table name its code page beside 'file', as in 'encoding: windows-1251'."
                );
            }
        }

        return text.ToString();
    }

    private static string Tidy(string text, string path)
    {
        text = text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').TrimEnd('\u001a', '\0');
        if (text.IndexOf('\0', StringComparison.Ordinal) is >= 0 and int zero)
            throw NotText(new Location(path, LineAt(text, zero)));
        if (!Ascii.IsValid(text))
            text = Invisible().Replace(OddSpace().Replace(text, " "), "").Replace('\u2212', '-').Normalize();
        return text.Contains("```", StringComparison.Ordinal) ? CodeFence().Replace(text, "") : text;
    }

    private static InputException NotText(Location location) =>
        new(location, "this is not a text file: it holds zero bytes. Save it as UTF-8 text, or a table as CSV or .xlsx.");

    [GeneratedRegex("[\u00a0\u2000-\u200a\u202f\u3000]")]
    private static partial Regex OddSpace();

    [GeneratedRegex("[\u200b\u200e\u200f\u2060\ufeff\ufffe]")]
    private static partial Regex Invisible();

    [GeneratedRegex("^```[a-z]* *$", RegexOptions.Multiline)]
    private static partial Regex CodeFence();
}
