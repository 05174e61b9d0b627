using System.Text.Json.Nodes;

namespace Mse.Results;

/// <summary>Decides whether stored batches belong to the run that is about to start.</summary>
internal static class RunChanges
{
    /// <summary>Why the stored run cannot be carried on, and what would let it be, or null if it can.</summary>
    /// <param name="stored">What the folder holds.</param>
    /// <param name="wanted">The new run.</param>
    /// <param name="scenarioFile">The scenario's own name among the inputs.
    /// Its content is compared, not its hash, so its comments may change.</param>
    public static string? Find(Manifest stored, Manifest wanted, string? scenarioFile)
    {
        if (stored is not { Kind: ResultKind.Run, Study: { } before, BatchSize: { Replicates: > 0, Procedures: > 0 } })
            return "the results of a fit.";
        StudyDescription now = wanted.Study!;
        if (stored.Version != wanted.Version)
            return $"a run by Mse {stored.Version}, and this is {wanted.Version}. Only that version can carry it on.";
        if (stored.Name != wanted.Name)
            return $"a run of another scenario, '{stored.Name}'.";
        if (stored.Seed != wanted.Seed)
            return Invariant($"a run with another seed. To carry it on, add --seed {stored.Seed}.");
        if (Difference(stored.Scenario, wanted.Scenario, "") is { } field)
            return $"a run of this scenario before '{field}' changed. To carry it on, undo the change.";
        if (ChangedInput(stored, wanted, scenarioFile) is { } file)
            return $"a run made before '{file}' changed. To carry it on, restore that file.";
        if (before.MonthlyOutcomes && !now.MonthlyOutcomes)
            return "a run with monthly outcomes. To carry it on, use --outcomes monthly.";
        if (!before.MonthlyOutcomes && now.MonthlyOutcomes)
            return "a run without monthly outcomes. To carry it on, use --outcomes none.";
        return before.Replicates > now.Replicates
            ? Invariant($"a run of more replicates. To keep them, add --replicates {before.Replicates}.")
            : null;
    }

    private static string? ChangedInput(Manifest stored, Manifest wanted, string? scenarioFile) =>
        wanted
            .Inputs.Keys.Union(stored.Inputs.Keys)
            .FirstOrDefault(file =>
                file != scenarioFile && stored.Inputs.GetValueOrDefault(file) != wanted.Inputs.GetValueOrDefault(file)
            );

    // These change no stored batch.
    private static bool IsFree(string field, string key) =>
        field == ""
            ? key is "replicates" or "report"
            : key == "label" && field.Split('.') is ["operating_models" or "procedures", _];

    /// <summary>The first field that differs. Order counts, since batches name models and procedures by their place.</summary>
    private static string? Difference(JsonNode? stored, JsonNode? wanted, string field)
    {
        if (stored is not JsonObject before || wanted is not JsonObject now)
            return stored?.ToJsonString() == wanted?.ToJsonString() ? null : field;
        string[] Keys(JsonObject map) => [.. map.Select(entry => entry.Key).Where(key => !IsFree(field, key))];
        return Keys(now)
            .Union(Keys(before))
            .Select(key => Difference(before[key], now[key], field == "" ? key : $"{field}.{key}"))
            .FirstOrDefault(found => found is not null)
            ?? (Keys(before).SequenceEqual(Keys(now)) ? null : $"{field} (order of entries)".TrimStart());
    }
}
