using Mse.Results;

namespace Mse.Simulation;

/// <summary>What a scenario holds and how large its run will be, for `mse check`.</summary>
internal static class StudySummary
{
    private const int Shown = 12;

    // Measured on the shipped scenarios.
    private const double BytesPerRow = 100;
    private const double BytesPerFleetRow = 25;

    public static IEnumerable<string> Of(Study study)
    {
        StudyDescription description = study.Description;
        yield return Invariant(
            $"{study.Manifest.Name}: {description.Start} to {description.FirstMonth + (description.Months - 1)}, "
        ) + Invariant($"seed {study.Manifest.Seed}");
        foreach (OperatingModel model in study.Scenario.OperatingModels.Take(Shown))
        {
            yield return $"Operating model {model.Name}: {model.Dynamics.Type}, "
                + $"{Words.Of(model.Role)}, judged against {model.Dynamics.Reference.Name}";
            if (model.Dynamics.Parameters.Draws is { } draws)
                yield return $"  {draws.Summary}";
            if (model.Dynamics.Interim?.Assumption is { } interim)
                yield return $"  {interim.Name}: {interim.Value}";
            ReferenceLevels[] levels = [.. model.Sample(20).Select(model.Levels)];
            string Typical(Func<ReferenceLevels, double> level) => Figures.Number(Statistics.Median(levels.Select(level)), 2);
            yield return $"  reference levels, roughly: SSB {Typical(at => at.Ssb)} "
                + $"{model.Dynamics.Units.Biomass}; a month's catch {Typical(at => at.Catch)} "
                + $"{model.Dynamics.Units.Catch}"
                + (
                    model.HasEffort
                        ? $", effort {Typical(at => at.Effort)} {model.Dynamics.Units.Effort}; "
                            + $"catch rate {Typical(at => at.Index)} {model.Dynamics.Units.CatchRate}"
                        : ""
                );
        }

        if (study.Scenario.OperatingModels.Count > Shown)
            yield return $"and {Words.Count(study.Scenario.OperatingModels.Count - Shown, "more operating model")}";
        foreach (
            IGrouping<string, ProcedureDescription> family in description.Procedures.GroupBy(procedure =>
                procedure.Family ?? procedure.Name
            )
        )
        {
            string grid = family.Count() > 1 ? Invariant($", a grid of {family.Count():#,0}, of which the first") : "";
            yield return $"Procedure {family.Key}{grid}: {family.First().Summary}";
        }

        double futures = (double)description.OperatingModels.Count * description.Replicates;
        double rows = futures * study.Procedures.Count * description.Months;
        double refits =
            futures
            * study
                .Procedures.Where(procedure => procedure.Refits)
                .Sum(procedure => description.Months / procedure.Policy.Every + 1);
        yield return $"The run: {Words.Count(description.OperatingModels.Count, "operating model")} x "
            + $"{Words.Count(study.Procedures.Count, "procedure")} x "
            + $"{Words.Count(description.Replicates, "replicate")} x {description.Months} months = "
            + $"{Words.Count(rows, "stock-month")}{(refits > 0 ? $", with {Words.Count(refits, "refit")}" : "")}.";
        yield return "Monthly outcomes will take roughly "
            + $"{Figures.Number(Math.Ceiling(rows * (BytesPerRow + BytesPerFleetRow * description.OperatingModels.Average(model => model.Fleets?.Count ?? 0)) / 1e6), 2)} MB; '--outcomes "
            + "none' keeps scores alone.";
        if (study.Procedures.Any(procedure => procedure.Policy.Rule.Program is not null))
            yield return "It starts programs, and so needs --allow-exec.";
        foreach (string warning in description.Warnings)
            yield return $"Warning: {warning}";
    }
}
