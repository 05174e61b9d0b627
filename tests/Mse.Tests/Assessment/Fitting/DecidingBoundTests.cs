using Mse.Assessment;

namespace Mse.Tests;

/// <summary>A bound that stops a fit on its way to an endless stock fails it.</summary>
public sealed class DecidingBoundTests
{
    // The index rises a little while the catch doubles.
    private static readonly string Trendless =
        "year,catch,cpue\n"
        + string.Concat(
            Enumerable
                .Range(0, 12)
                .Select(year => Invariant($"{2000 + year},{10 + year},{1 + 0.002 * year + 0.1 * (year % 2)}\n"))
        );

    [Theory]
    [InlineData("{min: 1e-4, max: 1}", true)]
    [InlineData("1e-4", false)]
    public void A_bound_on_q_does_not_pass_for_knowledge_but_a_fixed_q_does(string q, bool fails)
    {
        AssessmentFile file = ProductionFiles.Read($"parameters: {{r: 0.4}}\nindices: {{cpue: {{q: {q}}}}}", Trendless);
        Assert.Equal(fails, IsDecided(Fitter.Fit(file.Model, file.Settings)));
    }

    [Fact]
    public void A_bound_that_F_does_not_follow_stands()
    {
        AssessmentFile file = ProductionFiles.Read(
            "parameters: {r: 0.4}\nindices: {cpue: {q: 1e-4, sd: {min: 0.2, max: 1}}}",
            Trendless
        );
        FitResult fit = Fitter.Fit(file.Model, file.Settings);
        Assert.Equal(["sd[cpue]"], fit.OnBound);
        Assert.Empty(fit.Problems);
    }

    [Theory]
    [InlineData("maximum_likelihood", ", q: {min: 0.0005, max: 1}")]
    [InlineData("nuts", "")]
    public void Too_high_an_M_leaves_no_room_for_fishing_in_catch_survey_analysis(string method, string bound)
    {
        // A stock with an M of 0.4 and an F of 0.2, seen with a q of 0.02 and errors of 10% in turn.
        double postRecruits = 1000;
        List<string> rows = ["year,catch,young,old"];
        for (int year = 0; year < 15; year++)
        {
            double recruits = 800 + 400 * Math.Sin(2 * year);
            double numbers = postRecruits + recruits;
            double error = year % 2 == 0 ? 1.1 : 0.9;
            rows.Add(
                Invariant(
                    $"{2000 + year},{numbers / 3 * (1 - Math.Exp(-0.6))},{0.02 * recruits * error},{0.02 * postRecruits / error}"
                )
            );
            postRecruits = numbers * Math.Exp(-0.6);
        }

        string assessment = $$$"""
            format: 1
            type: catch_survey
            data: data.csv
            catch: {cv: 0.05}
            parameters: {m_per_year: 1.2}
            surveys: {spring: {recruits: young, post_recruits: old, recruit_catchability: 1, cv: 0.15{{{bound}}} }}
            """;
        Assert.True(
            IsDecided(CoverageStudy.Fit(new CoverageData(assessment, [("data.csv", string.Join('\n', rows))], []), method))
        );
    }

    private static bool IsDecided(FitResult fit) =>
        fit.Problems.Any(problem => problem.Contains("that bound decides the size", StringComparison.Ordinal));
}
