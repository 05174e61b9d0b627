namespace Mse.Inference;

/// <summary>
/// A refit of a state-space model that starts from the states, the optimum and the inverse Hessian of the last.
/// It needs no Hessian of its own unless that search fails, or errors are wanted.
/// </summary>
internal sealed class CarriedFit(ParameterSet parameters, ResidualLikelihood likelihood, int componentCount, FitMethod method)
{
    // Squared distances to the optimum, in standard errors: the one that is sought, and the one that is accepted.
    private const double Sought = 1e-8;
    private const double Accepted = 1e-6;

    private const int MostSteps = 80;

    // A coordinate between two bounds has all but lost its gradient beyond this.
    private const double Reach = 6;

    private readonly ParameterSpace space = new(
        parameters,
        parameters.FreePlaces(spec => spec.Role != ParameterRole.State),
        method
    );

    public double[] Values { get; private set; } = [];

    /// <summary>By coordinate.</summary>
    public double[][] Inverse { get; private set; } = [];

    public int Evaluations { get; private set; }

    /// <summary>Null unless a full search was made.</summary>
    public Optimum? Optimum { get; private set; }

    /// <summary>
    /// The full search, from some values or else from the parameters' own starts. Returns whether it converged.
    /// </summary>
    public bool Search(double[]? start = null)
    {
        Optimum = Optimiser.From(start, parameters, likelihood, componentCount, method, OptimiserSettings.ForRefits);
        Evaluations += Optimum.Evaluations;
        Values = Optimum.Values;
        Inverse = Optimum.Curvature?.Inverse() ?? [];
        return Optimum.Converged;
    }

    /// <summary>Returns whether it converged. Neither argument is changed.</summary>
    public bool Continue(double[] start, double[][] inverse)
    {
        Values = [.. start];
        Inverse = Dense.Copy(inverse);
        var search = new QuasiNewton(new ResidualLaplace(space, likelihood, Values) { Tolerance = 1e-5 }, Freed());
        bool isFound =
            double.IsFinite(search.Loss)
            && search.Descend(Inverse, Sought, MostSteps, default) < MostSteps
            && Dense.Dot(search.Gradient, Array.ConvertAll(Inverse, row => Dense.Dot(row, search.Gradient)))
                is >= 0
                    and < Accepted;
        if (!search.StandsAtLastTrial)
            search.Evaluate(search.Point, search.Gradient);
        Evaluations = search.Evaluations;
        return isFound || Search(double.IsFinite(search.Loss) ? Values : null);
    }

    /// <summary>By the delta method: g'H⁻¹g for the states, and the parameters' part as the states follow them.</summary>
    /// <param name="count">How many quantities there are.</param>
    /// <param name="quantities">They may depend on the states alone.</param>
    /// <param name="states">The places of all that they depend on.</param>
    public double[] StandardErrors(int count, QuantityFunction quantities, IEnumerable<int> states)
    {
        double[] at = [.. Values];
        var laplace = new ResidualLaplace(space, likelihood, at);
        var search = new QuasiNewton(laplace, space.PointOf(at));
        var curvature = new Curvature(search.Hessian(1e-4, central: false));
        search.Evaluate(search.Point, search.Gradient);
        bool[] held =
        [
            .. search.Point.Select((coordinate, i) => space.TransformOf(i).IsOnBound(coordinate) && curvature.IsFlat(i)),
        ];
        double[][] directions = curvature.Directions(held, Optimiser.VarianceLimits(space));
        double[][] drifts = laplace.Drifts(search.Point);
        double Error(double[] slope)
        {
            double[] solved = [.. slope];
            laplace.Solve(solved);
            double[] byCoordinate = Array.ConvertAll(drifts, drift => Dense.Dot(drift, slope));
            return Math.Sqrt(
                Dense.Dot(slope, solved) + directions.Sum(direction => Math.Pow(Dense.Dot(direction, byCoordinate), 2))
            );
        }

        return Array.ConvertAll(Slopes(count, quantities, states), Error);
    }

    // [quantity][state]
    private double[][] Slopes(int count, QuantityFunction quantities, IEnumerable<int> states)
    {
        const double Step = 1e-4;
        int first = likelihood.Sheet.FirstState;
        double[] at = [.. Values];
        double[] centre = new double[count];
        double[] moved = new double[count];
        double[][] slopes = Array.ConvertAll(centre, _ => new double[at.Length - first]);
        quantities(at, centre);
        foreach (int place in states)
        {
            at[place] += Step;
            quantities(at, moved);
            at[place] = Values[place];
            for (int quantity = 0; quantity < count; quantity++)
                slopes[quantity][place - first] = (moved[quantity] - centre[quantity]) / Step;
        }

        return slopes;
    }

    // The starting point. A parameter that ran to a bound is brought back to where new data can move it.
    private double[] Freed()
    {
        double[] point = space.PointOf(Values);
        for (int i = 0; i < point.Length; i++)
        {
            Transform transform = space.TransformOf(i);
            ParameterSpec spec = parameters[space.Places[i]];
            double freed =
                spec.CollapsesUnder is { } least && least > spec.Lower && Values[space.Places[i]] < least
                    ? transform.CoordinateOf(least)
                : transform.HasTwoBounds ? Math.Clamp(point[i], -Reach, Reach)
                : point[i];
            if (freed == point[i])
                continue;
            point[i] = freed;
            for (int j = 0; j < point.Length; j++)
                Inverse[i][j] = Inverse[j][i] = i == j ? Math.Min(Inverse[i][i], 10) : 0;
        }

        return point;
    }
}
