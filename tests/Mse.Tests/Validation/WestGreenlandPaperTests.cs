using Mse.Assessment;
using Xunit.Abstractions;

namespace Mse.Tests;

/// <summary>
/// What Riget, Burmeister and Hvingel (2018) state in other terms than ours: total mortality, and a catchability of B/Bmsy.
/// </summary>
public sealed class WestGreenlandPaperTests(ITestOutputHelper output)
{
    private const double MeanLogK = 8.5;
    private const double SdLogK = 0.5;
    private const double GrowthRate = 0.4;
    private const double SurveySd = 0.5;

    [Fact]
    public void Catch_options_give_the_risk_of_Z_above_Zmsy()
    {
        const double Cod = 40;
        Node root = YamlFile.Load(Repository.PathTo("scenarios/west-greenland-assessment.yaml"), new InputFiles());
        Node changes = YamlFile.Parse(
            "{method: posterior_mode, projection: {catches: [150, 170, 190], years: 1}}",
            "changes.yaml",
            root.Context
        );
        FitResult fit = ProductionFiles.Fit(AssessmentFile.Read(root.Merge(changes)));
        Frame options = fit.Model.Tables(fit).Single(table => table.Name == "catch-options").Table;
        bool IsAbove(double landed, int draw)
        {
            double Drawn(string name) => fit.Draws.Doubles(name)[draw];
            double status = Drawn("start_b_bmsy");
            double eaten = Cod * Drawn("max_consumption") / (1 + Math.Pow(Drawn("half_saturation") / status, 2));
            return (landed + eaten) / (status * Drawn("b_msy")) > Drawn("f_msy");
        }

        // An earlier run's risks, from 1000 draws with a standard error of up to 0.016.
        double[] earlier = [0.137, 0.299, 0.511];
        foreach ((int row, double landed) in options.Doubles("catch").Index())
        {
            double risk = options.Doubles("risk_z_above_1")[row];
            output.WriteLine(Invariant($"{landed}: Z {risk:P1}, F {options.Doubles("risk_f_above_1")[row]:P1}"));
            Assert.Equal(Enumerable.Range(0, fit.Draws.RowCount).Average(draw => IsAbove(landed, draw) ? 1.0 : 0), risk, 1e-12);
            Assert.Equal(earlier[row], risk, 0.04);
            Assert.True(risk > options.Doubles("risk_f_above_1")[row] + 0.05);
        }
    }

    // The paper's q is ours x Bmsy.
    // Each case states the paper's prior as a power of its q, then ours, with any shift in the mean of log K.
    [Theory]
    [InlineData(-1, "log_uniform", 0, 0)]
    [InlineData(0, "uniform", SdLogK * SdLogK, 0)]
    [InlineData(0, "uniform", 0, -SdLogK * SdLogK)]
    public void A_prior_on_the_papers_catchability_carries_over(int power, string family, double shift, double error)
    {
        string keys = Invariant(
            $$"""
            sampler: {thin: 1}
            parameters:
              r: {{GrowthRate}}
              k: {dist: lognormal, meanlog: {{MeanLogK + shift}}, sdlog: {{SdLogK}} }
            indices:
              survey:
                sd: {{SurveySd}}
                q: {dist: {{family}}, min: 1.0e-4, max: 10}
            """
        );
        FitResult fit = ProductionFiles.Fit(ProductionFiles.Read(keys, method: "nuts"));
        double found = fit.Draws.Doubles("k").Average(k => Math.Log(k));
        double expected = MeanLogKInThePapersTerms(power);
        output.WriteLine(Invariant($"mean log K {found:F3} against {expected:F3}"));
        Assert.Equal(error, found - expected, 0.06);
    }

    // The posterior by quadrature over log K and log q, for survey = q x B/Bmsy and a prior density of q^power.
    private static double MeanLogKInThePapersTerms(int power)
    {
        string[][] rows = [.. ProductionFiles.Data.Split('\n').Skip(1).Select(line => line.Split(','))];
        static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
        double Density(double logK, double logQ)
        {
            double logDensity = (power + 1) * logQ - 0.5 * Math.Pow((logK - MeanLogK) / SdLogK, 2);
            double status = 2;
            foreach (string[] row in rows)
            {
                if (row[2].Length > 0)
                    logDensity -= 0.5 * Math.Pow((Math.Log(Number(row[2]) / status) - logQ) / SurveySd, 2);
                status = Math.Max(0.001, status + GrowthRate * status * (1 - status / 2) - 2 * Number(row[1]) / Math.Exp(logK));
            }

            return Math.Exp(logDensity);
        }

        double[] logKs = [.. Enumerable.Range(-50, 101).Select(step => MeanLogK + 0.05 * step)];
        double[] weights = Array.ConvertAll(logKs, logK => Enumerable.Range(0, 100).Sum(step => Density(logK, 3 + 0.05 * step)));
        return logKs.Zip(weights, (logK, weight) => logK * weight).Sum() / weights.Sum();
    }
}
