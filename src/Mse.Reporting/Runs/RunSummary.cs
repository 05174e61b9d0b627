using static Mse.Core.Figures;
using static Mse.Reporting.MetricText;

namespace Mse.Reporting;

/// <summary>The opening sentences and figures, computed from the results.</summary>
internal static class RunSummary
{
    private const int MaxDescribed = 4;

    public static IEnumerable<string> Paragraphs(RunView run)
    {
        if (run.Standings.HasObjectives)
            yield return Outcome(run);
        else if (run.Study.Procedures.Count > MaxDescribed)
            yield return Spread(run);
        yield return Catch(run, run.Lead) + Risk(run, run.Lead) + WorstCase(run, run.Lead);
        yield return Errors(run, run.Lead);
        if (run.Procedures.Count > MaxDescribed)
            yield break;
        foreach (int other in run.Procedures.Where(procedure => procedure != run.Lead))
            yield return Catch(run, other) + Risk(run, other) + WorstCase(run, other);
    }

    public static Headline[] Headlines(RunView run)
    {
        Headline Of(string name, string note)
        {
            Metric metric = run.Board.Named(name);
            return new Headline(
                metric.Title,
                metric.Text(run.Board.Weighted(run.Lead, name).Value, 3),
                $"{metric.UnitIn(run.Units)}{note}"
            );
        }

        (int model, MetricValue risk) = run.Standings.Worst(run.Lead, run.Board.Named("risk_mean"));
        return
        [
            Of(run.Standings.Catch.Name, ""),
            Of("risk_mean", "of months with the stock under its limit"),
            Of("type_1", "of months with a low stock and no cut"),
            Of("type_2", "of months with a needless cut"),
            run.Models.Count > 1 && risk.Value > 0
                ? new Headline("Worst-case risk", Percent(risk.Value), $"in operating model {Quoted(run.ModelName(model))}")
                : Of("closed_share", "of months with no fishing"),
        ];
    }

    private static string Outcome(RunView run)
    {
        Standings standings = run.Standings;
        int total = run.Study.Procedures.Count;
        int passing = standings.Passing.Count;
        string best = Quoted(run.ProcedureName(standings.Order[0]));
        Verdict verdict = standings.Verdicts[standings.Order[0]];
        string gain = $"{standings.Gain.Noun()}, {standings.Gain.WithUnit(standings.Gains[standings.Order[0]], run.Units)}";
        if (passing == 0)
        {
            string misses = Words.Listed([.. verdict.Limits.Where(limit => !limit.Met).Select(limit => Miss(run, limit))]);
            return total == 1
                ? $"{best} does not meet the objectives: {misses}."
                : $"No procedure meets every objective. The nearest is {best}, but {misses}.";
        }

        string text =
            verdict.Limits.Count == 0 ? $"{best} has the highest {gain}."
            : total == 1 ? $"{best} meets every objective."
            : passing == 1 ? $"Of the {Words.Count(total, "procedure")}, only {best} meets every objective."
            : $"Of the {Words.Count(total, "procedure")}, {(passing == total ? "all" : Number(passing, 9))} meet every objective. "
                + $"Among them {best} has the highest {gain}.";
        if (verdict.Limits.FirstOrDefault(limit => limit.Close) is { } close)
            text +=
                $" It meets the limit on {run.Board.Named(close.Limit.Metric).Noun()} "
                + "so narrowly that other random numbers could reverse that.";
        if (
            passing > 1
            && run.Lead == standings.Order[0]
            && run.Procedures.Contains(standings.Order[1])
            && run.Study.Replicates > 1
            && !ChoiceSections.Between(run, standings.Order[1], run.Lead, standings.Gain).Clear
        )
        {
            text += $" Its lead over {Quoted(run.ProcedureName(standings.Order[1]))} is within Monte Carlo error.";
        }

        return text;
    }

    private static string Miss(RunView run, LimitVerdict verdict)
    {
        Metric metric = run.Board.Named(verdict.Limit.Metric);
        string found = double.IsNaN(verdict.Found.Value) ? "undefined" : metric.WithUnit(verdict.Found.Value, run.Units);
        string where = verdict.Model is { } model && run.Models.Count > 1 ? $" in {Quoted(run.ModelName(model))}" : "";
        return $"its {metric.Noun()} is {found}{where} and must be {verdict.Limit.Bounds(run.Units)}";
    }

    private static string Spread(RunView run)
    {
        Standings standings = run.Standings;
        Metric gain = standings.Gain;
        Metric risk = standings.Risk;
        string scope = run.Scope.Length > 0 ? $", {run.Scope}" : "";
        return $"Over the {Words.Count(run.Study.Procedures.Count, "procedure")}{scope}, "
            + $"{gain.Noun()} runs from {gain.Text(standings.Gains.Min(), 3)} to "
            + $"{gain.WithUnit(standings.Gains.Max(), run.Units)}, and the share of months with the stock under its limit from "
            + $"{risk.Text(standings.Risks.Min())} to {risk.Text(standings.Risks.Max())}. "
            + $"{Number(standings.Front.Count, 9)} of them cannot be beaten on both counts at once. "
            + "The scenario states no objectives, so none is named the best; here is one as an example.";
    }

    private static string Catch(RunView run, int procedure)
    {
        Metric metric = run.Standings.Catch;
        string name = Quoted(run.ProcedureName(procedure));
        string mean = metric.WithUnit(run.Board.Weighted(procedure, metric.Name).Value, run.Units);
        if (procedure != run.Lead)
            return $"With {name}, the mean catch is {mean}{Beside(run, procedure, metric)}.{Landed(run, procedure)}";
        return $"With {name}{(run.Scope.Length > 0 ? ", " + run.Scope : "")}, the mean catch is {mean}.{Landed(run, procedure)}";
    }

    private static string Landed(RunView run, int procedure)
    {
        const double WorthSaying = 0.01;
        double landed = run.Board.Weighted(procedure, "mean_landings").Value;
        double discarded = 1 - landed / run.Board.Weighted(procedure, "mean_catch").Value;
        return run.Standings.SameUnits && discarded >= WorthSaying
            ? $" Of that, {run.Standings.Catch.Text(landed, 3)} is landed, and {Percent(discarded)} is discarded dead."
            : "";
    }

    private static string Risk(RunView run, int procedure)
    {
        double months = run.Board.Weighted(procedure, "risk_mean").Value;
        double futures = run.Board.Weighted(procedure, "risk_ever").Value;
        string limit = procedure == run.Lead ? $"its limit ({run.Study.Zones.Limit.Describe(run)})" : "its limit";
        if (months == 0)
            return $" The stock never falls under {limit} in these simulations.";
        string ever = run.Study.Replicates > 1 ? $", and at least once in {Percent(futures)} of futures" : "";
        return $" The stock is under {limit} in {Percent(months)} of months{ever}.";
    }

    private static string WorstCase(RunView run, int procedure)
    {
        (int model, MetricValue risk) = run.Standings.Worst(procedure, run.Board.Named("risk_mean"));
        if (run.Models.Count == 1 || risk.Value == 0)
            return "";
        return run.ReferenceModels is [var only] && only == model
            ? " The risk is no higher in any other operating model."
            : $" In the worst case, operating model {Quoted(run.ModelName(model))}, "
                + $"it is under the limit in {Percent(risk.Value)} of months.";
    }

    private static string Errors(RunView run, int procedure)
    {
        double Of(string metric) => run.Board.Weighted(procedure, metric).Value;
        string scope = run.Scope.Length > 0 ? char.ToUpperInvariant(run.Scope[0]) + run.Scope[1..] + ", the" : "The";
        string misses =
            Of("under_trigger") == 0
                ? $"{scope} stock is never under its trigger level, "
                    + "so these simulations do not show whether the rule would notice."
                : $"{scope} rule fails to cut when the stock is low (a Type I error) in {Percent(Of("type_1"))} of all months, "
                    + $"which is {Percent(Of("type_1") / Of("under_trigger"))} of the months in which the stock is low.";
        return misses
            + (
                Of("type_2") == 0
                    ? " It never cuts needlessly (a Type II error)."
                    : $" It cuts needlessly (a Type II error) in {Percent(Of("type_2"))} of months."
            );
    }

    private static string Beside(RunView run, int procedure, Metric metric)
    {
        Difference difference = ChoiceSections.Between(run, procedure, run.Lead, metric);
        double share = difference.Value / run.Board.Weighted(run.Lead, metric.Name).Value;
        string lead = Quoted(run.ProcedureName(run.Lead));
        if (run.Study.Replicates == 1 || !double.IsFinite(share))
            return "";
        return difference.Clear
            ? $", which is {Number(100 * Math.Abs(share), 2)}% {(share > 0 ? "more" : "less")} than with {lead}"
            : $", which cannot be told apart from that with {lead}";
    }
}
