using Mse.Assessment;
using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>The production model against published fits and other programs' fits.</summary>
public class ProductionCaseTests(ITestOutputHelper output)
{
    private static readonly Lazy<FitResult> Skagerrak = new(() =>
        ProductionFiles.Fit(ProductionFiles.Load(Repository.Shared("cases/skagerrak.yaml")))
    );

    [SharedFact]
    public void Skagerrak_matches_a_long_Stan_run_with_its_tail()
    {
        Table expected = Table.Read(Repository.Shared("cases/skagerrak.expected.csv"), new InputFiles());
        foreach ((string name, double median) in expected.Texts("name").Zip(expected.Numbers("q50", Interval.Any)))
            Compare(Skagerrak.Value, name, median, name is "r" or "f_fmsy[2011]" ? 0.12 : 0.08);
        double risk = StockStatus.Share(Skagerrak.Value.Draws.Doubles("b_bmsy[2011]"), ratio => ratio < 0.3);
        output.WriteLine(Invariant($"risk {risk}"));
        Assert.InRange(risk, 0.09, 0.17);
    }

    [SharedFact]
    public void Skagerrak_residuals_of_the_first_survey_are_near_the_papers_Table_3()
    {
        // From 1985. The table has expected less observed, and the chance that a replicate is lower.
        SeriesFit survey = Residuals.Compute(Skagerrak.Value).Single(one => one.Data.Name == "survey1_kt");
        double[] residuals =
        [
            -25.39,
            27.60,
            -24.21,
            46.62,
            12.76,
            12.41,
            -6.06,
            -18.04,
            -6.34,
            -4.85,
            7.29,
            -11.66,
            -23.24,
            10.00,
            2.66,
            -2.63,
            -28.03,
            16.28,
        ];
        double[] chances =
        [
            0.82,
            0.15,
            0.84,
            0.03,
            0.31,
            0.31,
            0.60,
            0.77,
            0.60,
            0.58,
            0.39,
            0.69,
            0.83,
            0.34,
            0.46,
            0.55,
            0.88,
            0.25,
        ];
        output.WriteLine(
            Invariant($"{residuals.Select((value, i) => Math.Abs(value + 100 * survey.Residuals[i + 1])).Max()} ")
                + Invariant($"{chances.Select((value, i) => Math.Abs(value - 1 + survey.P[i + 1])).Max()}")
        );
        for (int i = 0; i < residuals.Length; i++)
        {
            Assert.Equal(residuals[i], -100 * survey.Residuals[i + 1], 6.0);
            Assert.Equal(chances[i], 1 - survey.P[i + 1], 0.08);
        }

        // The table's 15.00 and 0.27 for 1984 do not follow from the printed model, even with K under 300.
        // These are JAGS's (skagerrak-1984.R).
        Assert.Equal(9.4, -100 * survey.Residuals[0], 2.0);
        Assert.Equal(0.364, 1 - survey.P[0], 0.03);
    }

    [SharedFact]
    public void Albacore_by_maximum_likelihood() =>
        Compare(ProductionFiles.Fit(ProductionFiles.Load(Repository.Shared("cases/albacore.yaml"))), 251.54, 0.30824, 19.384);

    [SharedTheory]
    [InlineData(2, 5173.36, 0.24241, 313.5)]
    [InlineData(1, 6129.66, 0.13821, 312)]
    public void Pink_ling_by_maximum_likelihood(int shape, double k, double r, double msy) =>
        Compare(
            ProductionFiles.FitShared(
                Invariant($"method: maximum_likelihood\ndata: production/datalowsa_dataspm.csv\nparameters: ")
                    + Invariant($"{{shape: {shape}, initial_b_k: estimate}}\nindices: {{cpue: {{}}}}")
            ),
            k,
            r,
            msy
        );

    [SharedFact]
    public void Draws_stay_on_the_curved_ridge_of_a_one_way_trip()
    {
        FitResult fit = ProductionFiles.FitShared(
            "method: maximum_likelihood\ndata: production/polacheck_lobster.csv\nindices: {index: {}}"
        );
        Assert.InRange(fit["b_bmsy[1988]"].Q975, 0.4, 0.5);
        Assert.InRange(StockStatus.Share(fit.Draws.Doubles("b_bmsy[1988]"), ratio => ratio < 0.5), 0.85, 1);
        Assert.Contains(fit.Warnings, warning => warning.Contains("normal approximation is poor", StringComparison.Ordinal));
    }

    [SharedFact]
    public void Albacore_as_Meyer_and_Millar_fitted_it()
    {
        FitResult fit = ProductionFiles.FitShared(
            """
            method: nuts
            data: production/polacheck_albacore.csv
            parameters:
              k: {dist: lognormal, meanlog: 5.042905, precision: 3.7603664, min: 10, max: 1000}
              r: {dist: lognormal, meanlog: -1.38, precision: 3.845, min: 0.01, max: 1.2}
              process_precision: {dist: gamma, shape: 3.785518, rate: 0.010223}
            indices:
              index:
                q: {dist: inverse_gamma, shape: 0.001, scale: 0.001, min: 0.01, max: 2}
                precision: {dist: gamma, shape: 1.708603, rate: 0.008613854}
            """
        );
        Compare(fit, "k", 266.23, 0.05);
        Compare(fit, "r", 0.2938, 0.05);
    }

    [SharedFact]
    public void Swordfish_from_JABBAs_three_files()
    {
        FitResult fit = ProductionFiles.FitShared(
            """
            method: nuts
            sampler: {thin: 1}
            data: {catch: production/jabba_swo_sa/CatchSWO_SA.csv, indices: production/jabba_swo_sa/cpueSWO_SA.csv, se: production/jabba_swo_sa/seSWO_SA.csv}
            parameters:
              k: {dist: lognormal, median: 200000, cv: 1}
              r: {dist: lognormal, median: 0.42, cv: 0.37}
              b_msy_k: 0.4
              initial_b_k: {dist: lognormal, median: 1, cv: 0.25}
              process_variance: {dist: inverse_gamma, shape: 4, scale: 0.01}
            indices:
              BRA_LL2: &index {q: {dist: uniform, min: 0, max: 1000}, fixed_sd: 0.2, variance: {dist: inverse_gamma, shape: 0.001, scale: 0.001, max: 1}}
              SPA_LL1: *index
              SPA_LL2: *index
              JPN_LL1: *index
              JPN_LL2: *index
              URU_LL: *index
              SA_LL: *index
            """
        );
        Compare(fit, "msy", 13978, 0.1);
        Compare(fit, "b_bmsy[2015]", 0.747, 0.15 / 0.747);
    }

    [SharedFact]
    public void Suriname_seabob_with_estimated_shape_and_uncertain_catch()
    {
        FitResult fit = ProductionFiles.FitShared(
            """
            method: nuts
            sampler: {thin: 1}
            data: seabob/suriname_catch_cpue.csv
            catch: {column: catch_t, cv: 0.2}
            parameters:
              r: {dist: lognormal, median: 0.775, sdlog: 0.128}
              k: {dist: lognormal, median: 40741, sdlog: 0.726}
              initial_b_k: {dist: lognormal, median: 0.8, sdlog: 0.198}
              shape: {dist: lognormal, median: 3.39, sdlog: 0.3}
              process_variance: {dist: inverse_gamma, shape: 4, scale: 0.01}
            indices:
              cpue: {q: {dist: uniform, min: 0, max: 1000}, variance: {dist: inverse_gamma, shape: 0.001, scale: 0.001, max: 1}}
            """
        );
        Compare(fit, "msy", 3986, 0.1);
        Compare(fit, "b_bmsy[2023]", 0.915, 0.15 / 0.915);
    }

    private void Compare(FitResult fit, double k, double r, double msy)
    {
        Compare(fit, "k", k, 0.005);
        Compare(fit, "r", r, 0.005);
        Compare(fit, "msy", msy, 0.005);
    }

    private void Compare(FitResult fit, string name, double expected, double tolerance)
    {
        output.WriteLine(
            Invariant($"{name}: {fit[name].Estimate:G6} against {expected} ({fit[name].Estimate / expected - 1:0.00%})")
        );
        Near.Relative(expected, fit[name].Estimate, tolerance, name);
    }
}
