using Mse.Assessment;
using Mse.Population;
using static Mse.Tests.TableSamples;

namespace Mse.Tests;

public sealed class CatchSurveyAssessmentTests
{
    /// <summary>Every kind of input at once, on <see cref="ExactTable"/>.</summary>
    public const string Everything = """
        format: 1
        type: catch_survey
        method: maximum_likelihood
        data: stock.csv
        catch: {cv: 0.01, weight: 2}
        mean_weight: {stock: 8, catch: w}
        parameters: {m_per_year: 0.4}
        predation: {index: {file: stock.csv, column: predators}}
        surveys:
          summer: {recruits: r, post_recruits: p, recruit_catchability: 0.8, cv: 0.02, recruits_cv: cv}
          autumn: {total: all, recruit_selectivity: estimate, cv: 0.03, weight: 0.5, month: 4}
        reference: {from: 2001, to: 2004}
        """;

    private static readonly double[] Recruits = [900, 1500, 400, 700, 1200, 300, 800, 1000];
    private static readonly double[] F = [0.2, 0.5, 0.9, 0, 0.1, 0.6, 0.3];
    private static readonly double[] Predators = [1, 0.5, 1.5, 1, 1.2, 0.8, 1, 1];

    /// <summary>
    /// Data without error from 2001 on, with a closed year, a missed survey, and a last year that has only its survey.
    /// </summary>
    public static string ExactTable()
    {
        string table = "year,catch,r,p,all,cv,w,predators\n";
        double postRecruits = 1100;
        for (int year = 0; year < Recruits.Length; year++)
        {
            double f = year < F.Length ? F[year] : double.NaN;
            double z = f + 0.4 * Predators[year];
            double numbers = postRecruits + Recruits[year];
            double recruitIndex = year == 4 ? double.NaN : 0.5 * 0.8 * Recruits[year];
            double total = 0.2 * (0.6 * Recruits[year] + postRecruits) * Math.Exp(-z / 4);
            table += Invariant(
                $"{2001 + year},{f / z * numbers * (1 - Math.Exp(-z))},{recruitIndex},{0.5 * postRecruits},{total},{0.02 + 0.002 * year},11,{Predators[year]}\n"
            );
            postRecruits = numbers * Math.Exp(-z);
        }

        return table;
    }

    [SharedFact]
    public void The_Gulf_of_Maine_case_is_within_a_thousandth_of_the_independent_fit()
    {
        FitResult fit = Fit(AssessmentFile.Load(Repository.Shared("cases/gulf-of-maine-csa.yaml"), new InputFiles()));
        Table expected = Table.Read(Repository.Shared("cases/gulf-of-maine-csa.expected.csv"), new InputFiles());
        Assert.Equal(70, expected.RowCount);
        foreach ((string name, double value) in expected.Texts("name").Zip(expected.Numbers("value", Interval.Positive)))
            Near.Relative(value, fit[name].Estimate, 1e-3, name);
    }

    [Fact]
    public void The_published_estimates_give_the_published_catches()
    {
        Table published = Table.Read(Repository.PathTo("scenarios/data/gulf-of-maine-estimates.csv"), new InputFiles());
        double[] Column(string name) => published.NumbersWithGaps(name, Interval.Any);
        string table = "year,catch,r,m\n" + string.Concat(Column("m").Select((m, year) => Invariant($"{1984 + year},1,1,{m}\n")));
        var model = (CatchSurveyAssessment)
            Load(
                "type: catch_survey\nmethod: evaluate\ndata: stock.csv\ncatch: {cv: 1}\nparameters: {m_per_year: "
                    + "m}\nsurveys: {s: {recruits: r, cv: 1}}",
                table
            ).Model;
        double[] values = model.Parameters.StartValues();
        values[model.Slots.InitialPostRecruits] = Column("post_recruits")[0];
        Column("recruits").CopyTo(values, model.Slots.Recruits.Offset);
        Array.ConvertAll(Column("log_f"), Math.Exp).CopyTo(values, model.Slots.F.Offset);
        CatchSurveyDynamics stock = model.StockAt(values);
        for (int year = 0; year < 22; year++)
            Near.Relative(Column("catch_numbers")[year], stock.Catch(year), 0.02, Invariant($"season {1985 + year}"));
        Near.Relative(76.89, stock.PostRecruits[^1], 0.002);
    }

    [Fact]
    public void Exact_data_give_back_the_stock()
    {
        FitResult fit = Fit(Load(Everything));
        foreach ((int year, double recruits) in Recruits.Index())
            Near.Relative(recruits, fit[Invariant($"recruits[{2001 + year}]")].Estimate, 1e-4);
        foreach ((int year, double f) in F.Index())
            Near.Relative(f, fit[Invariant($"f[{2001 + year}]")].Estimate, 1e-4);
        Near.Relative(0.6, fit["recruit_selectivity[autumn]"].Estimate, 1e-4);
        Near.Relative(8 * 2000, fit["ssb[2001]"].Estimate, 1e-4);
        Near.Relative(11 * 2000 * Baranov.CaughtShare(0.2, 0.4), fit["catch[2001]"].Estimate, 1e-4);
        Near.Relative(0.4, fit["reference_f"].Estimate, 1e-4);

        // With no residuals, only the weighted sum of ln s is left.
        static double LnS(double cv) => Math.Log(Math.Sqrt(Math.Log(1 + cv * cv)));
        double recruitPart = Enumerable.Range(0, 8).Where(year => year != 4).Sum(year => LnS(0.02 + 0.002 * year));
        Assert.Equal(2 * 6 * LnS(0.01) + recruitPart + 8 * LnS(0.02) + 0.5 * 7 * LnS(0.03), fit["objective"].Estimate, 1e-5);
    }

    [Fact]
    public void The_gradient_agrees_with_differences() =>
        GradientCheck.Agrees(
            Load(
                Everything
                    .Replace("m_per_year: 0.4", "m_per_year: {dist: lognormal, median: 0.4, cv: 0.2}", StringComparison.Ordinal)
                    .Replace("catchability: 0.8", "catchability: estimate", StringComparison.Ordinal)
            ).Model
        );

    [Fact]
    public void The_Hessian_agrees_with_differences_of_the_gradient()
    {
        AssessmentModel model = Load(Everything).Model;
        var likelihood = (CatchSurveyLikelihood)model.NewLikelihood();
        double[] values =
        [
            .. model.Parameters.StartValues().Select((value, place) => Math.Max(0.1, value) * (1 + 0.1 * Math.Sin(place))),
        ];
        double[] Gradient(int place, double factor)
        {
            double[] moved = [.. values];
            double[] gradient = new double[values.Length];
            moved[place] *= factor;
            likelihood.Evaluate(moved, gradient, new double[model.Components.Count]);
            return gradient;
        }

        double[][] hessian = Dense.Square(values.Length);
        Gradient(0, 1);
        likelihood.Hessian(values, hessian);
        for (int row = 0; row < values.Length; row++)
        {
            foreach ((int column, (double above, double below)) in Gradient(row, 1 + 1e-5).Zip(Gradient(row, 1 - 1e-5)).Index())
                Assert.Equal((above - below) / 2e-5 * values[column], hessian[row][column] * values[row] * values[column], 1e-3);
        }
    }

    [Fact]
    public void A_spawning_potential_ratio_gives_its_share_of_the_unfished_stock()
    {
        FitResult fit = Fit(Load(Everything.Replace("from: 2001, to: 2004", "basis: spr, ratio: 0.6", StringComparison.Ordinal)));
        var biology = new CatchSurveyBiology(0.4, 8, 11);
        Near.Relative(0.6 * biology.SsbPerRecruit(0), biology.SsbPerRecruit(fit["reference_f"].Estimate), 1e-10);
        Near.Relative(0.6 * biology.SsbPerRecruit(0) * Recruits[..7].Average(), fit["reference_ssb"].Estimate, 1e-4);
    }

    [Fact]
    public void A_ratio_is_judged_at_the_weight_that_the_operating_model_gets()
    {
        AssessmentFile file = Load(
            Everything
                .Replace("from: 2001, to: 2004", "basis: spr, ratio: 0.6", StringComparison.Ordinal)
                .Replace("stock: 8", "stock: cv", StringComparison.Ordinal)
        );
        FitResult fit = Fit(file);
        double weight = Yaml.Parse(file.Model.Export(fit).Yaml)["parameters"]["weight"].Number(Interval.Positive);
        Near.Relative(0.03, weight, 1e-12);
        Near.Relative(
            0.6 * new CatchSurveyBiology(0.4, weight, 11).SsbPerRecruit(0) * Recruits[..7].Average(),
            fit["reference_ssb"].Estimate,
            1e-4
        );
    }

    [Fact]
    public void Catch_in_numbers_bridges_a_missing_month_by_its_effort()
    {
        var data = new Observations(new Month(2000, 1), []);
        for (int month = 0; month < 24; month++)
            data.AddMonth(
                month == 15 ? double.NaN
                    : month < 12 ? 10
                    : 2,
                month == 15 ? 3 : 1
            );
        Assert.Equal(14, new CatchInNumbers(data, _ => double.NaN, [], 2, data.First, data.First + 24).Year(1), 1e-12);
    }

    [Fact]
    public void With_precise_data_the_posterior_agrees_with_the_asymptotic_errors()
    {
        FitResult optimum = Fit(Load(Everything));
        FitResult posterior = Fit(
            Load(
                Everything.Replace(
                    "maximum_likelihood",
                    "nuts\nsampler: {chains: 2, warmup: 300, draws: 600}",
                    StringComparison.Ordinal
                )
            )
        );
        foreach (string name in (string[])["q[summer]", "recruits[2005]", "f[2003]", "ssb_ratio[2008]"])
        {
            Assert.Equal(optimum[name].Estimate, posterior[name].Estimate, 0.2 * optimum[name].Sd);
            Near.Relative(optimum[name].Sd, posterior[name].Sd, 0.15, name);
        }
    }

    [Fact]
    public void Simulated_data_give_intervals_that_cover_the_truth_and_the_assumed_cv()
    {
        AssessmentFile example = AssessmentFile.Load(
            Repository.PathTo("scenarios/gulf-of-maine-assessment.yaml"),
            new InputFiles()
        );
        FitResult truth = Fit(example);
        int covered = 0;
        double cv = 0;
        for (int round = 0; round < 40; round++)
        {
            Frame table = example.Model.Simulate(truth.Values, new RandomStream(1, "coverage", round).Sequence()).Single().Table;
            var files = new InputFiles();
            files.Add(example.Root["data"].FilePath(), Bytes(CsvFile.Write(table)));
            AssessmentFile simulated = AssessmentFile.Read(
                YamlFile.Load(example.Root.Location.File, files).Without("sensitivities")
            );
            FitResult fit = Fitter.Fit(simulated.Model, simulated.Settings with { AsymptoticDraws = 10 }, 1);
            if (truth["ssb[2012]"].Estimate >= fit["ssb[2012]"].Q025 && truth["ssb[2012]"].Estimate <= fit["ssb[2012]"].Q975)
                covered++;
            cv +=
                CatchSurveySections.ImpliedCvs((CatchSurveyAssessment)simulated.Model, fit.Values).Doubles("implied_cv")[^1] / 40;
        }

        Assert.InRange(covered, 35, 40);
        Assert.InRange(cv, 0.3, 0.36);
    }

    [Fact]
    public void A_stock_that_catches_do_not_dent_is_not_called_converged()
    {
        // Post-recruits are more than last year's survivors even with no fishing.
        string table =
            "year,catch,r,p\n"
            + string.Concat(Enumerable.Range(2001, 12).Select(year => Invariant($"{year},100,100,{250 + year % 3}\n")));
        AssessmentFile file = Load(
            "type: catch_survey\nmethod: maximum_likelihood\ndata: stock.csv\ncatch: {cv: 0.05}\nparameters: {m_per_year: 0.5}\n"
                + "surveys: {s: {recruits: r, post_recruits: p, recruit_catchability: 1, cv: 0.2}}",
            table
        );
        Assert.Contains(Fitter.Fit(file.Model, file.Settings, 1).Problems, problem =>
            problem.Contains("size of the stock", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("m_per_year: 0.4", "m_per_year: estimate", "cannot estimate M")]
    [InlineData("m_per_year: 0.4", "m_per_year: predators", "both set each year's M")]
    [InlineData("m_per_year: 0.4", "m_per_year: 0.4x", "expected a number above 0")]
    [InlineData(" recruit_catchability: 0.8,", "", "'recruit_catchability' is missing")]
    [InlineData("total: all,", "total: all, recruits: r,", "'total' for an aggregate survey")]
    [InlineData("recruits_cv: cv", "recruits_cv: cv, month: 2", "needs its year's catch")]
    [InlineData("cv: 0.03", "cv: r", "this year needs it")]
    [InlineData("to: 2004", "to: 2008", "reference years must lie within")]
    [InlineData("from: 2001, to: 2004", "basis: spr, ratio: 0.3", "Raise 'ratio'")]
    [InlineData("catch: {cv", "catch: {column: r, cv", "the catch is missing")]
    public void Bad_input_is_named(string good, string bad, string message) =>
        Refused(message, () => Load(Everything.Replace(good, bad, StringComparison.Ordinal)));

    internal static AssessmentFile Load(string yaml, string? table = null) =>
        AssessmentFile.Read(Source(yaml, ("stock.csv", Bytes(table ?? ExactTable()))));

    private static FitResult Fit(AssessmentFile file)
    {
        FitResult fit = Fitter.Fit(file.Model, file.Settings, 1);
        Assert.Empty(fit.Problems);
        return fit;
    }
}
