using Mse.Assessment;

namespace Mse.Tests;

/// <summary>The kernels on more bins than a vector holds, and not a whole number of vectors.</summary>
public class LengthKernelTests
{
    private const int Bins = 19;

    private static readonly int Width = LaneKernel.WidthOf(Bins);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_season_is_plain_arithmetic_and_its_gradient_that_of_differences(bool canShrink)
    {
        var stream = new RandomStream(1, "season");
        double[] Positive(int count, int from) =>
            [.. Enumerable.Range(from, count).Select(i => Math.Exp(0.5 * stream.Normal(i)))];
        double[] matrix =
        [
            .. Positive(Bins * Bins, 100).Select((chance, entry) => canShrink || entry % Bins >= entry / Bins ? chance : 0),
        ];
        double[] laidOut = GrowthMatrixKernel.LayOut(matrix, Bins, new double[GrowthMatrixKernel.Length(Bins)]);
        Taped Season(Taped x)
        {
            Taped Row(int row, double padding) =>
                Taped.Join(x.Slice(row * Bins, Bins), x.Tape.Constant([.. Enumerable.Repeat(padding, Width - Bins)]));
            var kernel = new LengthStepKernel(Bins, 0.3, canShrink);
            Taped growth = x.Tape.Constant(laidOut);
            return x.Tape.Apply(kernel, LengthStepKernel.Rows * Width, Row(0, 0), x[^1], Row(1, 0), Row(2, 1), growth);
        }

        double[] values = Positive(3 * Bins + 1, 0);
        double Survivors(int bin) => (values[bin] + 0.3 * values[^1] * values[Bins + bin]) * Math.Exp(-values[2 * Bins + bin]);
        double Arrivals(int to) => Enumerable.Range(0, Bins).Sum(from => Survivors(from) * matrix[from * Bins + to]);
        LengthCase.Same(
            Enumerable.Range(0, Bins).Select(Arrivals),
            Season(new Tape().Constant(values)).Slice(LengthStepKernel.Grown * Width, Bins)
        );
        GradientCheck.Agrees(new ToyModel(ToyModel.Unbounded(values.Length, 0.7), x => Season(x)[..(3 * Width)].Square()));
    }

    [Fact]
    public void Every_vector_width_gives_the_same_bits()
    {
        double[] widest = Results<Lanes512>();
        Assert.All(widest, result => Assert.True(double.IsFinite(result)));
        Assert.Equal(widest, Results<Lanes256>());
        Assert.Equal(widest, Results<Lanes128>());
    }

    [Fact]
    public void A_composition_rejects_a_negative_prediction_where_animals_were_seen()
    {
        LengthSpecification spec = new LengthCase().Model.Spec;
        var tape = new Tape();
        double Loss(params double[] numbers) =>
            tape.Apply(new LengthComposition(spec.Catches[0], spec), 1, tape.Constant(LaneKernel.Padded(numbers, 8))).Value;
        Assert.True(double.IsFinite(Loss(1, 5, 0, 5, 1)));
        Assert.True(double.IsNaN(Loss(1, 5, -1, 5, 1)));
    }

    // One step of the shipped example through every kernel: the losses, and their gradient.
    private static double[] Results<T>()
        where T : struct, ILanes<T>
    {
        string path = Repository.PathTo("scenarios/length-structured-assessment.yaml");
        var model = (LengthAssessment)AssessmentFile.Load(path, new InputFiles()).Model;
        LengthSpecification spec = model.Spec;
        LengthDynamics population = LengthDynamics.At(model.Layout, model.Parameters.StartValues());
        int width = LaneKernel.WidthOf(spec.Grid.Bins);
        var tape = new Tape();
        Taped Apply(LaneKernel kernel, int length, params Taped[] inputs) => tape.Apply(new AtWidth<T>(kernel), length, inputs);

        Taped values = tape.Constant(population.Values.Values);
        Taped selectivities = tape.Constant([.. population.SelectivityRow(0).Values, .. population.SelectivityRow(1).Values]);
        Taped numbers = tape.Constant(population.NumbersRow(3, 0).Values);
        var mortality = new LengthMortalityKernel(model.Layout, population.Weights, population.SelectivityBlocks);
        Taped f = values[model.Layout.LogF].Exp();
        Taped z = Apply(mortality, mortality.Length, values[model.Layout.M], values[model.Layout.MExponent], f, selectivities);
        Taped growth = tape.Apply(
            new GrowthMatrixKernel(spec, 0.5),
            GrowthMatrixKernel.Length(spec.Grid.Bins),
            values[model.Layout.Growth.Values.Single()]
        );
        var season = new LengthStepKernel(spec.Grid.Bins, 0.3, canShrink: false);
        Taped rows = Apply(season, LengthStepKernel.Rows * width, numbers, f[0], numbers, z[..width], growth);
        Taped grown = rows.Slice(LengthStepKernel.Grown * width, width);
        Taped later = Apply(new LengthDecayKernel(), 2 * width, grown, z[..width], tape.Constant(0.4));
        var sample = new LengthSampleKernel(spec.Catches[0].Sampling, population.Weights[0]);
        Taped seen = Apply(sample, width + 1, selectivities[..width], later[..width]);
        var sexChange = new SexChangeKernel(spec.Grid.Midpoints, spec.Years[0].Females, 50);
        Taped losses = Taped.Join(
            seen[^1],
            Apply(new LengthComposition(spec.Catches[0], spec), 1, seen[..width]),
            Apply(sexChange, 1, values[model.Layout.SexL50[0]], values[model.Layout.SexRange])
        );
        tape.Reverse([losses]);
        return [.. losses.Values, .. values.Adjoints, .. selectivities.Adjoints, .. numbers.Adjoints];
    }

    private sealed class AtWidth<T>(LaneKernel kernel) : IKernel
        where T : struct, ILanes<T>
    {
        public void Forward(KernelCall call) => kernel.Forward<T>(call);

        public void Reverse(KernelCall call) => kernel.Reverse<T>(call);
    }
}
