using Mse.Simulation;

namespace Mse.Tests;

/// <summary>
/// Six ages for 30 years, under an F that wanders, with one survey. Selectivity never changes, which the fit is not told.
/// </summary>
internal sealed class AgeCoverageCase : ICoverageCase
{
    public const string Stock = """
        {type: age_structured, ages: {from: 1, to: 6}, recruitment: {type: mean}, reference: {basis: spr, ratio: 0.4},
            parameters: {weight_at_age: [1, 2, 3, 4, 5, 6], m_per_year: 0.3, maturity_at_age: [0, 0.5, 1, 1, 1, 1], mean_recruits: 1000,
              recruitment_sd: 0.5, start_f_per_year: 0.4, survival_sd_at_age: [0, 0.1, 0.1, 0.1, 0.1, 0.1]},
            fleets: {trawl: {selectivity: [0.3, 0.8, 1, 1, 1, 1]}}, fleet: {implementation_sd: 0.15},
            observation: {series: {catch_at_age: {measures: catch_numbers, sd_at_age: 0.15},
              winter: {measures: numbers, selectivity: [0.01, 0.02, 0.02, 0.02, 0.02, 0.02], sd_at_age: 0.3}}}}
        """;

    private const int Years = 30;

    public CoverageData Make(int seed)
    {
        var watcher = new Watcher(new RandomStream(seed, "fishing"));
        string scenario =
            Invariant($"format: 1\nseed: {seed}\nstart: 1991-01\nyears: {Years}\nreplicates: 1\n")
            + $"operating_models:\n  truth: {Stock}\nprocedures: {{watched: {{rule: {{type: watch}}}}}}";
        Frame outcomes = CoverageStudy.Simulate(scenario, new Plugins().AddRule("watch", Control.FPerYear, _ => () => watcher))[
            "outcomes"
        ];
        int[] rows = [.. Enumerable.Range(0, 6 * Years)];
        double[] Seen(string series) => [.. watcher.Data!.Series(series).SelectMany(year => year.Sizes.ToArray())];
        double[] weights = Array.ConvertAll(rows, row => 1.0 + row % 6);
        Frame table = new Frame(rows.Length)
            .Add("year", Array.ConvertAll(rows, row => 1991 + row / 6))
            .Add("age", Array.ConvertAll(rows, row => 1 + row % 6))
            .Add("catch", Seen("catch_at_age"))
            .Add("winter", Seen("winter"))
            .Add("catch_weight", weights)
            .Add("stock_weight", weights)
            .Add("maturity", Array.ConvertAll(rows, row => Math.Min(1, row % 6 / 2.0)))
            .Add("m_per_year", Array.ConvertAll(rows, _ => 0.3));
        const string Assessment = """
            format: 1
            type: age_structured
            data: data.csv
            mean_f_ages: {from: 3, to: 5}
            surveys: {winter: {time: 0, catchability_groups: [1, 2, 3, 4, 4, 4]}}
            optimiser: {draws: 10}
            """;
        return new CoverageData(
            Assessment,
            [("data.csv", CsvFile.Write(table))],
            [("ssb[2020]", outcomes.Doubles("ssb")[^1]), ("f[2020]", outcomes.Doubles("f")[^12..].Sum())]
        );
    }

    private sealed class Watcher(RandomStream random) : IRule
    {
        public Observations? Data { get; private set; }

        public Advice Decide(Situation situation)
        {
            Data = situation.Data;
            return new Advice(
                (situation.Previous?.Value ?? 0.4) * Math.Exp(0.1 * random.Normal(situation.Month.Year)),
                Zone.Target
            );
        }
    }
}
