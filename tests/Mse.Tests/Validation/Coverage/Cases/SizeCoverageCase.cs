using System.Text;
using MathNet.Numerics.Distributions;
using Mse.Operating;
using Mse.Population;

namespace Mse.Tests;

/// <summary>
/// A seabob stock with recruitment noise in every month.
/// Its first years are never seen, the next have only a yearly catch, and the last have monthly catch, catch rates and samples.
/// The fit has the default priors, and estimates growth and selectivity.
/// </summary>
internal sealed class SizeCoverageCase : ICoverageCase
{
    private const int FirstYear = 2000;
    private const int UnseenMonths = 24;
    private const int BurnInMonths = 24;
    private const int MonthsOfData = 48;
    private const int Months = UnseenMonths + BurnInMonths + MonthsOfData;
    private const int Bins = 15;
    private const int SampleSize = 300;
    private const double BinWidth = 0.4;
    private const string Constants = "weight_a: 0.0005246, weight_b: 2.7, maturity_l50: 15.5, maturity_slope: 0.6";

    private static readonly string BinsKey = Invariant($"bins: {{count: {Bins}, width: {BinWidth}}}");

    private static readonly string Stock = $$"""
        type: size_structured, {{BinsKey}}, selectivity: {type: logistic, midpoint: 1.2, slope: 3.5},
            parameters: {{{Constants}}, m_per_month: 0.2, growth_k_per_month: 0.2, linf_female: 32.32, linf_male: 27.81, growth_sd: 2,
              steepness: 0.8, r0: 1.1e+9, q: 1.3e-4, recruitment_sd: 0.6, recruitment_autocorrelation: 0.3, start_f_per_month: 0.2}
        """;

    private static readonly string Assessment = $$"""
        format: 1
        type: size_structured
        {{BinsKey}}
        parameters: {{{Constants}}}
        selectivity: {type: logistic}
        data: {total_catch: total.csv, catch_effort: effort.csv, samples: samples.csv}
        optimiser: {draws: 20}
        sampler: {chains: 2, warmup: 300, draws: 500, max_rhat: 1.03, min_ess: 150}
        """;

    public CoverageData Make(int seed)
    {
        // The last status is that of the month after the data, so the run has a year more.
        IReadOnlyDictionary<string, Frame> parts = CoverageStudy.Simulate(
            Invariant(
                $$$"""
                format: 1
                seed: {{{seed}}}
                replicates: 1
                start: {{{FirstYear}}}-01
                years: {{{Months / 12 + 1}}}
                operating_models:
                  stock: {{{{Stock}}},
                    fleet: {effort_sd: 0.3}, observation: {catch_rate_sd: 0.1}}
                procedures:
                  steady: {rule: {type: constant_effort, effort: 1900}}
                """
            )
        );
        Frame outcomes = parts["outcomes"];
        Frame replicates = parts["replicates"];
        double Reference(string name) => replicates.Doubles("value")[Array.IndexOf(replicates.Texts("name"), name)];
        return new CoverageData(
            Assessment,
            [
                ("total.csv", TotalCatch(outcomes)),
                ("effort.csv", CatchAndEffort(outcomes)),
                ("samples.csv", Samples(outcomes, seed)),
            ],
            [
                ("ssb_msy", Reference("ssb_msy")),
                ("msy", Reference("msy")),
                ("last_ssb_ratio", outcomes.Doubles("ssb_ratio")[Months]),
            ]
        );
    }

    private static string Date(int month) => Invariant($"{FirstYear + month / 12},{month % 12 + 1}");

    private static string TotalCatch(Frame outcomes)
    {
        double[] landed = outcomes.Doubles("catch");
        var table = new StringBuilder("year,month,catch\n");
        for (int month = UnseenMonths; month < UnseenMonths + BurnInMonths; month += 12)
            table.Append(Invariant($"{FirstYear + month / 12},,{landed[month..(month + 12)].Sum():R}\n"));
        for (int month = Months - MonthsOfData; month < Months; month++)
            table.Append(Invariant($"{Date(month)},{landed[month]:R}\n"));
        return table.ToString();
    }

    // The trips on record are a tenth of the fleet's, and have the observed catch rate.
    private static string CatchAndEffort(Frame outcomes)
    {
        double[] landed = outcomes.Doubles("observed_catch");
        double[] effort = outcomes.Doubles("observed_effort");
        var table = new StringBuilder("year,month,catch,effort\n");
        for (int month = Months - MonthsOfData; month < Months; month++)
            table.Append(Invariant($"{Date(month)},{landed[month] / 10:R},{effort[month] / 10:R}\n"));
        return table.ToString();
    }

    // A run stores no sizes, so the operating model is stepped through the same future again, and its catch is sampled.
    private static string Samples(Frame outcomes, int seed)
    {
        Node block = YamlFile.Parse($"{{{Stock}}}", "stock.yaml", new InputContext(new InputFiles()));
        var timeline = new Timeline(new Month(FirstYear, 1), Months);
        IStockModel model = SizeModel.Read(block, new StockContext(ParameterTable.Read(block), timeline, 1));
        Measure measure = model.ReadMeasure("catch_samples", block);
        IStocks stock = model.Start([model.Condition(new Draw(seed, 0, 0))]);
        Random random = new RandomStream(seed, "size samples").Sequence();
        var table = new StringBuilder("year,month,lower,upper,mature_females,males,immatures\n");
        double[] caught = new double[SampleGroups.Count * Bins];
        for (int month = 0; month < Months; month++)
        {
            stock.State.F[0] = outcomes.Doubles("f")[month];
            stock.Step(month);
            if (Math.Abs(stock.State.Catch[0] / outcomes.Doubles("catch")[month] - 1) > 1e-6)
                throw new InvalidOperationException("The replay left the run.");
            if (month < Months - MonthsOfData)
                continue;
            stock.Measure(0, measure, caught);
            int[] counts = new Multinomial(caught, SampleSize, random).Sample();
            for (int bin = 0; bin < Bins; bin++)
            {
                string edges = Invariant($"{bin * BinWidth:0.0},{(bin + 1) * BinWidth:0.0}");
                table.Append(Invariant($"{Date(month)},{edges},{counts[bin]},{counts[Bins + bin]},{counts[2 * Bins + bin]}\n"));
            }
        }

        return table.ToString();
    }
}
