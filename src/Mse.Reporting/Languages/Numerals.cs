using System.Globalization;
using System.Text.RegularExpressions;

namespace Mse.Reporting;

/// <summary><see cref="Figures"/> in the forms of the language in use, which its translation of a sample number shows.</summary>
internal static partial class Numerals
{
    public static string Sample { get; } = Later("1,234.5");

    public static string Number(double value, int digits = 3) => Local(Figures.Number(value, digits));

    public static string Whole(double count) => Local(count.ToString("#,0", CultureInfo.InvariantCulture));

    /// <summary>By a .NET format, such as `0.00`.</summary>
    public static string Fixed(double value, string format) => Local(value.ToString(format, CultureInfo.InvariantCulture));

    public static string Percent(double share) => double.IsNaN(share) ? "–" : AsPercent(Local(Figures.Percent(share)[..^1]));

    public static string AsPercent(string number) => Say($"{number}%");

    /// <summary>As it would be typed: with no thousands separator. NaN is blank.</summary>
    public static string Editable(double value) => double.IsNaN(value) ? "" : Local(Invariant($"{value:G10}"));

    /// <summary>A typed number. NaN if it is none, or could be read in two ways, as 1.500 could.</summary>
    public static double Read(string typed)
    {
        string text = typed.Trim().Replace('−', '-');
        if (Language.Current.Translate(Sample)[^2] == ',')
            text = Thousands().IsMatch(text) ? "" : text.Replace(',', '.');
        else if (Thousands().IsMatch(text) && text[^1] == '0')
            return double.NaN;
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
    }

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}\.\d{3}$")]
    private static partial Regex Thousands();

    private static string Local(string number)
    {
        string sample = Language.Current.Translate(Sample);
        return string.Concat(
            number.Select(mark =>
                mark == ',' ? sample[1]
                : mark == '.' ? sample[^2]
                : mark
            )
        );
    }
}
