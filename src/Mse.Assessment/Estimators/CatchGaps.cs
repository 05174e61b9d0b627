namespace Mse.Assessment;

/// <summary>What effort says of the months whose catch is missing.</summary>
internal static class CatchGaps
{
    /// <summary>
    /// The released catch, with a missing month as its effort x its calendar year's catch rate. NaN where either is unknown.
    /// </summary>
    public static double[] BridgedByEffort(Observations data)
    {
        double[] months = data.Catch.ToArray();
        for (int month = 0; month < months.Length; month++)
        {
            if (!double.IsNaN(months[month]))
                continue;
            months[month] = data.Effort[month] == 0 ? 0 : data.Effort[month] * CatchPerEffort(data, (data.First + month).Year);
        }

        return months;
    }

    /// <summary>A year's catch over its effort, from the released months that have both. NaN if there are none.</summary>
    public static double CatchPerEffort(Observations data, int year)
    {
        double landed = 0;
        double effort = 0;
        int january = new Month(year, 1) - data.First;
        for (int month = Math.Max(0, january); month < Math.Min(january + 12, data.Catch.Length); month++)
        {
            if (data.Effort[month] > 0 && data.Catch[month] >= 0)
            {
                landed = landed + data.Catch[month];
                effort = effort + data.Effort[month];
            }
        }

        return landed / effort;
    }
}
