namespace Mse.Simulation;

/// <summary>The last months of observed catch and effort, oldest first, and the latest estimate among them.</summary>
internal sealed record RecentData(double[] Catch, double[] Effort, double EstimatedSsbRatio)
{
    /// <summary>The last few values of each series that the procedure reads, oldest first.</summary>
    public IReadOnlyDictionary<string, double[]> Series { get; init; } = new Dictionary<string, double[]>();

    /// <summary>The sum over the months that have a value, or NaN if none has.</summary>
    public static double Total(double[] months) =>
        Array.FindAll(months, double.IsFinite) is { Length: > 0 } known ? known.Sum() : double.NaN;

    /// <summary>
    /// The geometric mean over the latest months fished.
    /// Weighting by effort would hide a collapse, since the rule then cuts effort.
    /// </summary>
    public double CatchPerEffort(int months)
    {
        double logs = 0;
        int count = 0;
        for (int month = Catch.Length - 1; month >= 0 && count < months; month--)
        {
            if (Effort[month] > 0 && Catch[month] >= 0)
            {
                logs = logs + Math.Log(Catch[month] / Effort[month]);
                count = count + 1;
            }
        }

        return Math.Exp(logs / count);
    }

    /// <summary>
    /// These data over the months that the other has. Gaps of their own are filled in, so that they do not look like low catches.
    /// </summary>
    public RecentData WithGapsOf(RecentData other)
    {
        double[] catches = [.. Catch];
        double[] efforts = [.. Effort];
        for (int month = 0; month < catches.Length; month++)
        {
            if (double.IsNaN(other.Effort[month]))
                efforts[month] = double.NaN;
            if (double.IsNaN(other.Catch[month]))
                catches[month] = double.NaN;
            else if (double.IsNaN(Catch[month]))
                catches[month] =
                    Effort[month] >= 0
                        ? Effort[month] * CatchPerEffort(Catch.Length)
                        : Total(Catch) / Catch.Count(double.IsFinite);
        }

        return this with
        {
            Catch = catches,
            Effort = efforts,
        };
    }
}
