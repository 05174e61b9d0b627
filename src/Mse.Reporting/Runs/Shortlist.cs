namespace Mse.Reporting;

/// <summary>The procedures that a report shows, and the one that it is about.</summary>
internal static class Shortlist
{
    public const int MaxProcedures = 12;

    /// <summary>ICES's limit on risk, which stands in where a scenario states no objectives.</summary>
    public const double UsualRisk = 0.05;

    private const int Length = 6;

    /// <summary>
    /// Best first: by the objectives, or else by catch within the usual risk, and then by risk. Benchmarks come last.
    /// </summary>
    public static int[] Ranked(Standings standings) =>
        [
            .. standings
                .Order.OrderBy(procedure => IsBenchmark(standings.Board.Study, procedure))
                .ThenBy(procedure => standings.HasObjectives ? 0 : Math.Max(UsualRisk, standings.Risks[procedure])),
        ];

    /// <summary>Whether it knows the true stock, as no real procedure can.</summary>
    public static bool IsBenchmark(StudyDescription study, int procedure) => study.Procedures[procedure].Estimator == "perfect";

    /// <summary>
    /// All of a few. Of many: the best two, those that the scenario names outright, and a spread along the Pareto front.
    /// </summary>
    public static int[] Of(Standings standings, IReadOnlyList<int> ranked)
    {
        IReadOnlyList<ProcedureDescription> all = standings.Board.Study.Procedures;
        if (all.Count <= MaxProcedures)
            return [.. Enumerable.Range(0, all.Count)];
        IEnumerable<int> named = ranked.Where(procedure => all[procedure].Family is null).Take(Length);
        IEnumerable<int> spread =
            standings.Front.Count == 0
                ? []
                : ((double[])[1, 0, 0.5, 0.25, 0.75]).Select(at => standings.Front[(int)(at * (standings.Front.Count - 1))]);
        int[] chosen = [.. ranked.Take(2).Concat(named).Distinct()];
        return [.. chosen.Concat(spread).Concat(ranked).Distinct().Take(Math.Max(Length, chosen.Length + 2))];
    }
}
