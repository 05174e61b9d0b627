using System.Text.Json.Nodes;
using Mse.Operating;
using Mse.Reporting;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// Finds in a stored run what the reference models would have shown, for the same procedure and the same months as the real data.
/// </summary>
internal static class SimulatedData
{
    private const int FewestFutures = 19;
    private static readonly string[] Columns = ["observed_catch", "observed_effort", "estimated_ssb_ratio"];

    public static AdviceRecord Compare(
        AdviceRecord advice,
        Adviser adviser,
        Scenario scenario,
        Procedure procedure,
        string folder
    )
    {
        StoredRun run = StoredRun.Open(folder);
        StudyDescription study = run.Study;
        int place = FindProcedure(run, scenario, procedure, new Location(folder));
        List<string> warnings = [.. advice.Warnings];
        int shift = Math.Max(0, (adviser.End - study.FirstMonth - study.Months + 11) / 12 * 12);
        if (shift > 0)
            warnings.Add(AdviceWords.PastSimulatedYears);
        int end = Math.Max(0, adviser.End - study.FirstMonth - shift);
        int window = Math.Min(CircumstanceCheck.Window, end);

        Month firstSimulated =
            study.FirstMonth
            - study.OperatingModels.Where(model => model.Role == Role.Reference).Max(model => model.InterimMonths);
        Dictionary<string, Observation[]> real = adviser
            .SeriesRead.Select(name => (Name: name, Values: LatestValues(adviser.Data, name, firstSimulated)))
            .Where(series => series.Values.Length > 0)
            .ToDictionary(series => series.Name, series => series.Values);
        if (study.Scoring == Scoring.Monthly && real.Count > 0)
        {
            warnings.Add(AdviceWords.NoStoredSeries(run.Manifest.Version, real.Keys));
            real.Clear();
        }

        Dictionary<string, Month[]> dates = real.ToDictionary(
            series => series.Key,
            series => Array.ConvertAll(series.Value, value => value.Month - shift)
        );
        RecentData[] futures =
        [
            .. run
                .Batches.Where(batch => study.OperatingModels[batch.OperatingModel].Role == Role.Reference)
                .Where(batch => place >= batch.FirstProcedure && place < batch.FirstProcedure + batch.Procedures)
                .SelectMany(batch => Read(run, batch, place, (end - window)..end, dates)),
        ];
        if (futures.Length < FewestFutures && (window > 0 || real.Count > 0))
            throw new InputException(
                new Location(folder),
                Invariant($"{futures.Length} futures are too few to tell what is unusual. ")
                    + "Extend the run to 200 or more with --replicates."
            );

        RecentData observed = Observed(advice, adviser, window) with
        {
            Series = real.ToDictionary(series => series.Key, series => Array.ConvertAll(series.Value, value => value.Value)),
        };
        var check = CircumstanceCheck.Judge(
            observed,
            futures,
            adviser.End - 1 - shift,
            scenario.BaseModel.Dynamics.Observation.CatchRateScale
        );
        if (check.Indicators.Count > 0)
            return advice with { Warnings = warnings, ExceptionalCircumstances = check };
        return advice with
        {
            Warnings = [.. warnings, end == 0 ? AdviceWords.BeforeSimulations(study.Start) : AdviceWords.NothingSimulated],
        };
    }

    private static Observation[] LatestValues(History data, string series, Month firstSimulated) =>
        [
            .. data.Values(series)
                .Where(value => double.IsFinite(value.Value) && value.Month - firstSimulated >= 0)
                .TakeLast(CircumstanceCheck.SeriesValues),
        ];

    private static RecentData Observed(AdviceRecord advice, Adviser adviser, int window)
    {
        Month[] months = [.. Enumerable.Range(-window, window).Select(month => adviser.End + month)];
        Decision? latest = advice.Decisions.LastOrDefault(decision =>
            IsAmong(decision.After, adviser.End - window, adviser.End) && decision.Estimate is not null
        );
        double estimate = latest?.Assessed?.SsbRatio ?? latest?.Estimate?.SsbRatio ?? double.NaN;
        return new RecentData(
            Array.ConvertAll(months, adviser.Data.CatchIn),
            Array.ConvertAll(months, adviser.Data.EffortIn),
            estimate
        );
    }

    private static bool IsAmong(string month, Month first, Month end) =>
        Month.TryParse(month, out Month parsed) && parsed - first >= 0 && parsed - end < 0;

    private static int FindProcedure(StoredRun run, Scenario scenario, Procedure procedure, Location folder)
    {
        StudyDescription study = run.Study;
        if (!study.MonthlyOutcomes)
            throw new InputException(
                folder,
                "these results hold no monthly outcomes to compare with. Run the scenario without '--outcomes none'."
            );
        string[] names = [.. study.Procedures.Select(procedure => procedure.Name)];
        int place = Array.IndexOf(names, procedure.Name);
        if (place < 0)
            throw new InputException(
                folder,
                $"these results have no procedure '{procedure.Name}'. {Spelling.Suggest(procedure.Name, names)}"
            );
        IEnumerable<(string, string)> Settings(ProcedureDescription procedure) =>
            (procedure.Assumptions ?? []).Select(setting => (setting.Name, setting.Value));
        IEnumerable<(string, string)> Written(JsonNode? file) =>
            (file?["procedures"]?[procedure.Description.Family ?? procedure.Name]?.AsObject() ?? [])
                .Where(entry => entry.Key is not ("tune" or "label"))
                .Select(entry => (entry.Key, entry.Value!.ToJsonString()))
                .Order();
        return
            Settings(study.Procedures[place]).SequenceEqual(Settings(procedure.Description))
            && Written(run.Manifest.Scenario).SequenceEqual(Written(scenario.ToJson()))
            ? place
            : throw new InputException(
                folder,
                $"'{procedure.Name}' was tested here with other settings than the scenario now has. "
                    + "Run the scenario again, or restore its settings."
            );
    }

    private static IEnumerable<RecentData> Read(
        StoredRun run,
        Batch batch,
        int procedure,
        Range months,
        Dictionary<string, Month[]> dates
    )
    {
        Frame outcomes = run.Read(batch, "outcomes", Columns.Contains)!;
        ILookup<(int Replicate, string Series), Observation> series = ReadSeries(run, batch, procedure);
        for (int replicate = 0; replicate < batch.Replicates; replicate++)
        {
            int first = ((procedure - batch.FirstProcedure) * batch.Replicates + replicate) * run.Study.Months;
            int number = batch.FirstReplicate + replicate + 1;
            double[] Window(string column) => outcomes.Doubles(column).AsSpan(first, run.Study.Months)[months].ToArray();
            double estimate = Window("estimated_ssb_ratio").LastOrDefault(double.IsFinite, double.NaN);
            yield return new RecentData(Window("observed_catch"), Window("observed_effort"), estimate)
            {
                Series = dates.ToDictionary(
                    real => real.Key,
                    real => Array.ConvertAll(real.Value, date => Nearest(series[(number, real.Key)], date))
                ),
            };
        }
    }

    // A real survey may slip by a month, or fall in a year that had none in the simulations.
    private static double Nearest(IEnumerable<Observation> simulated, Month date) =>
        simulated.OrderBy(value => Math.Abs(value.Month - date)).Select(value => value.Value).FirstOrDefault(double.NaN);

    private static ILookup<(int Replicate, string Series), Observation> ReadSeries(StoredRun run, Batch batch, int procedure)
    {
        Frame part = run.Read(batch, "series") ?? new Frame(0);
        return Enumerable
            .Range(0, part.RowCount)
            .Where(row => part.Texts("procedure")[row] == run.Study.Procedures[procedure].Name)
            .ToLookup(
                row => (part.Integers("replicate")[row], part.Texts("series")[row]!),
                row => new Observation(
                    new Month(part.Integers("year")[row], part.Integers("month")[row]),
                    part.Doubles("value")[row]
                )
            );
    }
}
