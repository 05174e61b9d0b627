using System.Text;
using Mse.Results;
using Mse.Simulation;

namespace Mse.Tests;

/// <summary>A scenario run in memory, without actors or a results folder.</summary>
internal sealed class Simulated(Study study) : IDisposable
{
    /// <summary>The body of an operating model named `stock`: a deterministic size model that starts near Fmsy.</summary>
    public const string SizeStock = """
        type: size_structured
        bins: {count: 30, width: 0.2}
        selectivity: {type: spline, knots: [0, 0.8, 1.6, 3, 6], logits: [-5, -1.6, 1.6, 4, 4]}
        parameters: {m_per_month: 0.2, growth_k_per_month: 0.2, linf_female: 32.32, linf_male: 27.81, growth_sd: 2, weight_a: 0.0005246, weight_b: 2.7,
          maturity_l50: 15.5, maturity_slope: 0.6, steepness: 0.8, r0: 1.1e9, q: 0.00013, recruitment_sd: 0, start_f_per_month: 0.25}
        """;

    /// <summary>A Schaefer stock at Bmsy = 500, with MSY = 120 a year at an effort of 20 a month.</summary>
    public const string ProductionStock = """
        type: production
        parameters: {k: 1000, r: 0.48, q: 0.001, process_sd: 0, start_b_bmsy: 1}
        """;

    public const string SeabobRule = "{type: catch_rate, max_effort: 2245.94, trigger: 227.538, limit: 142.211}";

    public Study Study => study;

    /// <summary>A scenario with one operating model, `model`, which is a stock with some changes in flow style.</summary>
    public static string Text(
        string stock,
        string changes,
        string procedures,
        int years = 5,
        int replicates = 1,
        string more = ""
    )
    {
        string merged = OperatingModelReader.Extend(Yaml.Parse(stock), Yaml.Parse($"{{{changes}}}")).ToJson()!.ToJsonString();
        return Invariant($"format: 1\nstart: 2019-01\nyears: {years}\nreplicates: ")
            + Invariant($"{replicates}\noperating_models:\n  model: {merged}\nprocedures: ")
            + Invariant($"{{{procedures}}}\n{more}");
    }

    public static Simulated From(string yaml, StudyOptions? options = null, params (string Path, string Text)[] otherFiles)
    {
        var files = new InputFiles();
        foreach ((string path, string text) in otherFiles.Append(("test.yaml", yaml)))
            files.Add(path, Encoding.UTF8.GetBytes(text));
        return new Simulated(Study.Load("test.yaml", options ?? new StudyOptions(), files, CancellationToken.None));
    }

    public static Simulated Load(string path, StudyOptions? options = null) =>
        new(Study.Load(path, options ?? new StudyOptions(), new InputFiles(), CancellationToken.None));

    /// <summary>The outcomes of one rule on one stock.</summary>
    public static Frame Run(string stock, string changes, string procedure, int years = 5, int replicates = 1)
    {
        using Simulated run = From(Text(stock, changes, $"only: {{{procedure}}}", years, replicates));
        return run.Outcomes();
    }

    public static string ErrorOf(string yaml, params (string Path, string Text)[] otherFiles) =>
        Assert.Throws<InputException>(() => From(yaml, null, otherFiles)).Message;

    public Frame Outcomes(int procedure = 0, int model = 0) => Result(procedure, model).Parts["outcomes"];

    public Frame Part(string name, int procedure = 0, int model = 0) => Result(procedure, model).Parts[name];

    /// <summary>A reference point or a parameter, by replicate.</summary>
    public double[] Values(string name, int model = 0)
    {
        Frame values = Result(0, model).Parts["replicates"];
        return [.. values.Doubles("value").Where((_, row) => values.Texts("name")[row] == name)];
    }

    public Scoreboard Scores()
    {
        var board = new Scoreboard(study.Description);
        for (int model = 0; model < study.Description.OperatingModels.Count; model++)
            board.Add(
                study.Run(new Batch(model, 0, study.Description.Replicates, 0, study.Procedures.Count), CancellationToken.None)
            );
        return board;
    }

    public void Dispose() => study.Dispose();

    private BatchResult Result(int procedure, int model) =>
        study.Run(new Batch(model, 0, study.Description.Replicates, procedure, 1), CancellationToken.None);
}
