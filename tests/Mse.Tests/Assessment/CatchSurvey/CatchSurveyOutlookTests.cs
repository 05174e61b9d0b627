using Mse.Assessment;

namespace Mse.Tests;

public class CatchSurveyOutlookTests
{
    [Theory]
    [InlineData("from: 2001, to: 2004", 1)]
    [InlineData("basis: spr, ratio: 0.6", 0.5)]
    public void Errors_through_the_summaries_are_those_of_a_difference_along_each_direction(string basis, double lastDuration)
    {
        string text = CatchSurveyAssessmentTests
            .Everything.Replace("from: 2001, to: 2004", basis, StringComparison.Ordinal)
            .Replace("m_per_year: 0.4", "m_per_year: {dist: lognormal, median: 0.4, cv: 0.2}", StringComparison.Ordinal);
        CatchSurveyReader input = ((CatchSurveyAssessment)CatchSurveyAssessmentTests.Load(text).Model).Input;

        // Inside the loop the last year has a catch.
        CatchSurveyData data = input.Data with
        {
            Catch = [.. input.Data.Catch, 200],
            CatchSd = [.. input.Data.CatchSd.Take(input.Data.Catch.Length), 0.05],
            LastDuration = lastDuration,
        };
        var parameters = new ParameterSet();
        var slots = new CatchSurveyParameters(parameters, input.Settings, data, sampled: false);
        var likelihood = new CatchSurveyLikelihood(data, slots, 1);
        Optimum optimum = Optimiser.Fit(parameters, likelihood, 1 + data.Indices.Length, FitMethod.PosteriorMode, new());
        Assert.True(optimum.Converged);

        var released = new ReleasedYears(data, [8, 7, 9, 8.5, 6, 8, 7.5, 9], 1.2, 11);
        var outlook = new CatchSurveyOutlook(released, slots, input.Settings.Reference, FishingSeason.Even.Pattern, optimum);
        static double[] Results(AssessedStock assessed)
        {
            double landed = Enumerable.Range(0, 18).Sum(_ => assessed.Stock.Step(assessed.Reference.F));
            return [assessed.Status.SsbRatio, assessed.Reference.Ssb, assessed.Reference.F, assessed.RecentF, landed];
        }

        double[] expected = optimum.StandardErrors(5, (values, results) => Results(outlook.At(values)).CopyTo(results));
        foreach ((double wanted, double found) in expected.Zip(outlook.StandardErrors(Results)))
        {
            Assert.True(wanted > 0);
            Near.Relative(wanted, found, 1e-4);
        }
    }
}
