namespace Mse.Reporting;

/// <summary>The opening sentences: which rule does best, and what that costs.</summary>
internal static class RunVerdict
{
    public static string Of(RunView run) => Join(Best(run), Cost(run));

    private static string Best(RunView run)
    {
        Standings standings = run.Standings;
        int best = run.Ranked[0];
        string rule = Quoted(run.ProcedureLabel(best));
        string scores = Scores(run, best);
        bool isAlone = run.Ranked.Count == 1;
        if (!standings.HasObjectives)
            return isAlone ? Say($"{rule} is the only rule tested ({scores}).") : WithoutObjectives(run, rule, scores);
        if (standings.Passing.Count == 0)
        {
            string misses = string.Join(
                "; ",
                standings.Verdicts[best].Limits.Where(limit => !limit.Met).Select(limit => Miss(run, limit))
            );
            return isAlone
                ? Say($"{rule} does not meet the objectives ({misses}).")
                : Say($"No rule meets every objective, and {rule} comes nearest ({misses}).");
        }

        bool hasLimits = run.Study.Objectives.Limits.Count > 0;
        bool isClose = standings.Verdicts[best].Limits.Any(limit => limit.Close);
        if (isAlone && !hasLimits)
            return Say($"{rule} is the only rule tested ({scores}).");
        if (isAlone)
            return isClose
                ? Say($"{rule} meets every objective, though within Monte Carlo error of a limit ({scores}).")
                : Say($"{rule} meets every objective ({scores}).");
        if (isClose)
            return Say(
                $"{rule} does best of the rules that meet every objective, though it is within Monte Carlo error of a limit ({scores})."
            );
        if (standings.Passing.Count == 1)
            return Say($"{rule} is the only rule that meets every objective ({scores}).");
        if (Equal(run, standings.Passing[1]) is { } second)
            return Say($"{rule} does best by the objectives ({scores}), though it cannot be told apart from {second}.");
        return hasLimits
            ? Say($"{rule} does best of the rules that meet every objective ({scores}).")
            : Say($"{rule} does best by the objective, which sets no limit on risk ({scores}).");
    }

    private static string WithoutObjectives(RunView run, string rule, string scores)
    {
        string limit = AsPercent(Number(100 * Shortlist.UsualRisk));
        bool[] isBenchmark = [.. run.Ranked.Select(procedure => Shortlist.IsBenchmark(run.Study, procedure))];
        if (!(run.Standings.Risks[run.Ranked[0]] <= Shortlist.UsualRisk))
            return isBenchmark.Distinct().Count() > 1
                ? Say(
                    $"No rule that could be put into practice keeps the risk to {limit} or less, and {rule} comes nearest ({scores})."
                )
                : Say($"No rule keeps the risk to {limit} or less, and {rule} comes nearest ({scores}).");
        int next = run.Ranked[1];
        if (
            isBenchmark[0] == isBenchmark[1]
            && run.Standings.Risks[next] <= Shortlist.UsualRisk
            && Equal(run, next) is { } second
        )
            return Say(
                $"Of the rules that keep the risk to {limit} or less, {rule} gives the highest catch ({scores}), though it cannot be told apart from {second}."
            );
        return isBenchmark.Distinct().Count() > 1
            ? Say($"Of the practicable rules that keep the risk to {limit} or less, {rule} gives the highest catch ({scores}).")
            : Say($"Of the rules that keep the risk to {limit} or less, {rule} gives the highest catch ({scores}).");
    }

    // The gain given up beside the richest rule, or else the risk run beside the safest.
    private static string Cost(RunView run)
    {
        Standings standings = run.Standings;
        int best = run.Ranked[0];
        int[] rivals =
        [
            .. run
                .Ranked.Skip(1)
                .Where(other => !Shortlist.IsBenchmark(run.Study, other) || Shortlist.IsBenchmark(run.Study, best)),
        ];
        if (rivals.Length == 0 || !(standings.Gains[best] >= 0))
            return "";
        string metric = standings.Gain.Noun;
        string RiskOf(int procedure) => run.Display.Score(standings.Risk, standings.Risks[procedure]);
        string Less(int poorer, int richer) =>
            AsPercent(Number(100 * (1 - standings.Gains[poorer] / standings.Gains[richer]), 2));
        int richest = rivals.MaxBy(procedure => standings.Gains[procedure]);
        if (standings.Gains[richest] > standings.Gains[best])
            return Say(
                $"The cost is {Less(best, richest):share} less in {metric} than with {Quoted(run.ProcedureLabel(richest)):other} ({RiskOf(richest):risk})."
            );
        double sign = standings.Risk.Better == Better.Higher ? -1 : 1;
        int[] safer =
        [
            .. rivals.Where(other =>
                sign * standings.Risks[other] < sign * standings.Risks[best] && RiskOf(other) != RiskOf(best)
            ),
        ];
        if (safer.Length == 0)
            return rivals.Length < run.Ranked.Count - 1
                ? Say(
                    $"That costs nothing in {metric} or in {standings.Risk.Noun:risk}: no other practicable rule does better on either."
                )
                : Say($"That costs nothing in {metric} or in {standings.Risk.Noun:risk}: no other rule does better on either.");

        // A closure is safest of all, and no choice.
        int safest = safer
            .OrderBy(other => !(standings.Gains[other] > 0))
            .ThenBy(other => sign * standings.Risks[other])
            .ThenByDescending(other => standings.Gains[other])
            .First();
        return Say(
            $"{Quoted(run.ProcedureLabel(safest)):other} would be safer ({RiskOf(safest):risk}), at a cost of {Less(safest, best):share} in {metric}."
        );
    }

    private static string Scores(RunView run, int procedure)
    {
        Standings standings = run.Standings;
        string gain = run.Display.Score(standings.Gain, standings.Gains[procedure]);
        string risk = run.Display.Score(standings.Risk, standings.Risks[procedure]);
        return Say($"{gain}; {risk}");
    }

    // The other's name, if chance could explain the best rule's lead over it.
    private static string? Equal(RunView run, int other) =>
        run.Lead == run.Ranked[0]
        && run.Procedures.Contains(other)
        && run.Study.Replicates > 1
        && !ChoiceSections.Between(run, other, run.Lead, run.Standings.Gain).Clear
            ? Quoted(run.ProcedureLabel(other))
            : null;

    private static string Miss(RunView run, LimitVerdict verdict)
    {
        string score = run.Display.Score(run.Board.Named(verdict.Limit.Metric), verdict.Found.Value);
        string bounds = run.Display.Bounds(verdict.Limit);
        return verdict.Model is { } model && run.Models.Count > 1
            ? Say($"{score} in {Quoted(run.ModelLabel(model))}, where the objective is {bounds}")
            : Say($"{score}, where the objective is {bounds}");
    }
}
