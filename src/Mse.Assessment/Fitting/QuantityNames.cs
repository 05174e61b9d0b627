using System.Globalization;

namespace Mse.Assessment;

/// <summary>Reads the time from a name such as `ssb[1984]`.</summary>
internal static class QuantityNames
{
    extension(QuantitySummary quantity)
    {
        /// <summary>What stands between the brackets of the name.</summary>
        public string Label => quantity.Name[(quantity.Name.IndexOf('[', StringComparison.Ordinal) + 1)..].TrimEnd(']');

        /// <summary>The label as a number. A month such as 2011-07 is 2011.5.</summary>
        public double Time
        {
            get
            {
                if (Month.TryParse(quantity.Label, out Month month))
                    return month.Serial / 12.0;
                return double.TryParse(quantity.Label, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                    ? number
                    : double.NaN;
            }
        }
    }
}
