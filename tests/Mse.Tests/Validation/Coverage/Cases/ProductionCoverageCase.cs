namespace Mse.Tests;

/// <summary>A Schaefer stock with process error, fished up and down for 40 years, and fitted with `priors: weak`.</summary>
internal sealed class ProductionCoverageCase : ICoverageCase
{
    public CoverageData Make(int seed)
    {
        IReadOnlyDictionary<string, Frame> parts = CoverageStudy.Simulate(
            Invariant(
                $$$"""
                format: 1
                seed: {{{seed}}}
                start: 1981-01
                years: 40
                replicates: 1
                operating_models:
                  truth:
                    type: production
                    parameters: {k: 10000, q: 0.001, process_sd: 0.1, r: {dist: uniform, min: 0.2, max: 0.6}, start_b_bmsy: {dist: uniform, min: 1.2, max: 2} }
                    events:
                      - {from: 1981-01, to: 1986-12, multiply: {catchability: 0.4}}
                      - {from: 1992-01, to: 2003-12, multiply: {catchability: 1.7}}
                      - {from: 2004-01, to: 2012-12, multiply: {catchability: 0.5}}
                    observation: {series: {survey: {measures: biomass, q: 0.3, sd: 0.2} } }
                procedures:
                  steady: {rule: {type: index_target, control: effort_per_month, series: survey, target: 1, at_target: 16, gain: 0}}
                """
            )
        );
        double[] catches = [.. parts["outcomes"].Doubles("catch").Chunk(12).Select(year => year.Sum())];
        Frame table = new Frame(40)
            .Add("year", parts["series"].Integers("year"))
            .Add("catch", catches)
            .Add("survey", parts["series"].Doubles("value"));
        Frame values = parts["replicates"];
        double Level(string name) => values.Doubles("value")[Array.IndexOf(values.Texts("name"), name)];
        return new CoverageData(
            "format: 1\ntype: production\ndata: data.csv\npriors: weak\nindices: {survey: {}}",
            [("data.csv", CsvFile.Write(table))],
            [
                ("b_msy", Level("ssb_msy")),
                ("msy", 12 * Level("msy")),
                ("b_bmsy[2020]", parts["outcomes"].Doubles("ssb_ratio")[^12]),
            ]
        );
    }
}
