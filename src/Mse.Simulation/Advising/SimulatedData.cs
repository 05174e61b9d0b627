using System.Text.Json.Nodes;
using Mse.Operating;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>Finds in a stored run what the reference models would have shown, for the same procedure and the same months as the real data.</summary>
internal static class SimulatedData
{
    private const int FewestFutures = 19;
    private static readonly string[] Columns = ["observed_catch", "observed_effort", "estimated_ssb_ratio"];

    public static AdviceRecord Compare(AdviceRecord advice, History data, Scenario scenario, Candidate candidate, string folder)
    {
        StoredRun run = StoredRun.Open(folder);
        StudyDescription study = run.Study;
        int procedure = FindProcedure(run, scenario, candidate, new Location(folder)), end = data.End - study.FirstMonth;
        AdviceRecord Warned(string warning) => advice with { Warnings = [.. advice.Warnings, warning] };
        if (end <= 0) return Warned($"Exceptional circumstances were not checked: the data end before the simulations start, in {study.Start}.");
        if (end > study.Months)
        {
            end -= (end - study.Months + 11) / 12 * 12;
            advice = Warned("The data run past the simulated years, and are compared with the last of those. The procedure is due to be tested again.");
        }

        int window = Math.Min(Math.Min(ExceptionalCircumstances.Window, end), data.Catch.Length);
        RecentData[] futures = [.. run.Batches
            .Where(batch => study.OperatingModels[batch.OperatingModel].Role == Role.Reference && procedure >= batch.FirstProcedure
            && procedure < batch.FirstProcedure + batch.Procedures)
            .SelectMany(batch => Read(run, batch, procedure, end - window, end))];
        if (futures.Length < FewestFutures)
            throw new InputException(new Location(folder),
                Invariant($"{futures.Length} futures are too few to tell what is unusual. Extend the run to 200 or more with --replicates."));
        double estimate = advice.Decisions.LastOrDefault(decision =>
            IsAmong(decision.After, data.End - window, data.End) && decision.Estimate is not null)?.Estimate?.SsbRatio ?? double.NaN;
        var observed = new RecentData(data.Catch[^window..], data.Effort[^window..], estimate);
        double scale = scenario.BaseWorld.Model.Observation.CatchRateScale;
        return advice with { ExceptionalCircumstances = ExceptionalCircumstances.Judge(observed, futures, study.FirstMonth + (end - 1), scale) };
    }

    private static bool IsAmong(string month, Month first, Month end) => Month.TryParse(month, out Month parsed) && parsed - first >= 0 && parsed - end < 0;

    private static int FindProcedure(StoredRun run, Scenario scenario, Candidate candidate, Location folder)
    {
        StudyDescription study = run.Study;
        if (!study.MonthlyOutcomes)
            throw new InputException(folder, "these results hold no monthly outcomes to compare with. Run the scenario without '--outcomes none'.");
        string[] names = [.. study.Procedures.Select(procedure => procedure.Name)];
        int place = Array.IndexOf(names, candidate.Name);
        if (place < 0) throw new InputException(folder, $"these results have no procedure '{candidate.Name}'. {Spelling.Suggest(candidate.Name, names)}");
        IEnumerable<(string, string)> Settings(ProcedureDescription procedure) =>
            (procedure.Assumptions ?? []).Select(setting => (setting.Name, setting.Value));
        IEnumerable<(string, string)> Written(JsonNode? file) => (file?["procedures"]?[candidate.Description.Family ?? candidate.Name]?.AsObject() ?? [])
            .Where(entry => entry.Key != "tune").Select(entry => (entry.Key, entry.Value!.ToJsonString())).Order();
        return Settings(study.Procedures[place]).SequenceEqual(Settings(candidate.Description))
            && Written(run.Manifest.Scenario).SequenceEqual(Written(scenario.ToJson()))
            ? place
            : throw new InputException(folder,
            $"'{candidate.Name}' was tested here with other settings than the scenario now has. Run the scenario again, or restore its settings.");
    }

    private static IEnumerable<RecentData> Read(StoredRun run, Batch batch, int procedure, int from, int to)
    {
        Frame outcomes = run.Read(batch, "outcomes", Columns.Contains)!;
        for (int replicate = 0; replicate < batch.Replicates; replicate++)
        {
            int first = ((procedure - batch.FirstProcedure) * batch.Replicates + replicate) * run.Study.Months;
            double[] Window(string column) => outcomes.Doubles(column)[(first + from)..(first + to)];
            yield return new RecentData(Window("observed_catch"), Window("observed_effort"),
                Window("estimated_ssb_ratio").LastOrDefault(double.IsFinite, double.NaN));
        }
    }
}
