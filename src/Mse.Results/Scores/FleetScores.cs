using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mse.Results;

/// <summary>What is scored for each fleet in a future. Means are for a month.</summary>
internal static class FleetScores
{
    public static IReadOnlyList<string> Names { get; } =
    ["mean_catch", "mean_landings", "mean_discards", "aav", "mean_effort", "mean_catch_rate", "capped_share"];

    /// <summary>Those of the whole run, then those of each period.</summary>
    public static IEnumerable<string> NamesIn(StudyDescription study) =>
        study.Windows.SelectMany(window => Names.Select(window.Name));

    /// <summary>In the order of <see cref="Names"/>. NaN where one is undefined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Of(Trace trace, int fleet, ScoreWindow window)
    {
        double[] yearly = new double[window.Years];
        double caught = 0;
        double effort = 0;
        int capped = 0;
        for (int month = 0; month < window.Months; month++)
        {
            ref readonly FleetMonth own = ref trace.FleetsIn(12 * window.FirstYear + month)[fleet];
            yearly[month / 12] += own.Landings;
            caught += own.Catch;
            effort += own.Effort;
            capped += own.Capped ? 1 : 0;
        }

        double landed = yearly.Sum();
        double discards = caught - landed > 1e-12 * caught ? caught - landed : 0;
        ReferenceLevels level = trace.Reference[0];
        double scale = level.Index * level.Effort / level.Catch;
        double months = window.Months;
        return
        [
            caught / months,
            landed / months,
            discards / months,
            CatchScores.Aav<Lanes1>(MemoryMarshal.Cast<double, Lanes1>(yearly)).Value,
            effort / months,
            effort > 0 ? scale * landed / effort : double.NaN,
            capped / months,
        ];
    }
}
