namespace Mse.Assessment;

/// <summary>What the years after the data are taken to be like, and what the stock is judged against.</summary>
/// <param name="BiologyYears">The last years whose weights, M and maturity are averaged.</param>
/// <param name="SelectivityYears">The same for F at age over the mean F.</param>
/// <param name="RecruitsFrom">The first year of the mean recruitment. Null stands for the last ten.</param>
/// <param name="Reference">Stated levels, with F per year.</param>
internal sealed record AgeOutlookSettings(
    int BiologyYears,
    int SelectivityYears,
    int? RecruitsFrom,
    (double F, double Ssb)? Reference
)
{
    private const int UsualRecruitYears = 10;

    public static AgeOutlookSettings Usual { get; } = new(5, 3, null, null);

    public static AgeOutlookSettings Read(Node root, int firstYear, int lastYear)
    {
        Node forecast = root.Block("forecast");
        return new AgeOutlookSettings(
            forecast.Optional("biology_years")?.Integer(1, Limits.Years) ?? Usual.BiologyYears,
            forecast.Optional("selectivity_years")?.Integer(1, Limits.Years) ?? Usual.SelectivityYears,
            forecast.Optional("recruits_from")?.Integer(firstYear, lastYear),
            ReadReference(root)
        );
    }

    public static (double F, double Ssb)? ReadReference(Node root) =>
        root.Optional("reference") is { } stated
            ? (stated["f_per_year"].Number(Interval.Positive), stated["ssb"].Number(Interval.Positive))
            : null;

    /// <summary>Counted from the first of the data.</summary>
    public int FirstRecruitYear(AgeData data) =>
        Math.Clamp(RecruitsFrom - data.FirstYear ?? data.Years.Length - UsualRecruitYears, 0, data.Years.Length - 1);
}
