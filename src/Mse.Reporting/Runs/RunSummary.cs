namespace Mse.Reporting;

/// <summary>The results in words and as headline figures.</summary>
internal static class RunSummary
{
    private const int MaxDescribed = 4;

    /// <summary>The verdict, and then the lead and any few others at more length.</summary>
    public static IEnumerable<string> Paragraphs(RunView run)
    {
        yield return new RunVerdict(run).Text();
        yield return Join(run.Scope, Describe(run, run.Lead));
        yield return Errors(run, run.Lead);
        foreach (int other in run.Procedures.Where(procedure => procedure != run.Lead && run.Procedures.Count <= MaxDescribed))
            yield return Describe(run, other);
    }

    public static Headline[] Headlines(RunView run)
    {
        Headline Of(string name, string? note = null)
        {
            Metric metric = run.Board.Named(name);
            return new Headline(
                metric.Title,
                run.Display.Text(metric, run.Board.Weighted(run.Lead, name).Value, 3),
                note ?? run.Display.Unit(metric)
            );
        }

        (int model, MetricValue risk) = run.Standings.Worst(run.Lead, run.Board.Named("risk_mean"));
        return
        [
            Of(run.Standings.Catch.Name),
            Of("risk_mean", Say("of months with the stock under its limit")),
            Of("type_1", Say("of months with a low stock and no cut")),
            Of("type_2", Say("of months with a needless cut")),
            run.Models.Count > 1 && risk.Value > 0
                ? new Headline(Say("Worst-case risk"), Percent(risk.Value), Say($"in {Quoted(run.ModelLabel(model))}"))
                : Of("closed_share", Say("of months with no fishing")),
        ];
    }

    private static string Describe(RunView run, int procedure) =>
        Join(
            Catch(run, procedure),
            Beside(run, procedure),
            Landed(run, procedure),
            Risk(run, procedure),
            WorstCase(run, procedure)
        );

    private static string Catch(RunView run, int procedure)
    {
        Metric metric = run.Standings.Catch;
        string mean = run.Display.WithUnit(metric, run.Board.Weighted(procedure, metric.Name).Value);
        return Say($"With {Quoted(run.ProcedureLabel(procedure)):rule}, the mean catch is {mean}.");
    }

    private static string Beside(RunView run, int procedure)
    {
        Metric metric = run.Standings.Catch;
        Difference difference = ChoiceSections.Between(run, procedure, run.Lead, metric);
        double change = difference.Value / run.Board.Weighted(run.Lead, metric.Name).Value;
        if (procedure == run.Lead || run.Study.Replicates == 1 || !double.IsFinite(change))
            return "";
        string rule = Quoted(run.ProcedureLabel(run.Lead));
        string share = AsPercent(Number(100 * Math.Abs(change), 2));
        return !difference.Clear ? Say($"That cannot be told apart from the catch with {rule}.")
            : change > 0 ? Say($"That is {share} more than with {rule}.")
            : Say($"That is {share} less than with {rule}.");
    }

    private static string Landed(RunView run, int procedure)
    {
        const double WorthSaying = 0.01;
        double landed = run.Board.Weighted(procedure, "mean_landings").Value;
        double discarded = 1 - landed / run.Board.Weighted(procedure, "mean_catch").Value;
        return run.Standings.SameUnits && discarded >= WorthSaying
            ? Say(
                $"Of the catch, {run.Display.WithUnit(run.Standings.Catch, landed)} is landed, "
                    + $"and {Percent(discarded)} is discarded dead."
            )
            : "";
    }

    private static string Risk(RunView run, int procedure)
    {
        double months = run.Board.Weighted(procedure, "risk_mean").Value;
        double futures = run.Board.Weighted(procedure, "risk_ever").Value;
        return months == 0 ? Say("The stock never falls under its limit in these simulations.")
            : run.Study.Replicates == 1 ? Say($"The stock is under its limit in {Percent(months)} of months.")
            : Say(
                $"The stock is under its limit in {Percent(months)} of months, "
                    + $"and at least once in {Percent(futures)} of futures."
            );
    }

    private static string WorstCase(RunView run, int procedure)
    {
        (int model, MetricValue risk) = run.Standings.Worst(procedure, run.Board.Named("risk_mean"));
        if (run.Models.Count == 1 || risk.Value == 0)
            return "";
        return run.ReferenceModels is [var only] && only == model
            ? Say("The risk is no higher in any other operating model.")
            : Say(
                $"In the worst case, operating model {Quoted(run.ModelLabel(model))}, "
                    + $"it is under the limit in {Percent(risk.Value):months} of months."
            );
    }

    private static string Errors(RunView run, int procedure)
    {
        double Of(string metric) => run.Board.Weighted(procedure, metric).Value;
        return Join(
            Of("under_trigger") == 0
                ? Say(
                    "The stock is never under its trigger level, so these simulations do not show whether the rule would notice."
                )
                : Say(
                    $"The rule fails to cut when the stock is low (a Type I error) in {Percent(Of("type_1")):all} of all months, "
                        + $"which is {Percent(Of("type_1") / Of("under_trigger")):low} of the months in which the stock is low."
                ),
            Of("type_2") == 0
                ? Say("It never cuts needlessly (a Type II error).")
                : Say($"It cuts needlessly (a Type II error) in {Percent(Of("type_2")):months} of months.")
        );
    }
}
