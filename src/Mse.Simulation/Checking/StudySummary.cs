using Mse.Reporting;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>What a scenario holds and how large its run will be, for `mse check`.</summary>
internal static class StudySummary
{
    private const int Shown = 12;

    // Measured on the shipped seabob scenarios.
    private const double BytesPerRow = 110;

    public static IEnumerable<string> Of(Study study)
    {
        StudyDescription description = study.Description;
        yield return Invariant($"{study.Manifest.Name}: {description.Start} to {description.FirstMonth + (description.Months - 1)}, ")
            + Invariant($"seed {study.Manifest.Seed}");
        foreach (World world in study.Scenario.Worlds.Take(Shown))
        {
            yield return $"Operating model {world.Name}: {world.Model.Type}, {Words.Of(world.Role)}, judged against {world.Model.Reference.Name}";
            if (world.Model.Parameters.Draws is { } draws) yield return $"  {draws.Summary}";
            if (world.Model.Interim?.Assumption is { } interim) yield return $"  {interim.Name}: {interim.Value}";
            ReferenceLevels[] levels = [.. world.Sample(20).Select(world.Levels)];
            string Typical(Func<ReferenceLevels, double> level) => Figures.Number(Statistics.Median(levels.Select(level)), 2);
            yield return $"  reference levels, roughly: SSB {Typical(at => at.Ssb)} {world.Model.Units.Biomass}; a month's catch {Typical(at => at.Catch)} "
                + $"{world.Model.Units.Catch}"
                + (world.HasEffort
                ? $", effort {Typical(at => at.Effort)} {world.Model.Units.Effort}; catch rate {Typical(at => at.Index)} {world.Model.Units.CatchRate}" : "");
        }

        if (study.Scenario.Worlds.Count > Shown) yield return $"and {MetricText.Count(study.Scenario.Worlds.Count - Shown, "more operating model")}";
        foreach (IGrouping<string, ProcedureDescription> family in description.Procedures.GroupBy(procedure => procedure.Family ?? procedure.Name))
            yield return $"Procedure {family.Key}{(family.Count() > 1 ? Invariant($", a grid of {family.Count():#,0}, of which the first") : "")}: "
                + $"{family.First().Summary}";

        double futures = (double)description.OperatingModels.Count * description.Replicates, rows = futures * study.Candidates.Count * description.Months;
        double refits = futures * study.Candidates.Where(candidate => candidate.Refits).Sum(candidate => description.Months / candidate.Procedure.Every + 1);
        yield return $"The run: {MetricText.Count(description.OperatingModels.Count, "operating model")} x "
            + $"{MetricText.Count(study.Candidates.Count, "procedure")} x "
            + $"{MetricText.Count(description.Replicates, "replicate")} x {description.Months} months = "
            + $"{MetricText.Count(rows, "stock-month")}{(refits > 0 ? $", with {MetricText.Count(refits, "refit")}" : "")}.";
        yield return $"Monthly outcomes will take roughly {Figures.Number(Math.Ceiling(rows * BytesPerRow / 1e6), 2)} MB; '--outcomes "
            + "none' keeps scores alone.";
        if (study.Candidates.Any(candidate => candidate.Procedure.Rule.Program is not null)) yield return "It starts programs, and so needs --allow-exec.";
        foreach (string warning in description.Warnings) yield return $"Warning: {warning}";
    }
}
