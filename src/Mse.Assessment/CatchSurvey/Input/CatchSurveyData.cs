namespace Mse.Assessment;

/// <summary>What catch-survey analysis is fitted to, by year from <paramref name="FirstYear"/>.</summary>
/// <param name="FirstYear">The first calendar year.</param>
/// <param name="Catch">Numbers caught, with 0 in a closed year.
/// It is one short where the last year has only its survey so far.</param>
/// <param name="CatchSd">The standard error of each log catch.</param>
/// <param name="MMultipliers">Each year's M over the base M.</param>
/// <param name="Indices">The surveys' series.</param>
internal sealed record CatchSurveyData(
    int FirstYear,
    double[] Catch,
    double[] CatchSd,
    double[] MMultipliers,
    SurveyIndex[] Indices
)
{
    public const int LeastYears = 3;

    public int Years => MMultipliers.Length;

    public int LastYear => FirstYear + Years - 1;

    /// <summary>The part of the last year that has passed, to which its catch belongs.</summary>
    public double LastDuration { get; init; } = 1;
}

internal sealed record SurveyIndex(IndexSettings Settings, SurveyPoint[] Points);

/// <summary>
/// One value of an index.
/// <paramref name="Year"/> counts from 0, and <paramref name="Timing"/> is the part of the year gone before it.
/// </summary>
internal readonly record struct SurveyPoint(int Year, double Timing, double Value, double Sd);
