using System.Text.Json.Nodes;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// Searches a procedure's settings for the best that meets the objectives.
/// Every trial meets the same futures, so differences between them are not noise.
/// </summary>
internal sealed class Tuner
{
    private const double SettledSpread = 0.005;

    private readonly OrderedDictionary<string, TuningTrial> trials = [];
    private readonly Scenario scenario;
    private readonly Node block;
    private InputContext? lastRefusal;

    public Tuner(Scenario scenario, string? procedure, double margin)
    {
        this.scenario = scenario;
        Margin = margin;
        var file = new Location(scenario.File);
        if (scenario.Objectives.Maximise is null)
            throw new InputException(
                file,
                "there is nothing to tune for. Add 'objectives:' with a metric to 'maximise' and its 'limits'."
            );
        (string Name, Node Value)[] tunable = [.. scenario.ProcedureBlocks.Where(entry => entry.Value.Peek("tune") is not null)];
        if (tunable.Length == 0)
            throw new InputException(
                file,
                "no procedure says what to tune. Add to one, for example, 'tune: {rule.trigger: {from: 170, to: 290}}'."
            );
        (Name, block) = Array.FindAll(tunable, entry => procedure is null || entry.Name == procedure) is [var only]
            ? only
            : throw new InputException(
                file,
                "name a procedure that has 'tune:' with --procedure. "
                    + $"{Spelling.Suggest(procedure ?? "", tunable.Select(entry => entry.Name))}"
            );
        Axes = TuningSpace.Read(block.Peek("tune")!.Copy());
        if (NewSearch().Propose().All(point => ProcedureAt(point) is null))
            lastRefusal!.ThrowIfErrors();
    }

    public string Name { get; }

    public IReadOnlyList<TuningAxis> Axes { get; }

    /// <summary>Monte Carlo errors by which a limit must be met in the search.</summary>
    public double Margin { get; }

    /// <summary>In the order tried.</summary>
    public IReadOnlyList<TuningTrial> Trials => trials.Values;

    public TuningTrial Best => trials.Values.MinBy(trial => trial.Guarded, Verdict.BestFirst)!;

    /// <summary>Whether the search had narrowed to one point before its rounds ran out.</summary>
    public bool Settled { get; private set; }

    public int FreshSeed => scenario.Seed == int.MaxValue ? 0 : scenario.Seed + 1;

    public string WinnerName => $"{Name}_tuned";

    /// <summary>The procedure with the best settings written in.</summary>
    public Node Winner =>
        Best.Settings.Aggregate(block.Without("grid").Without("tune").Without("label"), (partial, setting) =>
            partial.With(setting.Key, partial.WithNumber(setting.Value))
        );

    /// <summary>Searches, then runs the fresh check into the folder.</summary>
    public async Task<TuningResult> TuneAsync(
        int rounds,
        ResultsFolder folder,
        RunSettings settings,
        CancellationToken cancellation
    )
    {
        await SearchAsync(rounds, settings, cancellation).ConfigureAwait(false);
        await StudyRunner
            .RunAsync(FreshCheck(), folder, settings with { Origin = scenario.Origin }, cancellation)
            .ConfigureAwait(false);
        StoredRun check = StoredRun.Open(folder.Path);
        var board = new Scoreboard(check.Study);
        foreach (Batch batch in check.Batches)
            board.Add(check.Read(batch, "scores")!);
        IEnumerable<string> ofSearch = IdleProcedureInputs.Warnings(
            scenario,
            [.. scenario.Procedures.Where(procedure => procedure.Family == Name)]
        );
        return new TuningResult
        {
            Scenario = scenario.Name,
            Procedure = Name,
            Objectives = scenario.Objectives,
            Replicates = scenario.Replicates,
            Seed = scenario.Seed,
            FreshSeed = FreshSeed,
            Margin = Margin,
            Axes = [.. Axes.Select(axis => (axis.Path, axis.At(0), axis.At(1)))],
            Trials = Trials,
            Best = Best,
            Settled = Settled,
            Fresh = board.Judge(0),
            WinnerYaml = YamlText.Write(new JsonObject { ["procedures"] = new JsonObject { [WinnerName] = Winner.ToJson() } }),
            Warnings = [.. check.Study.Warnings.Union(ofSearch)],
        };
    }

    private async Task SearchAsync(int rounds, RunSettings settings, CancellationToken cancellation)
    {
        DifferentialEvolution<Verdict> search = NewSearch();
        for (int round = 0; round < rounds && !Settled; round++)
        {
            (double[] Point, Procedure Procedure)[] fresh =
            [
                .. search
                    .Propose()
                    .Select(point => (Point: point, Procedure: ProcedureAt(point)!))
                    .Where(one => one.Procedure is not null && !trials.ContainsKey(one.Procedure.Name))
                    .DistinctBy(one => one.Procedure.Name),
            ];
            if (fresh.Length > 0)
                await TryAsync([.. fresh.Select(one => one.Procedure)], settings with { Progress = null }, cancellation)
                    .ConfigureAwait(false);
            search.Accept(fresh.Select(one => (one.Point, trials[one.Procedure.Name].Guarded)));
            Settled = search.Spread < SettledSpread || fresh.Length == 0;
            settings.Progress?.Report(new Stage("Searching", Settled ? 1 : (round + 1.0) / rounds));
        }
    }

    /// <summary>
    /// The winner, then the scenario's procedures other than grids, on random numbers that the search never saw.
    /// </summary>
    private Study FreshCheck()
    {
        JsonObject procedures = new() { [WinnerName] = Winner.ToJson() };
        foreach (
            (string name, Node written) in scenario.ProcedureBlocks.Where(entry =>
                entry.Name != WinnerName && entry.Value.Peek("grid") is null
            )
        )
            procedures[name] = written.Without("tune").ToJson();
        return new Study(
            scenario,
            Detached(procedures).ReadAll(scenario.ProcedureReader.ReadAll),
            FreshSeed,
            scenario.Replicates,
            scenario.Options.MonthlyOutcomes,
            procedures
        );
    }

    private DifferentialEvolution<Verdict> NewSearch() =>
        new(Axes.Count, 8 + 8 * Axes.Count, new RandomStream(scenario.Seed, "tuning").Sequence(), Verdict.BestFirst);

    private async Task TryAsync(Procedure[] procedures, RunSettings settings, CancellationToken cancellation)
    {
        var study = new Study(scenario, procedures, scenario.Seed, scenario.Replicates, monthlyOutcomes: false);
        var board = new Scoreboard(study.Description);
        await StudyRunner.RunAsync(study, board.Add, settings, cancellation).ConfigureAwait(false);
        foreach ((int index, Procedure procedure) in procedures.Index())
        {
            Verdict verdict = board.Judge(index);
            LimitVerdict[] tightened =
            [
                .. verdict.Limits.Select(limit =>
                    limit with
                    {
                        Excess = limit.Excess + (limit.Found.McSe > 0 ? Margin * limit.Found.McSe : 0),
                    }
                ),
            ];
            trials[procedure.Name] = new TuningTrial(
                procedure.Description.Settings!,
                verdict,
                new Verdict(tightened, verdict.Maximised)
            );
        }
    }

    // Null where the settings do not make a rule, as with a trigger under the limit.
    private Procedure? ProcedureAt(double[] point)
    {
        Node copy = Detached(block.ToJson()!);
        var settings = new OrderedDictionary<string, Node>(
            Axes.Select((axis, index) => KeyValuePair.Create(axis.Path, copy.WithNumber(axis.At(point[index]))))
        );
        Procedure? procedure = scenario.ProcedureReader.ReadAt(Name, copy, settings, explained: false);
        if (procedure is null)
            lastRefusal = copy.Context;
        return procedure;
    }

    // A copy whose errors are its own, so that one bad trial does not spoil the scenario.
    private Node Detached(JsonNode json) => block.From(json, new InputContext(scenario.Files));
}
