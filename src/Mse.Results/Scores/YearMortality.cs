using System.Runtime.CompilerServices;

namespace Mse.Results;

/// <summary>
/// A year's F and Z over their reference levels, as the stock's assessments would give them. Z is NaN without predation.
/// </summary>
internal readonly record struct YearMortality(double FRatio, double ZRatio)
{
    /// <summary><paramref name="year"/> counts twelves of months from the start, from 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static YearMortality Of(Trace trace, int year)
    {
        ReadOnlySpan<MonthRecord> months = trace.Months.AsSpan(12 * year, 12);
        ReadOnlySpan<ReferenceLevels> levels = trace.Reference.AsSpan(12 * year, 12);
        double f = 0;
        double others = 0;
        double referenceF = 0;
        double referenceOthers = 0;
        if (trace.FIsHarvestRate)
        {
            for (int month = 0; month < 12; month++)
            {
                f += months[month].Catch;
                others += months[month].NaturalMortality * months[month].Biomass;
                referenceF += levels[month].Catch / levels[month].Biomass;
            }

            // Levels are means over the months, but for the SSB, which here is the biomass of its own month.
            referenceF *= levels[0].Biomass / levels[0].Ssb;
            f /= months[0].Biomass;
            others /= months[0].Biomass;
        }
        else
        {
            for (int month = 0; month < 12; month++)
            {
                f += months[month].F;
                others += months[month].NaturalMortality;
                referenceF += levels[month].F;
                referenceOthers += levels[month].NaturalMortality;
            }
        }

        return new YearMortality(f / referenceF, trace.HasPredation ? (f + others) / (referenceF + referenceOthers) : double.NaN);
    }
}
