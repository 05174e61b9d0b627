using Mse.Results;
using Mse.Simulation;

namespace Mse.Tests;

/// <summary>A future's results do not depend on the width of the vector that carries it, or on its neighbours.</summary>
public sealed class LaneTests : IDisposable
{
    // Each family fills lanes that differ in every number, so that they take different sides of each choice.
    private const string Procedures = """
        procedures:
          rate:
            rule: {type: catch_rate, max_effort: {times_msy: 1.5}, trigger: {times_msy: 1}, limit: {times_msy: 0.6}}
            limits: {max_increase: 0.3, max_decrease: 0.2, floor: {times_msy: 0.2}, lifted_under_limit: true, closed_months: 8}
            initial: {times_msy: 1}
            grid: {rule.trigger.times_msy: [0.7, 1.3], limits.max_decrease: [0.02, 0.5], rule.max_effort.times_msy: [1, 3]}
          quota:
            estimator: {type: shortcut, sd: 0.4}
            rule: {type: hockey_stick}
            every: 6
            lag: 8
            limits: {banking: 0.1, borrowing: 0.1, max_effort: {times_msy: 1}}
            grid: {rule.f_ratio: [0.7, 2], limits.max_effort.times_msy: [0.8, 9]}
          fixed:
            rule: {type: constant_catch}
            grid: {rule.catch_per_year.times_msy: [0, 0.6, 3]}
        """;

    private const string Fleet =
        "fleet: {effort_sd: 0.3, hyperstability: 0.7, max_f_per_month: CAP, monthly_pattern: [1, 2, 3, 1, 0, 1, 2, 3, 1, 1, 1, 1]}";

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(
        "0.04",
        "type: production, parameters: {k: {dist: lognormal, median: 1000, cv: 0.2}, r: 0.6, q: 0.002, process_sd: 0.3, start_b_bmsy: 0.8}"
    )]
    [InlineData(
        "0.5",
        "type: size_structured, bins: {count: 13, width: 0.4}, parameters: {m_per_month: 0.2, growth_k_per_month: 0.2, "
            + "linf_female: {dist: normal, mean: 32, sd: 1}, linf_male: 28, growth_sd: 2, weight_a: 0.0005, weight_b: 2.7, "
            + "maturity_l50: 15, maturity_slope: 0.6, steepness: 0.7, r0: 1.0e+6, q: 0.0001, recruitment_sd: 0.8, "
            + "start_f_per_month: 0.2}, selectivity: {type: spline, knots: [0, 1.6, 6], logits: [-4, 1, 4]}"
    )]
    public void Every_width_stores_the_same_bytes_as_one_future_at_a_time(string cap, string stock)
    {
        string text = $$$"""
            format: 1
            replicates: 3
            start: 2021-05
            years: 4
            periods: {late: {from: 2023, to: 2024}}
            operating_models:
              base: {{{{stock}}}, {{{Fleet.Replace(
                "CAP",
                cap,
                StringComparison.Ordinal
            )}}}, observation: {catch_rate_sd: 0.3, missing_share: 0.1}}
            {{{Procedures}}}
            """;
        using Study study = Study.Load(
            scratch.Write("scenario.yaml", text),
            new StudyOptions(),
            new InputFiles(),
            CancellationToken.None
        );
        BatchResult alone = Run<Lanes1>(study, 1);
        Assert.Superset(
            new HashSet<string?> { "max_increase", "max_decrease", "closed_season", "max_f", "max_effort" },
            alone.Parts["outcomes"].Texts("binding_limit").ToHashSet()
        );
        Assert.Equal(Stored(alone), Stored(Run<Lanes128>(study, 5)));
        Assert.Equal(Stored(alone), Stored(Run<Lanes256>(study, 8)));
        Assert.Equal(Stored(alone), Stored(Run<Lanes512>(study, 19)));
    }

    public void Dispose() => scratch.Dispose();

    private static (string, Checksum)[] Stored(BatchResult result) =>
        [.. EncodedBatch.Of(result).Parts.Select(part => (part.Name, part.Checksum))];

    private static BatchResult Run<T>(Study study, int lanesPerBlock)
        where T : struct, ILanes<T>
    {
        var batch = new Batch(0, 0, study.Description.Replicates, 0, study.Procedures.Count);
        var recorder = new BatchRecorder(study.Description, batch);
        var loop = new ClosedLoop<T>(study.Scenario.OperatingModels[0], study.Procedures, CancellationToken.None);
        IEnumerable<Lane> lanes = study
            .Condition(batch)
            .SelectMany(replicate => study.Procedures.Select((_, place) => new Lane(replicate, place)));
        foreach (
            Lane[] block in lanes
                .GroupBy(lane => study.Procedures[lane.Procedure].Form)
                .SelectMany(alike => alike.Chunk(lanesPerBlock))
        )
            loop.Run(block, recorder.Record);
        return recorder.Finish();
    }
}
