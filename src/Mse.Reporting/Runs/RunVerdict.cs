namespace Mse.Reporting;

/// <summary>The opening sentences: which rule does best, and what that costs.</summary>
internal sealed class RunVerdict(RunView run)
{
    private readonly Standings standings = run.Standings;
    private readonly int best = run.Ranked[0];

    // Best first. A benchmark is no rival to a rule that could be put into practice.
    private readonly int[] rivals =
    [
        .. run
            .Ranked.Skip(1)
            .Where(other => Shortlist.IsBenchmark(run.Study, other) == Shortlist.IsBenchmark(run.Study, run.Ranked[0])),
    ];

    /// <summary>
    /// What the best rule is set beside: a richer one, or else a safer one, or else one that is safer where it fails.
    /// </summary>
    public int? Rival =>
        rivals.Any(other => standings.Gains[other] > standings.Gains[best])
            ? rivals.MaxBy(other => standings.Gains[other])
            : Safer(run.RiskOf) ?? (Worst(best).Value > Shortlist.UsualRisk ? Safer(Worst) : null);

    private bool SetsBenchmarksAside => rivals.Length < run.Ranked.Count - 1;

    private string Rule => Name(best);

    private string Scores => Say($"{run.Display.Score(standings.Gain, standings.Gains[best]):gain}; {Risk(best):risk}");

    public string Text() => Join(standings.HasObjectives ? Qualified(ByObjectives()) : ByUsualRisk(), Cost());

    // For a sentence that a benchmark could make untrue.
    private string Qualified(string verdict) => SetsBenchmarksAside ? Say($"Leaving benchmarks aside: {verdict}") : verdict;

    private string ByObjectives()
    {
        bool isAlone = rivals.Length == 0;
        if (!standings.Verdicts[best].Passes)
            return isAlone
                ? Say($"{Rule} does not meet the objectives ({Misses(best):misses}).")
                : Say($"No rule meets every objective, and {Rule} comes nearest ({Misses(best):misses}).");
        bool hasLimits = run.Study.Objectives.Limits.Count > 0;
        bool isClose = standings.Verdicts[best].Limits.Any(limit => limit.Close);
        if (isAlone && !hasLimits)
            return Say($"{Rule} is the only rule tested ({Scores}).");
        if (isAlone)
            return isClose
                ? Say($"{Rule} meets every objective, though within Monte Carlo error of a limit ({Scores}).")
                : Say($"{Rule} meets every objective ({Scores}).");
        bool nextPasses = standings.Verdicts[rivals[0]].Passes;
        if (nextPasses && IsTied(rivals[0]))
            return Say(
                $"{Rule} does best by the objectives ({Scores}), though it cannot be told apart from {Name(rivals[0]):second}."
            );
        if (isClose)
            return Say(
                $"{Rule} does best of the rules that meet every objective, "
                    + $"though it is within Monte Carlo error of a limit ({Scores})."
            );
        if (!nextPasses)
            return Say($"{Rule} is the only rule that meets every objective ({Scores}).");
        return hasLimits
            ? Say($"{Rule} does best of the rules that meet every objective ({Scores}).")
            : Say($"{Rule} does best by the objective, which sets no limit on risk ({Scores}).");
    }

    private string ByUsualRisk()
    {
        string limit = AsPercent(Number(100 * Shortlist.UsualRisk));
        bool isSafe = standings.Risks[best] <= Shortlist.UsualRisk;
        if (run.Ranked.Count == 1)
            return isSafe
                ? Say($"{Rule} is the only rule tested ({Scores}).")
                : Say($"{Rule} is the only rule tested, and its risk is over ICES's usual limit of {limit} ({Scores}).");
        if (!isSafe)
            return SetsBenchmarksAside
                ? Say(
                    $"No rule that could be put into practice keeps the risk to {limit} or less, "
                        + $"and {Rule} comes nearest ({Scores})."
                )
                : Say($"No rule keeps the risk to {limit} or less, and {Rule} comes nearest ({Scores}).");
        if (rivals is [int next, ..] && standings.Risks[next] <= Shortlist.UsualRisk && IsTied(next))
            return Qualified(
                Say(
                    $"Of the rules that keep the risk to {limit} or less, {Rule} gives the highest catch ({Scores}), "
                        + $"though it cannot be told apart from {Name(next):second}."
                )
            );
        return SetsBenchmarksAside
            ? Say($"Of the practicable rules that keep the risk to {limit} or less, {Rule} gives the highest catch ({Scores}).")
            : Say($"Of the rules that keep the risk to {limit} or less, {Rule} gives the highest catch ({Scores}).");
    }

    private string Cost()
    {
        if (rivals.Length == 0 || !(standings.Gains[best] >= 0))
            return "";
        string metric = standings.Gain.Noun;
        if (Rival is not { } rival)
            return SetsBenchmarksAside
                ? Say(
                    $"That costs nothing in {metric} or in {run.Risk.Noun:risk}: no other practicable rule does better on either."
                )
                : Say($"That costs nothing in {metric} or in {run.Risk.Noun:risk}: no other rule does better on either.");
        string other = Name(rival);
        if (standings.Gains[rival] > standings.Gains[best])
            return standings.Verdicts[rival].Passes
                ? Say($"The cost is {Less(best, rival):share} less in {metric} than with {other} ({Risk(rival):risk}).")
                : Say(
                    $"The cost is {Less(best, rival):share} less in {metric} than with {other}, "
                        + $"which fails the objectives ({Misses(rival):misses})."
                );
        string share = Less(rival, best);
        return rival == Safer(run.RiskOf)
            ? Say($"{other} would be safer ({Risk(rival):risk}), at a cost of {share} in {metric}.")
            : Say(
                $"In the worst case {other} has less risk ({Percent(Worst(rival).Value):risk} against "
                    + $"{Percent(Worst(best).Value):own}), at a cost of {share} in {metric}."
            );
    }

    private MetricValue Worst(int procedure) => standings.Worst(procedure, run.Board.Named("risk_mean")).Found;

    // The richest rival with at most half the risk, or else with any less as it is printed.
    private int? Safer(Func<int, MetricValue> risk)
    {
        double own = risk(best).Value;
        return rivals
            .Where(other => risk(other).Value < own && Percent(risk(other).Value) != Percent(own))
            .OrderBy(other => !(standings.Gains[other] > 0))
            .ThenBy(other => risk(other).Value > own / 2)
            .ThenByDescending(other => standings.Gains[other])
            .Cast<int?>()
            .FirstOrDefault();
    }

    private string Name(int procedure) => Quoted(run.ProcedureLabel(procedure));

    private string Less(int poorer, int richer) =>
        AsPercent(Number(standings.Gains[richer] > 0 ? 100 * (1 - standings.Gains[poorer] / standings.Gains[richer]) : 0, 2));

    private string Risk(int procedure)
    {
        string score = run.Display.Score(run.Risk, run.RiskOf(procedure).Value);
        return run.RiskPlace.Length > 0 ? $"{score}, {run.RiskPlace}" : score;
    }

    // Whether chance could explain the best rule's lead.
    private bool IsTied(int other) =>
        run.Lead == best
        && run.Procedures.Contains(other)
        && run.Study.Replicates > 1
        && !ChoiceSections.Between(run, other, best, standings.Gain).Clear;

    private string Misses(int procedure) =>
        string.Join("; ", standings.Verdicts[procedure].Limits.Where(limit => !limit.Met).Select(Miss));

    private string Miss(LimitVerdict verdict)
    {
        string score = run.Display.Score(run.Board.Named(verdict.Limit.Metric), verdict.Found.Value);
        string bounds = run.Display.Bounds(verdict.Limit);
        return verdict.Model is { } model && run.Models.Count > 1
            ? Say($"{score} in {Quoted(run.ModelLabel(model))}, where the objective is {bounds}")
            : Say($"{score}, where the objective is {bounds}");
    }
}
