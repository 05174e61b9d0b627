using Mse.Assessment;

namespace Mse.Tests;

/// <summary>A model that is nothing but a taped loss.</summary>
internal sealed class ToyModel : AssessmentModel
{
    private readonly Func<Taped, Taped> loss;

    public ToyModel(IEnumerable<ParameterSpec> parameters, Func<Taped, Taped> loss)
    {
        Parameters.Add(parameters);
        this.loss = loss;
    }

    public int Bandwidth { get; init; } = 1;

    public override IReadOnlyList<string> Components { get; } = ["all"];

    public string? Headline { get; init; }

    public override AssessmentOutline Outline =>
        new("A toy.", 1, 1) { Headlines = Headline is null ? [] : [new(Headline, Headline)] };

    public static ParameterSpec[] Unbounded(int count, double start = 0) =>
        [.. Enumerable.Range(0, count).Select(i => new ParameterSpec(Invariant($"x[{i}]"), Interval.Any, start))];

    public override IModelLikelihood NewLikelihood() => new Likelihood(loss, Bandwidth);

    public override OperatingExport Export(FitResult fit) => throw new NotSupportedException();

    public override IEnumerable<(string Key, Frame Table)> Simulate(double[] values, Random random) =>
        throw new NotSupportedException();

    private sealed class Likelihood(Func<Taped, Taped> loss, int bandwidth) : TapedModelLikelihood, IStateSpaceLikelihood
    {
        public int Bandwidth => bandwidth;

        protected override void Record(Taped values) => AddLoss(0, loss(values));

        protected override void Report(FitOutput output) { }
    }
}
