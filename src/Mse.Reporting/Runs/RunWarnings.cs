using static Mse.Reporting.MetricText;

namespace Mse.Reporting;

/// <summary>What a reader must know before trusting the figures. It covers every procedure, shown or not.</summary>
internal static class RunWarnings
{
    private const int FewReplicates = 100;
    private const double OftenHeld = 0.25;

    public static IEnumerable<string> Of(RunView run)
    {
        foreach (string warning in run.Study.Warnings)
            yield return warning;
        if (run.Study.Scoring == Scoring.Monthly)
            yield return $"These figures are as Mse {run.Run.Manifest.Version} computed them. "
                + "Overfishing and Kobe status are monthly, and Type I and II "
                + "errors follow the zone that the rule named. "
                + "Later versions correct these and other figures: run the scenario again to get them.";
        foreach (int model in run.Models.Where(model => run.ReplicateValues[model].CappedInterims > 0))
            yield return $"In {Figures.Number(run.ReplicateValues[model].CappedInterims, 9)} "
                + $"of {Words.Count(run.Study.Replicates, "future")} of operating model "
                + $"{Quoted(run.ModelName(model))}, the stock could not give the interim's catch. "
                + "Those futures start from a collapsed stock.";
        if (run.Study.Replicates == 1)
            yield return "There is one simulated future, so shares of months are not risks, "
                + "and no Monte Carlo error can be given.";
        else if (run.Study.Replicates < FewReplicates)
            yield return $"There are only {Words.Count(run.Study.Replicates, "simulated future")}. Risks are rough, "
                + "and a rare event may not have come up at all.";

        if (!run.Standings.SameUnits)
            yield return "The operating models have different units, so a catch or an "
                + "effort averaged over them has no meaning. Read those by model.";
        if (Highest(run, "failure_rate") is ({ } failing, var failed, var rate))
        {
            yield return $"{Words.Count(Total(run, Tally.FailedFits), "assessment")} of "
                + $"{Figures.Number(Total(run, Tally.Fits), 10)} inside the "
                + $"simulations failed, under {Words.Count(failing, "procedure")}. "
                + $"The rate is highest, {rate}, for {failed}. "
                + "The declared fallback applied each time, and no future was dropped.";
        }

        if (Trial.AllOf(run.Study).Where(trial => HeldShare(run, trial) > OftenHeld).ToArray() is [_, ..] held)
        {
            Trial worst = held.MaxBy(trial => HeldShare(run, trial));
            yield return $"Under {Words.Count(held.DistinctBy(trial => trial.Procedure).Count(), "procedure")} "
                + "the rule often had too few new values of its index "
                + "to act on, and kept its last advice. This is most frequent, "
                + $"{Figures.Percent(HeldShare(run, worst))} of months, for {Named(run, worst)}.";
        }

        if (Highest(run, "capped_share") is ({ } capping, var capped, var share))
        {
            yield return $"Under {Words.Count(capping, "procedure")} the fleet could not always take what was allowed, "
                + "because fishing mortality or effort reached its cap. "
                + $"This is most frequent, {share} of months, for {capped}. Catches in this report are those taken.";
        }
    }

    // A failed assessment has a warning of its own.
    private static double HeldShare(RunView run, Trial trial) =>
        run.Study.Procedures[trial.Procedure].Estimator is not null
            ? 0
            : (double)run.Board.Cell(trial.Model, trial.Procedure)[Tally.FallbackMonths]
                / run.Study.Replicates
                / run.Study.Months;

    private static string Named(RunView run, Trial trial) =>
        Quoted(run.ProcedureName(trial.Procedure)) + (run.Models.Count > 1 ? $" in {Quoted(run.ModelName(trial.Model))}" : "");

    private static long Total(RunView run, Tally tally) =>
        Trial.AllOf(run.Study).Sum(trial => run.Board.Cell(trial.Model, trial.Procedure)[tally]);

    private static (int? Procedures, string Where, string Share) Highest(RunView run, string metric)
    {
        (Trial Trial, double Share)[] found =
        [
            .. Trial
                .AllOf(run.Study)
                .Select(trial => (trial, run.Board[trial.Model, trial.Procedure, metric].Value))
                .Where(one => one.Value > 0),
        ];
        if (found.Length == 0)
            return default;
        (Trial worst, double share) = found.MaxBy(one => one.Share);
        return (found.DistinctBy(one => one.Trial.Procedure).Count(), Named(run, worst), Figures.Percent(share));
    }
}
