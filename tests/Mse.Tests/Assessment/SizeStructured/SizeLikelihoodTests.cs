using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Mse.Assessment;

namespace Mse.Tests;

public sealed class SizeLikelihoodTests
{
    private const string AllFree = """
        method: evaluate, parameters: {m_per_month: estimate, growth_k_per_month: estimate, steepness: estimate, f_change_sd: estimate, count_scale: estimate,
          mature_female_share: {min: 0.5, start: 0.9}}, weights: {catch_effort: 2, graded_catch: 0.5, average_counts: 3, samples: 0.7}
        """;

    [Theory]
    [InlineData("method: posterior_mode")]
    [InlineData(AllFree + ", recruitment: {delay: 2}, catchability: {breaks: 2004-01}, data: {graded_catch: {leave_out: tiny}}")]
    [InlineData(AllFree + ", selectivity: {type: logistic}, bins: {count: 37, width: 0.16}, recruitment: {from: 2000-12}")]
    [InlineData(AllFree + ", selectivity: {type: exponential_logistic}")]
    public void The_gradient_agrees_with_finite_differences_when_every_source_has_gaps(string changes)
    {
        Dictionary<string, byte[]> files = SeabobCase.Simulate(1);
        SeabobCase.Edit(files, "total_catch.csv", line => line.StartsWith("2000,", StringComparison.Ordinal) ? "2000,12,"
            : line.StartsWith("2004,5,", StringComparison.Ordinal) ? null
            : line);
        foreach (
            (int gap, string table) in (
                (string[])["catch_effort.csv", "graded_catch.csv", "average_counts.csv", "samples.csv"]
            ).Index()
        )
            SeabobCase.Edit(files, table, line =>
                line.StartsWith(Invariant($"2005,{gap + 1},"), StringComparison.Ordinal) ? null : line
            );
        SeabobCase.Edit(files, "average_counts.csv", line =>
            line.Contains("tiny", StringComparison.Ordinal) ? line[..(line.LastIndexOf(',') + 1)] : line
        );
        AssessmentModel model = SeabobCase.Load(files, changes).Model;
        Assert.Contains(model.Parameters.Specs, spec => spec.Name == "f_without_catch[2004-05]");
        GradientCheck.Agrees(model, points: 2);
        GradientCheck.Agrees(new AsSampled(model), points: 1, jitter: 0.9);
    }

    [Fact]
    public void A_catch_that_the_stock_cannot_yield_is_penalised_and_fails_the_fit()
    {
        AssessmentModel model = SeabobCase.Load(SeabobCase.Simulate(1), "method: evaluate, parameters: {r0: {start: 4e8}}").Model;
        GradientCheck.Agrees(model, points: 1, tolerance: 1e-4);
        FitResult fit = Fitter.Fit(model, new FitSettings { Method = FitMethod.Evaluate });
        Assert.Contains("cannot yield the catch", fit.Problems[0], StringComparison.Ordinal);
        Assert.True(fit["objective[total_catch]"].Estimate > 100);
    }

    [Fact]
    public void The_sampled_density_is_the_deviations_density_times_the_Jacobian()
    {
        var model = (SizeAssessment)SeabobCase.Load(SeabobCase.Simulate(1), "method: evaluate").Model;
        double[] at = model.Parameters.StartValues();
        int first = model.Parameters.IndexOf("recruitment_effect[2000-01]");
        for (int month = 0; month < 72; month++)
            at[first + month] = 1.3 * Math.Sin(month);
        double Deviation(int month, double step) =>
            model.InDeviations([.. at.Select((value, place) => place == first + month ? value + step : value)]).Deviations[month];
        double logJacobian = Enumerable
            .Range(0, 72)
            .Sum(month => Math.Log((Deviation(month, 1e-6) - Deviation(month, -1e-6)) / 2e-6));
        double inDeviations = new SizeLikelihood(model.Structure, model.Data).Evaluate(model.InDeviations(at), model.Unpack(at));
        Assert.Equal(
            inDeviations + logJacobian,
            -model.NewSamplingLikelihood().Evaluate(at, new double[at.Length], new double[model.Components.Count]),
            1e-6
        );
    }

    [Fact]
    public void The_mode_is_that_of_the_Laplace_marginal()
    {
        // The marginal is worked out here in full: the deviations' own mode and Hessian at each of three values of Linf, with all
        // else held.
        // Ours is of first order in the part of the Hessian that the prior's pull on each deviation makes.
        var model = (SizeAssessment)SeabobCase.Load(SeabobCase.Simulate(3)).Model;
        Optimum mode = model.FindOptimum(FitMethod.PosteriorMode, new OptimiserSettings());
        var likelihood = new SizeLikelihood(model.Structure, model.Data);
        int linf = model.Parameters.IndexOf("linf_female");
        double Marginal(double change)
        {
            SizeValues values = model.InDeviations(mode.Values);
            SizeValues slopes = model.Unpack(mode.Values);
            values[SizeParameter.LinfFemale] += change;
            Vector<double> deviations = CreateVector.Dense(values.Deviations);
            Vector<double> Gradient(int month, double step)
            {
                deviations[month] += step;
                likelihood.Evaluate(values, slopes);
                deviations[month] -= step;
                return -CreateVector.DenseOfArray(slopes.Deviations);
            }

            Matrix<double> Hessian() =>
                CreateMatrix.DenseOfRowVectors(
                    Enumerable.Range(0, 72).Select(month => (Gradient(month, 1e-5) - Gradient(month, -1e-5)) / 2e-5)
                );
            for (int step = 0; step < 3; step++)
                deviations.Subtract(Hessian().Solve(Gradient(0, 0)), deviations);
            double sd = values[SizeParameter.RecruitmentSd];
            double rho = values[SizeParameter.RecruitmentAutocorrelation];
            Matrix<double> covariance = CreateMatrix.Dense(72, 72, (i, j) => sd * sd * Math.Pow(rho, Math.Abs(i - j)));
            Matrix<double> pulls = CreateMatrix.DenseOfDiagonalVector(covariance.Solve(deviations));
            Matrix<double> gaussNewton = Hessian() + pulls;
            double logDeterminant = Math.Log(gaussNewton.Determinant()) - gaussNewton.Solve(pulls).Trace();
            double priorJacobian = Math.Log(1 - values[SizeParameter.MaleIdentification]);
            return logDeterminant / 2 - 72 * Constants.LogSqrt2Pi - likelihood.Evaluate(values, slopes) - priorJacobian;
        }

        double[] gradient = new double[mode.Values.Length];
        Assert.Equal(Marginal(0), model.NewLikelihood().Evaluate(mode.Values, gradient, new double[model.Components.Count]), 0.3);

        // The joint density's slope is far from the marginal's, and ours is near it.
        SizeValues joint = model.Unpack(mode.Values);
        likelihood.Evaluate(model.InDeviations(mode.Values), joint);
        double slope = (Marginal(0.001) - Marginal(-0.001)) / 0.002;
        Assert.Equal(slope, gradient[linf], 0.25 * Math.Abs(slope + joint[SizeParameter.LinfFemale]));
    }

    [Theory]
    [InlineData("linf_female")]
    [InlineData("r0")]
    [InlineData("recruitment_sd")]
    [InlineData("recruitment_autocorrelation")]
    public void The_Laplace_terms_slope_is_that_of_its_level(string name)
    {
        var model = (SizeAssessment)SeabobCase.Load(SeabobCase.Simulate(3)).Model;
        var objective = new SizeObjective(model.Structure, model.Data, model.Layout);
        var axes = new LaplaceAxes(model.Parameters, FitMethod.MaximumLikelihood);
        Dictionary<string, double> truth = SeabobCase.Truth(SeabobCase.Simulate(3));
        LaplacePoint At(double factor)
        {
            var held = new ParameterSet();
            held.Add(
                model.Parameters.Specs.Select(spec =>
                    spec.Role == ParameterRole.Deviation
                        ? spec
                        : ParameterSpec.Fixed(spec.Name, truth[spec.Name] * (spec.Name == name ? factor : 1))
                )
            );
            Optimum effects = Optimiser.Fit(
                held,
                objective,
                model.Components.Count,
                FitMethod.MaximumLikelihood,
                new OptimiserSettings()
            );
            return LaplaceMeasurement.At(model.Parameters, axes, objective, effects.Values)!;
        }

        int axis = Array.IndexOf(axes.Places, model.Parameters.IndexOf(name));
        LaplacePoint below = At(0.995);
        LaplacePoint above = At(1.005);
        double difference = (above.Level - below.Level) / (above.Coordinates[axis] - below.Coordinates[axis]);
        Assert.Equal(difference, (above.Slopes[axis] + below.Slopes[axis]) / 2, 0.01 * (1 + Math.Abs(difference)));
    }

    [Fact]
    public void Each_source_has_the_density_that_its_residuals_imply()
    {
        var model = (SizeAssessment)SeabobCase.Load(SeabobCase.Simulate(2, "simulate: {design: {mixed: []}}")).Model;
        SizeValues values = model.Unpack(model.Parameters.StartValues());
        var likelihood = new SizeLikelihood(model.Structure, model.Data);
        List<SizeResidual> residuals = [];
        likelihood.Evaluate(values, SizeValues.For(model.Structure, model.Data), residuals);
        void Check(SizeSource source, Func<SizeResidual[], double> ofMonth) =>
            Near.Relative(
                residuals.Where(row => row.Source == source).GroupBy(row => row.Month).Sum(month => ofMonth([.. month])),
                likelihood.Terms[(int)source],
                1e-10,
                source.ToString()
            );

        double concentration = values[SizeParameter.SampleConcentration];
        double scale = values[SizeParameter.GradeScale];
        Check(SizeSource.CatchEffort, rows =>
            Normal.PDFLn(rows[0].Expected, Math.Sqrt(values[SizeParameter.EffortScale] * rows[0].Expected), rows[0].Observed)
        );
        Check(SizeSource.AverageCounts, rows => rows.Sum(row => Normal.PDFLn(row.Expected, row.Sd, row.Observed)));
        Check(SizeSource.GradedCatch, rows =>
            rows.Sum(row => Normal.PDFLn(row.Expected, Math.Sqrt(scale * row.Expected), row.Observed))
            - Normal.PDFLn(0, Math.Sqrt(scale * rows.Sum(row => row.Observed)), 0)
        );
        Check(SizeSource.Samples, rows => SpecialFunctions.FactorialLn(1000)
            + SpecialFunctions.GammaLn(concentration)
            - SpecialFunctions.GammaLn(concentration + 1000)
            + rows.Sum(row =>
            {
                double alpha = concentration * row.Expected / 1000 + SampleLikelihood.Floor;
                return SpecialFunctions.GammaLn(alpha + row.Observed)
                    - SpecialFunctions.GammaLn(alpha)
                    - SpecialFunctions.FactorialLn((int)row.Observed);
            }));
    }

    [Theory]
    [InlineData(1900, 0.06)]
    [InlineData(1970, 0.005)]
    [InlineData(2000, 0.005)]
    [InlineData(2250, 1e-9)]
    [InlineData(2500, 0.005)]
    [InlineData(2600, 0.06)]
    public void The_overlap_agrees_with_the_exact_sum_of_equation_11(double expectedInA, double tolerance)
    {
        // Landed as A, as B, and as either. The sum over whole numbers is the integral from half below to half above.
        const int A = 2000;
        const int B = 2500;
        const int Either = 500;
        const int Total = A + B + Either;
        double exact = Enumerable
            .Range(A, Either + 1)
            .Sum(inA => Math.Exp(Poisson.PMFLn(expectedInA, inA) + Poisson.PMFLn(Total - expectedInA, Total - inA)));
        var variance = new LogProduct();
        double ofTotal = ScaledTerm.Normal(Total, Total, 1, ref variance).Value - variance.Value / 2;
        double ours = ofTotal + SizeKernelTests.Between(A - 0.5, A + Either + 0.5, Total, expectedInA / Total).Value;
        Assert.Equal(Math.Log(exact), ours, tolerance + 1.0 / (11 * Total));
    }

    [Fact]
    public void The_overlap_has_the_flat_top_of_figure_12_and_falls_smoothly_far_from_it()
    {
        static ScaledTerm At(double expected) => SizeKernelTests.Between(2000, 2500, 5000, expected / 5000);
        Assert.All([2150, 2250, 2350], expected => Assert.InRange(At(expected).Value, -1e-4, 0));
        Assert.All([2000, 2500], expected => Assert.Equal(Math.Log(0.5), At(expected).Value, 1e-9));
        foreach (
            double expected in Enumerable.Range(1, 99).Select(step => 50.0 * step).Where(expected => expected is < 2000 or > 2500)
        )
        {
            Assert.Equal(expected < 2000 ? 1 : -1, Math.Sign(At(expected).InExpected));
            Near.Relative((At(expected + 1e-3).Value - At(expected - 1e-3).Value) / 2e-3 * 5000, At(expected).InExpected, 1e-5);
        }
    }

    [Fact]
    public void Natural_mortality_from_growth_matches_published_values()
    {
        Assert.Equal(0.093, MortalityFromGrowth.RikhterEfanov(15.41), 0.0005);

        // With 10 cm, K = 1 a year and 10 degrees, Pauly's logs are -0.0066 - 0.279 + 0.4634.
        Near.Relative(Math.Pow(10, 0.1778) / 12, new MortalityFromGrowth(10, 4).Pauly(25, 1.0 / 12), 1e-12);
    }

    private sealed class AsSampled : AssessmentModel
    {
        private readonly AssessmentModel model;

        public AsSampled(AssessmentModel model)
        {
            this.model = model;
            Parameters.Add(
                model.Parameters.Specs.Select(spec =>
                    spec.Role == ParameterRole.Deviation || spec.Name == "recruitment_sd"
                        ? spec
                        : spec with
                        {
                            IsFixed = true,
                            Start = ParameterSet.StartOf(spec),
                        }
                )
            );
        }

        public override IReadOnlyList<string> Components => model.Components;

        public override AssessmentOutline Outline => model.Outline;

        public override IModelLikelihood NewLikelihood() => model.NewSamplingLikelihood();

        public override OperatingExport Export(FitResult fit) => model.Export(fit);

        public override IEnumerable<(string Key, Frame Table)> Simulate(double[] values, Random random) =>
            model.Simulate(values, random);
    }
}
