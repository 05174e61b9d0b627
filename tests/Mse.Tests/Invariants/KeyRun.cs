using System.Text.Json.Nodes;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Tests;

/// <summary>What a scenario computes and says, without anything that only repeats its input.</summary>
internal sealed class KeyRun
{
    // Above the precision of a fit, so that another path to the same optimum is no change.
    private const double Tolerance = 1e-4;

    private static readonly string[] Echoes = ["operating_model", "procedure", "year", "month"];

    private readonly List<double> numbers = [];
    private readonly List<string?> words = [];

    /// <summary>Each month's biomass.</summary>
    public List<double> Stock { get; } = [];

    public IReadOnlyList<string> Warnings { get; private set; } = [];

    public string? Error { get; private set; }

    public static KeyRun Of(JsonNode scenario, KeyFiles files)
    {
        var run = new KeyRun();
        try
        {
            using Study study = files.Load(scenario);
            run.Warnings = study.Description.Warnings;
            run.Simulate(study);
            if (study.Scenario.ProcedureBlocks.Any(block => block.Value.Peek("tune") is not null))
                run.Tune(study.Scenario);
        }
        catch (Exception error) when (error is InputException or RunException)
        {
            run.Error = error.Message;
        }

        return run;
    }

    /// <summary>False if either was refused.</summary>
    public bool DiffersFrom(KeyRun other) => Error is null && other.Error is null && !HasResultsOf(other);

    public bool HasResultsOf(KeyRun other) =>
        Error is null
        && other.Error is null
        && words.SequenceEqual(other.words)
        && numbers.Count == other.numbers.Count
        && numbers.Zip(other.numbers, AreAlike).All(alike => alike);

    public bool Says(string text) =>
        Warnings.Append(Error ?? "").Any(message => message.Contains(text, StringComparison.Ordinal));

    private static bool AreAlike(double one, double other) =>
        one.Equals(other) || Math.Abs(one - other) < Tolerance * Math.Max(1, Math.Abs(one));

    private void Simulate(Study study)
    {
        var board = new Scoreboard(study.Description);
        for (int model = 0; model < study.Description.OperatingModels.Count; model++)
        {
            BatchResult result = study.Run(
                new Batch(model, 0, study.Description.Replicates, 0, study.Procedures.Count),
                CancellationToken.None
            );
            board.Add(result);
            Stock.AddRange(result.Parts["outcomes"].Doubles("biomass"));
            Add(result.Parts["outcomes"]);
            Add(result.Parts["scores"]);
            Frame values = result.Parts["replicates"];
            numbers.AddRange(values.Doubles("value").Where((_, row) => values.Texts("kind")[row] == "reference"));
        }

        for (int procedure = 0; procedure < study.Procedures.Count; procedure++)
        {
            Verdict verdict = board.Judge(procedure);
            numbers.AddRange(
                verdict.Limits.Count(limit => !limit.Met),
                verdict.Maximised.Value,
                board.Weighted(procedure, "mean_catch").Value
            );
        }
    }

    private void Add(Frame frame)
    {
        foreach (Array column in frame.Columns.Where(column => !Echoes.Contains(column.Key)).Select(column => column.Value))
        {
            if (column is double[] values)
                numbers.AddRange(values);
            else if (column is int[] counts)
                numbers.AddRange(counts.Select(count => (double)count));
            else
                words.AddRange((string?[])column);
        }
    }

    private void Tune(Scenario scenario)
    {
        using var scratch = new Scratch();
        using var folder = new ResultsFolder(scratch["tuned"]);
        var tuner = new Tuner(scenario, procedure: null, margin: 0);
        Task.Run(() => tuner.TuneAsync(rounds: 1, folder, new RunSettings { Workers = 1 }, CancellationToken.None))
            .GetAwaiter()
            .GetResult();
        numbers.Add(tuner.Best.Verdict.Maximised.Value);
    }
}
