using MathNet.Numerics.Distributions;
using Mse.Assessment;
using static Mse.Tests.LengthCase;

namespace Mse.Tests;

/// <summary>
/// Each option of the population against its equation, worked out here in plain arithmetic, and with a gradient check.
/// </summary>
public sealed class LengthDynamicsTests
{
    private const string Yearly = "year,m_weight,heat,cod\n2001,1,0.5,1\n2002,1.5,-1,0\n2003,0.8,0.2,2\n2004,1.2,1,-1";

    [Fact]
    public void Weighted_and_Lorenzen_mortality_multiply_and_can_be_estimated()
    {
        LengthCase stock = Checked(
            "data: {years: y.csv}, biology: {m_weight_at_length: [2, 1.5, 1, 1, "
                + "0.5]}, parameters: {m_per_season: {start: 0.7}, m_exponent: {start: -0.3}}",
            ("y.csv", Yearly)
        );
        Same(
            ByBin(bin => 0.7 * Math.Pow(Weights[bin], -0.3) * new[] { 2, 1.5, 1, 1, 0.5 }[bin] * 1.5 + 0.3 * Selected(bin)),
            stock.Population.Z[1]
        );
    }

    [Fact]
    public void The_predation_index_weighs_each_year()
    {
        LengthCase stock = Checked(
            "predation: {index: {first_year: 2001, values: [1, 3, 2, 6]}, base_years: {from: 2001, to: 2002}}"
        );
        Same([0.2, 0.6, 0.4, 1.2], Enumerable.Range(0, 4).Select(year => stock.Z(year, 4) - 0.3));
    }

    [Fact]
    public void Free_selectivity_is_taken_as_given() =>
        Same(
            [0.1, 0.5, 1, 1.4, 0.7],
            Checked(
                "selectivity: {trawl: free}, parameters: {selectivity_trawl: "
                    + "[{start: 0.1}, {start: 0.5}, 1, {start: 1.4}, {start: 0.7}]}"
            ).Population.Selectivities["trawl"]
        );

    [Fact]
    public void The_double_logistic_is_scaled_to_one()
    {
        double[] curve = ByBin(bin =>
            1 / (1 + Math.Exp(0.4 * (17.5 - Lengths[bin]))) * (1 - 1 / (1 + Math.Exp(0.6 * (28 - Lengths[bin]))))
        );
        LengthCase stock = Checked(
            "selectivity: {trawl: double_logistic}, parameters: {selectivity_falling_l50: "
                + "{start: 28}, selectivity_falling_slope: {start: 0.6}}"
        );
        Same(curve.Select(value => value / curve.Max()), stock.Population.Selectivities["trawl"]);
    }

    [Fact]
    public void The_double_normal_has_a_plateau_and_two_floors()
    {
        LengthCase stock = Checked(
            """
            selectivity: {summer: double_normal}, parameters: {selectivity_peak: {start: 20}, selectivity_plateau: {start: 4.5}, selectivity_rising_sd: {start: 5},
              selectivity_falling_sd: {start: 4}, selectivity_rising_floor: {start: 0.1}, selectivity_falling_floor: {start: 0.3}}
            """
        );
        Same(
            [
                0.1 + 0.9 * Math.Exp(-1.125),
                0.1 + 0.9 * Math.Exp(-0.125),
                1,
                0.3 + 0.7 * Math.Exp(-9.0 / 32),
                0.3 + 0.7 * Math.Exp(-2),
            ],
            stock.Population.Selectivities["summer"]
        );
    }

    [Fact]
    public void Selectivity_changes_with_its_time_block()
    {
        LengthCase stock = Checked("selectivity: {late: free}, fleets: {trawl: {selectivity: {2001: trawl, 2003: late}}}");
        Same(ByBin(bin => 0.4 + 0.3 * Selected(bin)), stock.Population.Z[1]);
        Same([0.55, 0.55, 0.7, 0.55, 0.55], stock.Population.Z[2]);
    }

    [Theory]
    [MemberData(nameof(InitialForms))]
    public void All_eight_initial_conditions(string form, string conventions)
    {
        double[] given = [0.1, 0.3, 0.3, 0.2, 0.1];
        double[] normal = ByBin(bin => Normal.PDF(21, 5, Lengths[bin]));
        double[] lognormal = ByBin(bin => LogNormal.PDF(3, 0.3, Lengths[bin]));
        static double[] Logits(double[] values) => Array.ConvertAll(values, value => Math.Exp(value) / (1 + Math.Exp(value)));
        double[] Scaled(double[] values, bool always = false) =>
            Array.ConvertAll(values, value => always || conventions == "standard" ? value / values.Sum() : value);
        const string Log = ", initial_mean: {start: 3}, initial_sd: {start: 0.3}";
        const string Plain = ", initial_mean: {start: 21}, initial_sd: {start: 5}";
        (string parameters, double[] shares) = form switch
        {
            "free" => ("", given),
            "proportions" => ("", given),
            "logits" => ("", Logits(given)),
            "lognormal" => (Log, Scaled(lognormal)),
            "lognormal_logits" => (Log, Scaled(Logits(lognormal))),
            "normal" => (Plain, Scaled(normal)),
            "normal_logits" => (Plain, Scaled(Logits(normal))),
            _ => (
                ", initial_mean: [{start: 14}, {start: 21}, {start: 30}], initial_sd: [{start: "
                    + "2}, {start: 5}, {start: 3}], initial_share: [{start: 0.2}, {start: 0.3}]",
                Scaled(
                    ByBin(bin =>
                        0.2 * Normal.PDF(14, 2, Lengths[bin]) + 0.3 * normal[bin] + 0.5 * Normal.PDF(30, 3, Lengths[bin])
                    ),
                    always: true
                )
            ),
        };
        string total =
            form == "free"
                ? "initial_numbers: [{start: 80}, {start: 240}, {start: 240}, {start: 160}, {start: 80}]"
                : "initial_total: {start: 800}";
        string without = form is "proportions" or "logits" ? "" : "without: initial.proportions, ";
        LengthCase stock = Checked(
            $"{without}conventions: {conventions}, initial: {{form: {form}}}, parameters: {{{total}{parameters}}}"
        );
        Same(ByBin(bin => 800 * shares[bin] + Math.Exp(6.3) * new[] { 0.8, 0.2, 0, 0, 0 }[bin]), stock.Population.Numbers[0]);
    }

    public static TheoryData<string, string> InitialForms()
    {
        TheoryData<string, string> cases = [];
        foreach (InitialForm form in Enum.GetValues<InitialForm>())
            cases.Add(Words.Of(form), "standard");
        foreach (InitialForm form in Enum.GetValues<InitialForm>())
            cases.Add(Words.Of(form), "nslsap");
        return cases;
    }

    [Theory]
    [InlineData("beverton_holt", 6.5, 7, false)]
    [InlineData("beverton_holt", 6.5, 7, true)]
    [InlineData("ricker", -1, -9, false)]
    [InlineData("ricker", -1, -9, true)]
    [InlineData("power", 3, -1, true)]
    public void Recruits_come_from_last_years_spawners_and_covariates(
        string curve,
        double logAlpha,
        double logBeta,
        bool covariates
    )
    {
        (string keys, string effects) = covariates
            ? (", covariates: [heat, cod]", ", covariate_effect: [{start: 0.4}, {start: -0.1}]")
            : ("", "");
        LengthCase stock = Checked(
            Invariant($"data: {{years: y.csv}}, recruitment: {{curve: {curve}{keys}}}, ")
                + Invariant($"parameters: {{initial_total: 800, log_recruit_alpha: {{start: ")
                + Invariant($"{logAlpha}}}, log_recruit_beta: {{start: {logBeta}}}{effects}}}"),
            ("y.csv", Yearly)
        );
        double Ssb(int year, Func<int, double> numbers) =>
            ByBin(bin =>
                    numbers(bin) * Math.Exp(-stock.Z(year, bin) / 4) * Weights[bin] / (1 + Math.Exp(0.5 * (22 - Lengths[bin])))
                )
                .Sum();
        double[] parents =
        [
            Ssb(0, bin => new[] { 80, 240, 240, 160, 80 }[bin]),
            .. Enumerable.Range(0, 3).Select(year => Ssb(year, bin => stock.N(year, bin))),
        ];
        double alpha = Math.Exp(logAlpha);
        double beta = Math.Exp(logBeta);
        double[] effect = covariates ? [0.1, 0.1, -0.4, -0.12] : new double[4];
        double Expected(double ssb) =>
            curve switch
            {
                "ricker" => alpha * ssb * Math.Exp(-beta * ssb),
                "power" => alpha * Math.Pow(ssb, beta),
                _ => alpha * ssb / (beta + ssb),
            };

        // NSLSAP's guard of 1e-10 on the autocorrelation carries 1e-5 of each deviation forward.
        Same(
            parents.Select((ssb, year) => Expected(ssb) * Math.Exp(LogDeviations[year] + effect[year])),
            stock.Fit.Vector("recruits").Select(row => row.Estimate),
            1e-5
        );
        Same(parents[1..], stock.Fit.Vector("ssb")[..3].Select(row => row.Estimate));
    }

    [Fact]
    public void Autocorrelated_deviations_follow_equation_9()
    {
        double[] deviations = [0.3, 0.6 * 0.3 - 0.16, 0.6 * 0.02 + 0.08, 0.6 * 0.092 - 0.16];
        LengthCase stock = Checked("parameters: {deviation_autocorrelation: {start: 0.36}}");
        Same(deviations.Select(deviation => Math.Exp(6 + deviation)), stock.Fit.Vector("recruits").Select(row => row.Estimate));
    }

    [Theory]
    [InlineData("standard")]
    [InlineData("nslsap")]
    public void Seasons_share_growth_and_recruits(string conventions)
    {
        LengthCase stock = Checked(
            $"without: data.catch_lengths, conventions: {conventions}, seasons: [3, 9], recruitment: {{season_shares: [3, 1]}}",
            ("catch.csv", Rows("year,season,catch,cv", year => Invariant($"{2001 + year},2,100,0.2")))
        );
        double left = Math.Exp(-0.25 * 0.45);
        double Sd(double length) =>
            Math.Sqrt(
                16 * Math.Pow(1 - left, 2)
                    + Math.Pow(0.25 * (33 - length) * 0.1 * left, 2)
                    + 2 * -0.3 * 0.25 * 4 * 0.1 * (1 - left) * (33 - length) * left
            );
        double Raw(int from, int to)
        {
            var grown = new Normal(
                Lengths[from] + (33 - Lengths[from]) * (1 - left),
                Sd(Lengths[conventions == "nslsap" ? to : from])
            );
            double below = grown.CumulativeDistribution(Lengths[to] - 2.5);
            double above = grown.CumulativeDistribution(Lengths[to] + 2.5);
            return to < from ? 0
                : conventions == "nslsap" ? above - below
                : (to == 4 ? 1 : above) - (to == from ? 0 : below);
        }

        double Arrivals(int to) =>
            ByBin(from => stock.N(0, from) * Math.Exp(-0.4) * Raw(from, to) / ByBin(other => Raw(from, other)).Sum()).Sum();
        double[] expected = ByBin(bin => Arrivals(bin) + 0.25 * Math.Exp(6.3) * new[] { 0.8, 0.2, 0, 0, 0 }[bin]);

        // NSLSAP's normal integral is good to 7.5e-8.
        Same(expected, stock.Population.Numbers[1].Values.ToArray(), conventions == "nslsap" ? 1e-6 : 1e-9);
    }

    [Fact]
    public void Given_growth_matrices_change_with_their_time_block()
    {
        IEnumerable<string> rows = Lengths.SelectMany(length =>
            new[] { Invariant($"still,{length},{length},1"), Invariant($"quick,{length},{Math.Min(32.5, length + 5)},1") }
        );
        LengthCase stock = Checked(
            """
            without: [parameters.linf, parameters.growth_k, parameters.linf_sd, parameters.growth_k_sd, parameters.growth_correlation],
            data: {growth: g.csv}, growth: {blocks: {2001: still, 2002: quick}}
            """,
            ("g.csv", string.Join('\n', rows.Prepend("block,from,to,probability")))
        );
        double Survivors(int year, int bin) => stock.N(year, bin) * Math.Exp(-stock.Z(year, bin));
        Same(
            [Survivors(0, 3), Survivors(1, 2), Survivors(1, 3) + Survivors(1, 4)],
            [stock.N(1, 3), stock.N(2, 3), stock.N(2, 4)]
        );
    }

    [Theory]
    [InlineData("standard", "{start: 24}", true, true)]
    [InlineData("nslsap", "{start: 24}", false, true)]
    [InlineData("nslsap", "24", true, false)]
    public void Spawners_are_mature_females_or_one_of_the_two(string conventions, string l50, bool mature, bool female)
    {
        LengthCase stock = Checked(
            $"conventions: {conventions}, data: {{females: f.csv}}, parameters: {{sex_l50: {l50}, sex_range: 4}}",
            ("f.csv", "year,length,proportion,sample_size\n2002,22,0.4,30\n2002,27,0.9,30")
        );
        double Share(int bin) =>
            (mature ? 1 / (1 + Math.Exp(0.5 * (22 - Lengths[bin]))) : 1)
            * (female ? 1 / (1 + Math.Pow(9, (24 - Lengths[bin]) / 4)) : 1);
        Near.Relative(
            ByBin(bin => stock.N(3, bin) * Math.Exp(-stock.Z(3, bin) / 4) * Weights[bin] * Share(bin)).Sum(),
            stock["ssb[2004]"],
            1e-12
        );
    }

    [Fact]
    public void A_tracked_cohort_is_the_difference_that_its_recruits_make()
    {
        LengthCase Stock(double extra) =>
            new(Invariant($"parameters: {{log_recruit_alpha: {6 + extra / 4}, recruit_deviation: [0, {extra}, 0, 0]}}"));
        LengthCase single = Stock(0);
        LengthCase doubled = Stock(Math.Log(2));
        Same(
            ByBin(bin => doubled.N(3, bin) - single.N(3, bin))[2..],
            new LengthStockSections(single.Population, single.Fit).TrackCohort(1)[2][2..],
            1e-4
        );
    }
}
