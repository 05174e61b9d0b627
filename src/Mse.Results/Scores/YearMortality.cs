using System.Runtime.CompilerServices;

namespace Mse.Results;

/// <summary>
/// A year's F and Z over their reference levels, as the stock's assessments would give them. Z is NaN without predation.
/// </summary>
internal static class YearMortality
{
    /// <summary><paramref name="year"/> counts twelves of months from the start, from 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (T FRatio, T ZRatio) Of<T>(TraceLanes<T> trace, int year)
        where T : struct, ILanes<T>
    {
        ReadOnlySpan<MonthLanes<T>> months = trace.Months.Slice(12 * year, 12);
        T f = 0;
        T others = 0;
        T referenceF = 0;
        T referenceOthers = 0;
        if (trace.FIsHarvestRate)
        {
            for (int month = 0; month < 12; month++)
            {
                ref readonly LevelLanes<T> level = ref trace.Levels(12 * year + month);
                f += months[month].Catch;
                others += months[month].NaturalMortality * months[month].Biomass;
                referenceF += level.Catch / level.Biomass;
            }

            // Levels are means over the months, but for the SSB, which here is the biomass of its own month.
            referenceF *= trace.Levels(12 * year).Biomass / trace.Levels(12 * year).Ssb;
            f /= months[0].Biomass;
            others /= months[0].Biomass;
        }
        else
        {
            for (int month = 0; month < 12; month++)
            {
                ref readonly LevelLanes<T> level = ref trace.Levels(12 * year + month);
                f += months[month].F;
                others += months[month].NaturalMortality;
                referenceF += level.F;
                referenceOthers += level.NaturalMortality;
            }
        }

        return (f / referenceF, trace.HasPredation ? (f + others) / (referenceF + referenceOthers) : double.NaN);
    }
}
