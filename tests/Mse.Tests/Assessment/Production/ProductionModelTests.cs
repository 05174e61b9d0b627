using Mse.Assessment;
using Mse.Population;

namespace Mse.Tests;

public class ProductionModelTests
{
    private const string Everything = """
        catch: {column: catch, cv: 0.1}
        parameters: {msy: estimate, k: estimate, shape: {start: 1.6}, initial_b_bmsy: estimate, process_precision: estimate, max_consumption: estimate, half_saturation: estimate}
        predation: {predators: cod, consumption: {column: eaten, variance: estimate}}
        indices:
          survey: {se: se, fixed_sd: 0.05, month: 7, cv: estimate}
          cpue: {leave_out: 2005, periods: [{from: 2000, to: 2006, cv_of: survey, cv_ratio: estimate}, {from: 2007, precision: estimate}]}
        """;

    private const string Plain = "indices: {survey: {}}\n";

    public static TheoryData<string> Variants { get; } =
    [
        Everything,
        Everything.Replace("process_precision: estimate", "process_sd: 0", StringComparison.Ordinal),
        Plain + "parameters: {initial_b_k: estimate}",
        Plain + "parameters: {shape: 1, process_sd: estimate}",
        Plain + "parameters: {shape: {start: 1, min: 0.9999, max: 1.0001}, msy: estimate, process_variance: estimate}",
    ];

    [Theory]
    [MemberData(nameof(Variants))]
    public void The_adjoint_agrees_with_finite_differences(string keys)
    {
        GradientCheck.Agrees(ProductionFiles.Read(keys).Model, points: 10, jitter: 0.3, tolerance: 1e-4);
        GradientCheck.Agrees(
            ProductionFiles.Read(keys, ProductionFiles.Data + "\n2010,,410,0.1,,,").Model,
            jitter: 0.3,
            tolerance: 1e-4
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("\n2010,,410,0.1,,,")]
    public void The_states_Hessian_agrees_with_differences_of_the_gradient(string lastRow)
    {
        AssessmentModel model = ProductionFiles.Read(Everything, ProductionFiles.Data + lastRow).Model;
        var likelihood = (IStateSpaceLikelihood)model.NewLikelihood();
        int[] states = model.Parameters.FreePlaces(spec => spec.Role == ParameterRole.State);
        double[] values = model.Parameters.StartValues();
        double[] band = new double[2 * states.Length];
        foreach (int place in states)
            values[place] += 0.2 * new RandomStream(1, "states").Normal(place);
        double[] Gradient(int moved, double step)
        {
            double[] gradient = new double[values.Length];
            likelihood.Evaluate(
                [.. values.Select((value, i) => i == moved ? value + step : value)],
                gradient,
                new double[model.Components.Count]
            );
            return gradient;
        }

        Gradient(0, 0);
        Assert.True(likelihood.StateHessian(band));
        for (int i = 0; i < states.Length; i++)
        {
            double[] above = Gradient(states[i], 1e-6);
            double[] below = Gradient(states[i], -1e-6);
            for (int d = 0; d <= i; d++)
                Assert.Equal((above[states[i - d]] - below[states[i - d]]) / 2e-6, d < 2 ? band[2 * i + d] : 0, 1e-4);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3.5)]
    public void The_path_and_likelihood_are_the_stated_equations(double shape)
    {
        AssessmentFile file = ProductionFiles.Read(
            Invariant(
                $"parameters: {{r: 0.5, k: 900, shape: {shape}, initial_b_k: 0.9, max_consumption: 1.1, half_saturation: 1.4}}\n"
            ) + "predation: {predators: cod}\nindices: {survey: {q: 0.6, sd: 0.2, se: se, fixed_sd: 0.1}}",
            method: "evaluate"
        );
        FitResult fit = ProductionFiles.Fit(file);
        Table data = Table.Read("data.csv", file.Root.Context.Files);
        double[] Column(string name) => data.NumbersWithGaps(name, Interval.Any);
        var curve = new ProductionCurve(0.5, 900, shape);
        double biomass = 810;
        double loss = 0;
        for (int t = 0; t < 10; t++)
        {
            Near.Relative(biomass / curve.BMsy, fit[Invariant($"b_bmsy[{2000 + t}]")].Estimate, 1e-12);
            if (Column("survey")[t] is > 0 and var index)
                loss -= MathNet.Numerics.Distributions.Normal.PDFLn(
                    Math.Log(0.6 * biomass),
                    Math.Sqrt(0.05 + Math.Pow(Column("se")[t], 2)),
                    Math.Log(index)
                );
            biomass +=
                curve.Surplus(biomass)
                - Column("catch")[t]
                - ProductionCurve.Predation(Column("cod")[t], 1.1, 1.4, biomass / curve.BMsy);
        }

        Near.Relative(loss, fit["objective"].Estimate, 1e-12);
        Near.Relative(curve.Msy, fit["msy"].Estimate, 1e-12);
        Near.Relative(biomass / curve.BMsy, fit["start_b_bmsy"].Estimate, 1e-12);
    }

    [Fact]
    public void A_tied_CV_is_a_multiple_of_the_other()
    {
        FitResult fit = ProductionFiles.Fit(
            ProductionFiles.Read("indices: {survey: {cv: 0.2}, cpue: {cv_of: survey, cv_ratio: 3}}", method: "evaluate")
        );
        Near.Relative(Math.Sqrt(Math.Log(1 + 0.6 * 0.6)), fit["sd[cpue]"].Estimate, 1e-12);
    }

    [Fact]
    public void A_window_moves_with_the_peel_and_left_out_years_are_not_fitted()
    {
        AssessmentFile file = ProductionFiles.Read("window: 6\nindices: {cpue: {leave_out: [2003, {from: 2006, to: 2007}]}}");
        Assert.Equal([2004, 2005, 2008, 2009], file.Model.Series[0].Times);
        AssessmentModel peeled = file.Cut(new DataCut(Peel: 2));
        Assert.Equal((2002, 2007), (peeled.Outline.FirstYear, peeled.Outline.LastYear));
        Assert.Equal([2002, 2004, 2005], peeled.Series[0].Times);
    }

    [Fact]
    public void A_held_out_value_cannot_move_its_own_prediction()
    {
        double Predicted(string last)
        {
            AssessmentModel model = ProductionFiles
                .Read(Plain, ProductionFiles.Data.Replace("390", last, StringComparison.Ordinal))
                .Cut(new DataCut(HoldOut: 1));
            return new FitOutput()
                .Fill(model.NewLikelihood(), model.FindOptimum(FitMethod.MaximumLikelihood, new()).Values)
                .Fits[0]
                .Expected[^1];
        }

        Assert.Equal(Predicted("390"), Predicted("39"));
    }

    [Fact]
    public void Catch_options_follow_the_curve_from_the_year_after_the_data()
    {
        AssessmentFile file = ProductionFiles.Read(
            Plain + "parameters: {r: 0.5, k: 900}\nprojection: {catches: [100], years: 2}",
            method: "evaluate"
        );
        FitResult fit = ProductionFiles.Fit(file);
        Frame options = Assert.Single(file.Model.Tables(fit)).Table;
        double biomass = 450 * fit["start_b_bmsy"].Estimate;
        Assert.Equal([2010, 2011], options.Integers("year"));
        Near.Relative(100 / biomass / 0.25, options.Doubles("f_fmsy")[0], 1e-12);
        Near.Relative((biomass + 0.5 * biomass * (1 - biomass / 900) - 100) / 450, options.Doubles("end_b_bmsy")[0], 1e-12);
    }

    [Theory]
    [InlineData("2003,110,455", "2003,110,0", "data.csv:5: survey: a survey's value must be above 0")]
    [InlineData("2003,110,455", "2003,110,-4", "data.csv:5: survey: an index must be above 0")]
    [InlineData("2003,110", "2002,110", "data.csv:5: year: 2002 comes twice")]
    [InlineData("2003,110", "2003,", "data.csv:5: catch: the catch of 2003 is missing")]
    [InlineData("2003,110", "2003,-1", "data.csv:5: catch: expected a number of at least 0")]
    [InlineData("2009,60", "2010,60", "data.csv:11: year: there is no row for 2009")]
    [InlineData("455,0.1", "455,", "data.csv:5: se: survey has a value for 2003 but no standard error")]
    public void Bad_data_get_a_located_error(string good, string bad, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(() =>
                    ProductionFiles.Read(
                        "indices: {survey: {se: se}}",
                        ProductionFiles.Data.Replace(good, bad, StringComparison.Ordinal)
                    )
                )
                .Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(
        Plain + "parameters: {k: {dist: uniform, min: 1, max: 100}}",
        "test.yaml:6: parameters.k: no start within these priors"
    )]
    [InlineData(
        Plain + "parameters: {k: {dist: uniform, min: 1, max: 100}, process_sd: 0.1}",
        "test.yaml:6: parameters.k: no start within these priors"
    )]
    [InlineData(
        Plain + "parameters: {k: {dist: normal, mean: -50, sd: 1}}",
        "test.yaml:6: parameters.k: this leaves no possible value"
    )]
    [InlineData(
        Plain + "parameters: {k: {dist: uniform, min: 500, max: 900, start: 100}}",
        "parameters.k.start: expected a number above 500"
    )]
    [InlineData(Plain + "parameters: {r: 0.3, msy: 50}", "'r' and 'msy' say the same thing")]
    [InlineData(Plain + "parameters: {shap: 2}", "Did you mean 'shape'?")]
    [InlineData(Plain + "sampler: {chain: 2}", "Did you mean 'chains'?")]
    [InlineData(Plain + "diagnostics: {profiles: [kk]}", "Did you mean 'k'?")]
    [InlineData(
        Plain + "sensitivities: {a: {parameters: {k: -1}}}",
        "test.yaml:6: sensitivities.a.parameters.k: expected a number above 0"
    )]
    [InlineData(Plain + "sensitivities: {a: {without: indices.cpue}}", "there is no key 'indices.cpue'")]
    [InlineData("indices: {survy: {}}", "Did you mean 'survey'?")]
    [InlineData("indices: {survey: {sd: 0}}", "no error at all")]
    [InlineData("indices: {survey: {from: 2020}}", "has no values in its years")]
    [InlineData("indices: {survey: {cv_of: cpu, cv_ratio: 2}, cpue: {}}", "Did you mean 'cpue'?")]
    [InlineData("indices: {cpue: {periods: [{from: 2000, to: 2005}, {from: 2005}]}}", "starts before the last one ends")]
    public void Bad_settings_get_a_located_error(string keys, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => ProductionFiles.Read(keys)).Message,
            StringComparison.Ordinal
        );
}
