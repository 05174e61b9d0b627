namespace Mse.Inference;

/// <summary>Computes some quantities from a model's values.</summary>
internal delegate void QuantityFunction(ReadOnlySpan<double> values, Span<double> results);

internal enum OptimiserStop
{
    Converged,

    /// <summary>The objective is not finite at the start.</summary>
    BadStart,
    StepLimit,

    /// <summary>No step helps, though the gradient is not zero: a kink or a cliff.</summary>
    Stalled,
    Saddle,
}

/// <summary>Where an optimisation ended, and the normal approximation there.</summary>
internal sealed class Optimum(ParameterSpace space, double[] point, double[] values, Func<bool[], double[][]> findDirections)
{
    private readonly bool[] held = new bool[point.Length];
    private double[][]? directions;

    public required OptimiserStop Stop { get; init; }

    public bool Converged => Stop == OptimiserStop.Converged;

    public required double Objective { get; init; }

    public required double MaxGradient { get; init; }

    public int Evaluations { get; set; }

    /// <summary>The final objective from each start that was tried, or NaN where one did not converge.</summary>
    public IReadOnlyList<double> Starts { get; set; } = [];

    /// <summary>The Hessian of all but the states, to guide the next refit.</summary>
    public Curvature? Curvature { get; init; }

    /// <summary>From a coordinate that is not identified and the <see cref="Directions"/>, the ridge that it lies on.</summary>
    public required Func<int, double[][], double[]> FindRidge { private get; init; }

    /// <summary>Every estimated parameter, with the states last.</summary>
    public ParameterSpace Space { get; } = space;

    public double[] Point { get; } = point;

    public double[] Values { get; } = values;

    /// <summary>
    /// Their outer products sum to the covariance of <see cref="Point"/>.
    /// Parameters on a bound or not identified have no part in them.
    /// </summary>
    public double[][] Directions => directions ??= FindDirections();

    public IReadOnlyList<string> OnBound => Names(IsOnBound);

    public IReadOnlyList<string> NotIdentified => Names(i => IsHeld(i) && !IsOnBound(i));

    public bool IsHeld(int coordinate)
    {
        _ = Directions;
        return held[coordinate];
    }

    /// <summary>
    /// For each parameter that is not identified, the line along which the fit hardly changes, as long as the least error that
    /// counts as that.
    /// </summary>
    public IEnumerable<(string Parameter, double[] Direction)> Ridges() =>
        Enumerable
            .Range(0, Point.Length)
            .Where(coordinate => IsHeld(coordinate) && !IsOnBound(coordinate))
            .Select(coordinate => (Space.Parameters[Space.Places[coordinate]].Name, FindRidge(coordinate, Directions)));

    public double[] ValuesAlong(double[] direction, double distance)
    {
        double[] moved = [.. Point];
        double[] at = [.. Values];
        Dense.AddScaled(moved, distance, direction);
        Space.Place(moved, at);
        return at;
    }

    /// <summary>By the delta method.</summary>
    public double[] StandardErrors(int count, QuantityFunction quantities)
    {
        const double Step = 1e-4;
        double[] centre = new double[count];
        double[] moved = new double[count];
        double[] variances = new double[count];
        double[] at = [.. Values];
        double[] trial = new double[Point.Length];
        quantities(at, centre);
        foreach (double[] direction in Directions)
        {
            Point.CopyTo(trial, 0);
            Dense.AddScaled(trial, Step, direction);
            Space.Place(trial, at);
            quantities(at, moved);
            for (int i = 0; i < count; i++)
                variances[i] += (moved[i] - centre[i]) * (moved[i] - centre[i]);
        }

        return Array.ConvertAll(variances, variance => Math.Sqrt(variance) / Step);
    }

    /// <summary>The same for quantities whose gradients by the values are known.</summary>
    public double[] StandardErrors(double[][] gradients)
    {
        double[] slopes = [.. Point.Select((coordinate, i) => Space.TransformOf(i).At(coordinate).Slope)];
        double[] byCoordinate = new double[Point.Length];
        return Array.ConvertAll(gradients, gradient =>
        {
            for (int i = 0; i < byCoordinate.Length; i++)
                byCoordinate[i] = gradient[Space.Places[i]] * slopes[i];
            double[] changes = Array.ConvertAll(Directions, direction => Dense.Dot(direction, byCoordinate));
            return Math.Sqrt(Dense.Dot(changes, changes));
        });
    }

    /// <summary>The values at a draw from the normal approximation.</summary>
    public double[] Draw(RandomStream stream)
    {
        double[] drawn = [.. Point];
        double[] at = [.. Values];
        for (int k = 0; k < Directions.Length; k++)
            Dense.AddScaled(drawn, stream.Normal(k), Directions[k]);
        Space.Place(drawn, at);
        return at;
    }

    /// <summary>Near a bound and pressed against it. A small catchability in a wide range is only near.</summary>
    public bool IsOnBound(int coordinate) =>
        Space.TransformOf(coordinate).IsOnBound(Point[coordinate]) && Curvature?.IsFlat(coordinate) != false;

    private double[][] FindDirections()
    {
        for (int i = 0; i < held.Length; i++)
            held[i] = IsOnBound(i);
        return findDirections(held);
    }

    private string[] Names(Func<int, bool> wanted) =>
        [.. Enumerable.Range(0, Point.Length).Where(wanted).Select(i => Space.Parameters[Space.Places[i]].Name)];
}
