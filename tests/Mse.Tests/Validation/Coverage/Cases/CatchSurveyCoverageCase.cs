namespace Mse.Tests;

/// <summary>
/// A stock with variable recruits and effort, surveyed in pairs for 25 years. M and the recruits' catchability are known.
/// </summary>
internal sealed class CatchSurveyCoverageCase : ICoverageCase
{
    public CoverageData Make(int seed)
    {
        // A run stores the series that its procedure reads. With no gain the effort, and so the future, is the same for each.
        IReadOnlyDictionary<string, Frame> Reading(string series) =>
            CoverageStudy.Simulate(
                Invariant(
                    $$$"""
                    format: 1
                    seed: {{{seed}}}
                    start: 1996-01
                    years: 25
                    replicates: 1
                    operating_models:
                      truth:
                        type: catch_survey
                        recruitment: {type: mean}
                        reference: {basis: spr, ratio: 0.5}
                        parameters: {m_per_year: 0.4, q: 0.001, mean_recruits: 1000, recruitment_sd: 0.6, start_post_recruits: 1000}
                        fleet: {implementation_sd: 0.2}
                        events:
                          - {from: 2002-01, to: 2009-12, multiply: {catchability: 2}}
                          - {from: 2010-01, to: 2014-12, multiply: {catchability: 0.4}}
                        observation:
                          series:
                            young: {measures: recruits, q: 0.2, sd: 0.25}
                            old: {measures: post_recruits, q: 0.2, sd: 0.25}
                            caught: {measures: catch_numbers, sd: 0.05}
                    procedures:
                      steady: {rule: {type: index_target, control: effort_per_month, series: {{{series}}}, target: 1, at_target: 35, gain: 0}}
                    """
                )
            );
        var table = new Frame(25).Add("year", Enumerable.Range(1996, 25).ToArray());
        foreach (string name in (string[])["young", "old", "caught"])
            table.Add(name, Reading(name)["series"].Doubles("value"));
        double[] stock = [.. Reading("old")["outcomes"].Doubles("biomass").Chunk(12).Select(year => year[0])];
        const string Assessment = """
            format: 1
            type: catch_survey
            data: data.csv
            catch: {column: caught, cv: 0.05}
            parameters: {m_per_year: 0.4}
            surveys: {winter: {recruits: young, post_recruits: old, recruit_catchability: 1, cv: 0.254}}
            """;

        // The fit's reference level is the mean of its years.
        return new CoverageData(
            Assessment,
            [("data.csv", CsvFile.Write(table))],
            [("reference_ssb", stock.Average()), ("ssb_ratio[2020]", stock[^1] / stock.Average())]
        );
    }
}
