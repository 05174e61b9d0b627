using System.Globalization;

namespace Mse.Reporting;

/// <summary><see cref="Figures"/> in the forms of the language in use, which its translation of a sample number shows.</summary>
internal static class Numerals
{
    public static string Sample { get; } = Later("1,234.5");

    public static string Number(double value, int digits = 3) => Local(Figures.Number(value, digits));

    public static string Whole(double count) => Local(count.ToString("#,0", CultureInfo.InvariantCulture));

    /// <summary>By a .NET format, such as `0.00`.</summary>
    public static string Fixed(double value, string format) => Local(value.ToString(format, CultureInfo.InvariantCulture));

    public static string Percent(double share) => double.IsNaN(share) ? "–" : AsPercent(Local(Figures.Percent(share)[..^1]));

    public static string AsPercent(string number) => Say($"{number}%");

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
