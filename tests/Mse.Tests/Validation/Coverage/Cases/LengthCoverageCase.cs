using MathNet.Numerics.Distributions;
using Mse.Operating;

namespace Mse.Tests;

/// <summary>
/// A stock with variable recruits and effort, whose catch and one survey are sampled by length for 20 years.
/// Ten years pass before the data, so the first year's lengths have no form that the fit knows.
/// The fit is told M, maturity and weight, and keeps every default.
/// </summary>
internal sealed class LengthCoverageCase : ICoverageCase
{
    private const int StartYear = 1991;
    private const int FirstYear = 2001;
    private const int LastYear = 2020;
    private const int Years = LastYear - StartYear + 1;
    private const int SurveyMonth = 7;
    private const int SampleSize = 100;
    private const double CatchCv = 0.05;
    private const double SurveyCv = 0.2;
    private const double SurveyCatchability = 0.3;

    private const string Assessment = """
        format: 1
        type: length_structured
        bins: {from: 10, to: 34, width: 2}
        data: {catch: catch.csv, catch_lengths: catch-lengths.csv, surveys: surveys.csv, survey_lengths: survey-lengths.csv}
        biology: {weight_a: 0.0006, weight_b: 3, maturity_l50: 22, maturity_slope: 0.8}
        fleets: {trawl: {unit: weight}}
        surveys: {summer: {unit: numbers, month: 7}}
        parameters: {m_per_season: 0.5}
        """;

    private static readonly double[] Lengths = [.. Enumerable.Range(0, 12).Select(bin => 11.0 + 2 * bin)];

    private static readonly string Stock = $$$"""
        {type: length_structured, bins: {from: 10, to: 34, width: 2}, recruitment: {type: mean}, reference: {basis: spr, ratio: 0.4},
            parameters: {q: 0.001, mean_recruits: 1000, recruitment_sd: 0.6, season_m: [0.5],
              season_linf: [31], season_growth_k: [0.4], season_linf_sd: [3], season_growth_k_sd: [0.05],
              start_numbers: {{{ByLength(_ => 100)}}}, recruits_at_length: {{{ByLength(length => length == Lengths[0] ? 1 : 0)}}},
              weight_at_length: {{{ByLength(length => 0.0006 * Math.Pow(length, 3))}}},
              spawners_at_length: {{{ByLength(length => Logistic(length, 22, 0.8))}}},
              season_1_selectivity: {{{ByLength(length => Logistic(length, 22, 0.6) / Logistic(Lengths[^1], 22, 0.6))}}}},
            fleet: {implementation_sd: 0.2},
            events: [{from: 2006-01, to: 2013-12, multiply: {catchability: 2}}, {from: 2014-01, to: 2016-12, multiply: {catchability: 0.5}}]}
        """;

    public CoverageData Make(int seed)
    {
        Frame months = CoverageStudy.Simulate(
            Invariant(
                $$$"""
                format: 1
                seed: {{{seed}}}
                start: {{{StartYear}}}-01
                years: {{{Years}}}
                replicates: 1
                operating_models:
                  truth: {{{Stock}}}
                procedures:
                  steady: {rule: {type: constant_effort, effort: 35}}
                """
            )
        )["outcomes"];
        (double[][] surveyed, double[][] caught) = Replay(seed, months);
        double[] landed = [.. months.Doubles("catch").Chunk(12).Select(year => year.Sum())];
        double[] indices = [.. surveyed.Select(numbers => SurveyCatchability * numbers.Sum())];
        Random random = new RandomStream(seed, "length samples").Sequence();
        (string, string)[] tables =
        [
            ("catch.csv", Totals("catch", landed, CatchCv, random)),
            ("catch-lengths.csv", Samples(caught, random)),
            ("surveys.csv", Totals("index", indices, SurveyCv, random)),
            ("survey-lengths.csv", Samples(surveyed, random)),
        ];

        // The stock spawns in January.
        double status = months.Doubles("ssb_ratio")[^12];
        double referenceSsb = months.Doubles("ssb")[^12] / status;
        double referenceF = 12 * months.Doubles("f")[^1] / months.Doubles("f_ratio")[^1];
        (string, double)[] truth =
        [
            ("reference_ssb", referenceSsb),
            ("reference_f", referenceF),
            (Invariant($"ssb_ratio[{LastYear}]"), status),
        ];
        return new CoverageData(Assessment, tables, truth);
    }

    // A run stores no lengths, so its stock is stepped again with the same recruits and F. The results are by year, then bin.
    private static (double[][] Surveyed, double[][] Caught) Replay(int seed, Frame months)
    {
        var context = new InputContext(new InputFiles());
        Node block = YamlFile.Parse(Stock, "stock.yaml", context);
        IStockModel model = LengthModel.Read(
            block,
            new(ParameterTable.Read(block), new Timeline(new Month(StartYear, 1), 12 * Years), 1)
        );
        IStocks stock = model.Start([model.Condition(new Draw(seed, 0, -1))]);
        string selectivity = ByLength(length => Logistic(length, 15, 0.5));
        Measure survey = model.ReadMeasure("numbers", YamlFile.Parse($"{{selectivity: {selectivity}}}", "survey.yaml", context));
        Measure landings = model.ReadMeasure("catch_numbers", YamlFile.Parse("{}", "landings.yaml", context));
        double[][] surveyed = [.. Enumerable.Range(0, Years).Select(_ => new double[Lengths.Length])];
        double[][] caught = [.. Enumerable.Range(0, Years).Select(_ => new double[Lengths.Length])];
        double[] sizes = new double[Lengths.Length];
        for (int month = 0; month < 12 * Years; month++)
        {
            if (month % 12 + 1 == SurveyMonth)
                stock.Measure(0, survey, surveyed[month / 12]);
            stock.State.F[0] = months.Doubles("f")[month];
            stock.Step(month);
            if (Math.Abs(stock.State.Catch[0] / months.Doubles("catch")[month] - 1) > 1e-6)
                throw new InvalidOperationException("The replay has left the run.");
            stock.Measure(0, landings, sizes);
            for (int bin = 0; bin < sizes.Length; bin++)
                caught[month / 12][bin] += sizes[bin];
        }

        return (surveyed, caught);
    }

    private static string Totals(string column, double[] values, double cv, Random random)
    {
        double sd = Math.Sqrt(Math.Log(1 + cv * cv));
        string Row(int year) =>
            Invariant($"{year},{values[year - StartYear] * LogNormal.Sample(random, 0, sd)},{cv},{SampleSize}");
        return string.Join('\n', DataYears().Select(Row).Prepend($"year,{column},cv,sample_size"));
    }

    private static string Samples(double[][] numbers, Random random)
    {
        IEnumerable<string> Rows(int year) =>
            Lengths.Zip(Multinomial.Sample(random, numbers[year - StartYear], SampleSize), (length, count) =>
                Invariant($"{year},{length},{count}")
            );
        return string.Join('\n', DataYears().SelectMany(Rows).Prepend("year,length,count"));
    }

    private static IEnumerable<int> DataYears() => Enumerable.Range(FirstYear, LastYear - FirstYear + 1);

    private static double Logistic(double length, double l50, double slope) => 1 / (1 + Math.Exp(-slope * (length - l50)));

    private static string ByLength(Func<double, double> value) =>
        $"[{string.Join(", ", Lengths.Select(length => Invariant($"{value(length):R}")))}]";
}
