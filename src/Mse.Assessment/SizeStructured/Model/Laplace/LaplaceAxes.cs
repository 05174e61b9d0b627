namespace Mse.Assessment;

/// <summary>
/// The coordinates of a <see cref="LaplaceTerm"/>: each estimated parameter but the deviations, in logs if it is positive.
/// </summary>
internal sealed class LaplaceAxes
{
    private readonly bool[] inLogs;
    private readonly int[] unbounded;

    public LaplaceAxes(ParameterSet parameters, FitMethod method)
    {
        Places = parameters.FreePlaces(spec => spec.Role == ParameterRole.Ordinary);
        inLogs = Array.ConvertAll(Places, place => parameters[place].Lower >= 0);
        unbounded =
            method == FitMethod.MaximumLikelihood
                ? []
                : parameters.FreePlaces(spec => spec is { Prior: { Family: Family.Beta, Second: < 1 }, Upper: 1 });
    }

    public int[] Places { get; }

    public int Count => Places.Length;

    public double Coordinate(int axis, ReadOnlySpan<double> values) =>
        inLogs[axis] ? Math.Log(values[Places[axis]]) : values[Places[axis]];

    /// <summary>The derivative of the value by its coordinate.</summary>
    public double Stretch(int axis, ReadOnlySpan<double> values) => inLogs[axis] ? values[Places[axis]] : 1;

    /// <summary>
    /// A beta prior such as that of `male_identification` is infinite at 1, so it has no mode.
    /// Such a share's mode is taken on the scale of ln(1 - share).
    /// Returns the loss that this adds, and adds its slopes to the gradient.
    /// </summary>
    public double AddPriorJacobian(ReadOnlySpan<double> values, Span<double> gradient)
    {
        double loss = 0;
        foreach (int place in unbounded)
        {
            loss -= Math.Log(1 - values[place]);
            gradient[place] += 1 / (1 - values[place]);
        }

        return loss;
    }

    public double[] Coordinates(double[] values) => [.. Places.Select((_, axis) => Coordinate(axis, values))];
}
