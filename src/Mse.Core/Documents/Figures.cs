using System.Globalization;

namespace Mse.Core;

/// <summary>Numbers as people read them.</summary>
internal static class Figures
{
    /// <summary>Rounded to some significant figures, with thousands separated. NaN is a dash.</summary>
    public static string Number(double value, int digits = 3)
    {
        if (!double.IsFinite(value))
            return "–";
        if (value == 0)
            return "0";
        int magnitude = (int)Math.Floor(Math.Log10(Math.Abs(value)));
        if (magnitude is < -4 or > 9)
            return value.ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture);
        double step = Math.Pow(10, magnitude + 1 - digits);
        return (Math.Round(value / step) * step).ToString("#,0.##########", CultureInfo.InvariantCulture);
    }

    /// <summary>A share as a percentage. A small risk never reads as none, nor a large one as certain.</summary>
    public static string Percent(double share) =>
        share switch
        {
            double.NaN => "–",
            > 0 and < 0.0005 => "<0.1%",
            < 1 and >= 0.9995 => ">99.9%",
            _ => Invariant($"{100 * share:0.0}%"),
        };
}
