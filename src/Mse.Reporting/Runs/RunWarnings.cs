namespace Mse.Reporting;

/// <summary>What a reader must know before trusting the figures. It covers every procedure, shown or not.</summary>
internal static class RunWarnings
{
    private const int FewReplicates = 100;
    private const double OftenHeld = 0.25;
    private const double GraveRisk = 0.2;

    public static IEnumerable<string> Of(RunView run) =>
        [.. OfScenario(run), .. OfStudy(run), .. OfLoop(run), .. OfWorstCase(run)];

    // Why an assessment's bias is not scored changes no answer, and stands beside its other scores.
    private static IEnumerable<string> OfScenario(RunView run) =>
        run
            .Study.Warnings.Except(run.Study.Procedures.SelectMany(procedure => procedure.NotScored ?? []))
            .Select(StoredWords.Warning);

    private static IEnumerable<string> OfStudy(RunView run)
    {
        string futures = Whole(run.Study.Replicates);
        if (run.Study.Scoring == Scoring.Monthly)
            yield return Join(
                Say($"These figures are as Mse {run.Run.Manifest.Version} computed them."),
                Say("Overfishing and Kobe status are monthly, and Type I and II errors follow the zone that the rule named."),
                Say("Later versions correct these and other figures: run the scenario again to get them.")
            );
        foreach (int model in run.Models.Where(model => run.ReplicateValues[model].CappedInterims > 0))
            yield return Say(
                $"In {Whole(run.ReplicateValues[model].CappedInterims):capped} of {futures} futures of operating model "
                    + $"{Quoted(run.ModelLabel(model))}, the stock could not give the interim's catch. "
                    + $"Those futures start from a collapsed stock."
            );
        if (run.Study.Replicates == 1)
            yield return Say(
                "There is one simulated future, so shares of months are not risks, and no Monte Carlo error can be given."
            );
        else if (run.Study.Replicates < FewReplicates)
            yield return Say(
                $"There are only {futures} simulated futures. Risks are rough, and a rare event may not have come up at all."
            );
        if (!run.Standings.SameUnits)
            yield return Say(
                "The operating models have different units, so a catch or an effort averaged over them has no meaning. "
                    + "Read those by model."
            );
    }

    private static IEnumerable<string> OfLoop(RunView run)
    {
        double Share(Trial trial, string metric) => run.Board[trial.Model, trial.Procedure, metric].Value;
        if (Highest(run, trial => Share(trial, "failure_rate"), 0) is var (failing, failed, rate))
            yield return Join(
                Say(
                    $"Inside the simulations, {Whole(Total(run, Tally.FailedFits)):failed} of "
                        + $"{Whole(Total(run, Tally.Fits)):all} assessments failed, under {failing:procedures}."
                ),
                Say($"The rate is highest, {rate}, for {failed:rule}."),
                Say("The declared fallback applied each time, and no future was dropped.")
            );
        if (Highest(run, trial => HeldShare(run, trial), OftenHeld) is var (holding, held, heldShare))
            yield return Join(
                Say(
                    $"Under {holding:procedures} the rule often had too few new values of its index to act on, "
                        + $"and kept its last advice."
                ),
                Say($"This is most frequent, {heldShare:share} of months, for {held:rule}.")
            );
        if (Highest(run, trial => Share(trial, "capped_share"), 0) is var (capping, capped, share))
            yield return Join(
                Say(
                    $"Under {capping:procedures} the fleet could not always take what was allowed, "
                        + $"because fishing mortality or effort reached its cap."
                ),
                Say($"This is most frequent, {share} of months, for {capped:rule}."),
                Say("Catches in this report are those taken.")
            );
    }

    // The verdict rests on the reference models together, and one model may tell another story.
    private static IEnumerable<string> OfWorstCase(RunView run)
    {
        int best = run.Ranked[0];
        (int model, MetricValue risk) = run.Standings.Worst(best, run.Board.Named("risk_mean"));
        if (risk.Value >= GraveRisk && risk.Value > 2 * run.Board.Weighted(best, "risk_mean").Value)
            yield return Say(
                $"If operating model {Quoted(run.ModelLabel(model))} is true, "
                    + $"{Quoted(run.ProcedureLabel(best)):rule} leaves the stock under its limit in {Percent(risk.Value):share} "
                    + $"of months."
            );
    }

    // A failed assessment has a warning of its own.
    private static double HeldShare(RunView run, Trial trial) =>
        run.Study.Procedures[trial.Procedure].Estimator is not null
            ? 0
            : (double)run.Board.Cell(trial.Model, trial.Procedure)[Tally.FallbackMonths]
                / run.Study.Replicates
                / run.Study.Months;

    private static long Total(RunView run, Tally tally) =>
        Trial.AllOf(run.Study).Sum(trial => run.Board.Cell(trial.Model, trial.Procedure)[tally]);

    // Null if no trial has more than the least.
    private static (string Procedures, string Where, string Share)? Highest(RunView run, Func<Trial, double> share, double least)
    {
        Trial[] found = [.. Trial.AllOf(run.Study).Where(trial => share(trial) > least)];
        if (found.Length == 0)
            return null;
        Trial worst = found.MaxBy(share);
        string rule = Quoted(run.ProcedureLabel(worst.Procedure));
        return (
            Counted.Procedures(found.DistinctBy(trial => trial.Procedure).Count()),
            run.Models.Count > 1 ? Say($"{rule} in {Quoted(run.ModelLabel(worst.Model))}") : rule,
            Percent(share(worst))
        );
    }
}
