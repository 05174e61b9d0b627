using Mse.Assessment;
using Mse.Population;

namespace Mse.Tests;

/// <summary>Reference points and projections.</summary>
public sealed class LengthOutlookTests
{
    // Animals that neither grow nor differ: yield per recruit is F / Z, and SSB per recruit 1 / (1 - exp(-Z)).
    [Theory]
    [InlineData(12)]
    [InlineData(6, 6)]
    [InlineData(2, 5, 5)]
    [InlineData(3, 3, 3, 3)]
    public void Reference_points_have_their_closed_forms_in_any_number_of_seasons(params int[] months)
    {
        const double M = 0.4;
        LengthSeason[] seasons =
        [
            .. months.Select(
                (length, place) => new LengthSeason([M * length / 12, M], [1, 0, 0, 1], [1, 1], length / 12.0, place == 0 ? 1 : 0)
            ),
        ];
        var points = new LengthReferencePoints(
            new LengthBiology(new LengthGrid([0, 1, 2], months), seasons, [1, 1], [1, 1], [1, 0], 1),
            5
        );
        Near.Relative(M * (Math.Sqrt(10) - 1), points.FTenth(), 1e-6);
        Near.Relative(-Math.Log(1 - (1 - Math.Exp(-M)) / 0.4) - M, points.FAtSpawningRatio(0.4), 1e-8);
        Assert.True(
            double.IsNaN(points.FAtSpawningRatio(0.3)),
            "Recruits spawn before they are fished, and alone make 33% of the unfished SSB."
        );
        Assert.True(double.IsNaN(points.FMax()));
        double best = Enumerable
            .Range(1, 50_000)
            .Select(step => step * 1e-4)
            .MaxBy(f => f / (f + M) * (100 - 100 * (1 - Math.Exp(-f - M))));
        Assert.Equal(best, points.FMsy(new BevertonHolt(100, 100).EquilibriumRecruits), 1e-4);
    }

    [Theory]
    [InlineData(1, 0, 2)]
    [InlineData(4, 0, 3)]
    [InlineData(4, 2, 2)]
    [InlineData(4, 2, 4)]
    public void A_long_projection_at_Fmsy_settles_at_MSY_and_no_neighbour_does_better(int steps, int growth, int recruitment)
    {
        const string Keys = "reference: {}\nparameters: {m_exponent: 0, m_per_season: 0.1}";
        LengthAssessment model = NslsapSample.Read(new NslsapSample(steps, recruitment, Growth: growth).Files(), Keys);
        FitResult fit = Fitter.Fit(model, new FitSettings { Method = FitMethod.Evaluate });
        var outlook = new LengthOutlook(LengthDynamics.At(model.Layout, fit.Values));
        ProjectedYear Settled(double f) =>
            LengthProjector.Run(
                new LengthProjection("", [.. Enumerable.Repeat<double[]>([f], 2000)], new()) { Deviations = new double[2000] },
                outlook,
                model.Spec,
                default
            )[^1];
        double fMsy = fit["f_msy"].Estimate;
        LengthCase.Same([fit["msy"].Estimate, fit["ssb_msy"].Estimate], [Settled(fMsy).Catch, Settled(fMsy).Ssb], 1e-6);
        Assert.All([0.98, 1.02], factor => Assert.True(Settled(factor * fMsy).Catch < fit["msy"].Estimate));
    }

    [Fact]
    public void A_point_that_does_not_exist_is_reported_as_such()
    {
        var stock = new LengthCase("max_f: 0.01");
        TextTable table = stock.Model.Sections(stock.Fit).Single(section => section.Title == "Reference points").Tables[0];
        Assert.All(table.Rows.Take(7), row => Assert.Equal("does not exist", row[1]));
    }

    [Fact]
    public void A_projection_takes_its_F_or_its_catch_and_shows_a_catch_out_of_reach()
    {
        var stock = new LengthCase(
            "projections: {by_f: {years: 1, f: 0.3, recruits: 500}, by_catch: "
                + "{years: 2, catch: [80, 1e6], unit: numbers, recruits: 500}}"
        );
        Frame table = new LengthProjections(stock.Model.Layout, stock.Fit).Table;
        double[] median = table.Doubles("median");
        double[] numbers = LengthCase.ByBin(bin => stock.N(4, bin) + new[] { 400, 100, 0, 0, 0 }[bin]);
        double Caught(int bin, double f) =>
            numbers[bin]
            * f
            * LengthCase.Selected(bin)
            / (0.4 + f * LengthCase.Selected(bin))
            * (1 - Math.Exp(-0.4 - f * LengthCase.Selected(bin)));
        Assert.Equal(["ssb", "recruits", "f", "catch"], table.Texts("quantity").Take(4));
        LengthCase.Same(
            [LengthCase.ByBin(bin => Caught(bin, 0.3) * LengthCase.Weights[bin]).Sum(), 80, 3],
            [median[3], LengthCase.ByBin(bin => Caught(bin, median[6])).Sum(), median[10]],
            1e-8
        );
        Assert.Equal([0.0, 1], [table.Doubles("capped")[7], table.Doubles("capped")[11]]);
    }

    [Theory]
    [InlineData("{catch: {2005: 400, 2006: 300}}", "catch: [400, 300, 200], unit: weight", "catch: 200, unit: weight")]
    [InlineData("{f: status_quo, years: 2}", "f: [0.3, 0.3, 0.1]", "f: 0.1")]
    public void An_interim_is_the_first_years_of_a_longer_projection(string interim, string whole, string last)
    {
        static Frame Table(string keys)
        {
            var stock = new LengthCase(keys);
            return new LengthProjections(stock.Model.Layout, stock.Fit).Table;
        }

        Frame bridged = Table($"interim: {interim}, projections: {{only: {{years: 1, {last}}}}}");
        Frame longer = Table($"projections: {{only: {{years: 3, {whole}}}}}");
        Assert.Equal(2007, bridged.Integers("year")[^1]);
        LengthCase.Same(longer.Doubles("median")[^4..], bridged.Doubles("median")[^4..], 1e-9);
    }
}
