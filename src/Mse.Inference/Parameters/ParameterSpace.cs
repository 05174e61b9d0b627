namespace Mse.Inference;

/// <summary>
/// Unbounded coordinates for some of a model's parameters, with the priors and Jacobians that a method adds. For one thread.
/// </summary>
internal sealed class ParameterSpace
{
    private readonly Axis[] axes;
    private readonly FitMethod method;
    private readonly double[] slopes;
    private readonly double[] priorGradient;

    // The coordinates that need more than a constant scale. Random effects, which are most, do not.
    private readonly int[] involved;

    /// <param name="parameters">All the parameters.</param>
    /// <param name="places">Those that get a coordinate, in order.</param>
    /// <param name="method">Maximum likelihood takes no priors, and only NUTS takes Jacobians.</param>
    public ParameterSpace(ParameterSet parameters, int[] places, FitMethod method)
    {
        Parameters = parameters;
        Places = places;
        this.method = method;
        axes = Array.ConvertAll(places, place => Axis.Of(parameters[place], method));
        slopes = Array.ConvertAll(axes, axis => axis.Transform.At(0).Slope);
        priorGradient = new double[places.Length];
        involved = [.. Enumerable.Range(0, axes.Length).Where(i => axes[i].HasPrior || !axes[i].Transform.IsLinear)];
    }

    public ParameterSet Parameters { get; }

    public int[] Places { get; }

    public int Dimension => axes.Length;

    /// <summary>The same space for another thread.</summary>
    public ParameterSpace Copy() => new(Parameters, Places, method);

    public Transform TransformOf(int coordinate) => axes[coordinate].Transform;

    public double[] PointOf(double[] values) => [.. Places.Select((place, i) => axes[i].Transform.CoordinateOf(values[place]))];

    /// <summary>Writes the values at a point.</summary>
    public void Place(ReadOnlySpan<double> point, Span<double> values)
    {
        for (int i = 0; i < axes.Length; i++)
            values[Places[i]] = axes[i].Transform.At(point[i]).Value;
    }

    /// <summary>Writes the values at a point, and returns the negative log of its priors and Jacobians.</summary>
    public double Enter(ReadOnlySpan<double> point, Span<double> values)
    {
        int[] places = Places;
        double[] scales = slopes;
        for (int i = 0; i < places.Length; i++)
            values[places[i]] = scales[i] * point[i];
        double loss = 0;
        double jacobian = 1;
        foreach (int i in involved)
        {
            ref readonly Axis axis = ref axes[i];
            (double value, double slope, double logSlopeRate) = axis.Transform.At(point[i]);
            values[Places[i]] = value;
            slopes[i] = slope;
            double rate = 0;
            if (axis.HasPrior)
            {
                (double priorLoss, double priorSlope) = axis.Prior.At(value);
                loss += priorLoss;
                rate = priorSlope * slope;
            }

            if (axis.HasJacobian)
            {
                // One log serves many factors, so long as their product stays far from overflow.
                jacobian *= Math.Abs(axis.Prior.IsOfLog ? slope / value : slope);
                rate -= axis.Prior.IsOfLog ? logSlopeRate - slope / value : logSlopeRate;
                if (jacobian is < 1e-100 or > 1e100)
                {
                    loss = loss - Math.Log(jacobian);
                    jacobian = 1;
                }
            }

            priorGradient[i] = rate;
        }

        return loss - Math.Log(jacobian);
    }

    /// <summary>The whole gradient at the point last entered, from the likelihood's gradient by value.</summary>
    public void Chain(ReadOnlySpan<double> byValue, Span<double> gradient)
    {
        int[] places = Places;
        double[] scales = slopes;
        double[] priors = priorGradient;
        for (int i = 0; i < places.Length; i++)
            gradient[i] = byValue[places[i]] * scales[i] + priors[i];
    }

    /// <summary>Second derivatives by value, scaled by the transforms' slopes at the point last entered.</summary>
    public void Chain(double[][] byValue, double[][] hessian)
    {
        int[] places = Places;
        double[] scales = slopes;
        for (int i = 0; i < places.Length; i++)
        {
            double[] from = byValue[places[i]];
            double[] to = hessian[i];
            for (int j = 0; j < places.Length; j++)
                to[j] = from[places[j]] * (scales[i] * scales[j]);
        }
    }

    private readonly record struct Axis(Transform Transform, PriorLoss Prior, bool HasPrior, bool HasJacobian)
    {
        public static Axis Of(ParameterSpec spec, FitMethod method)
        {
            var transform = new Transform(spec);
            bool hasPrior = spec.Prior is not null && method != FitMethod.MaximumLikelihood;
            bool hasDensity = hasPrior || transform.HasTwoBounds || spec.Role != ParameterRole.Ordinary;
            return new Axis(
                transform,
                hasPrior ? new PriorLoss(spec.Prior!) : default,
                hasPrior,
                method == FitMethod.Nuts && hasDensity && !transform.IsLinear
            );
        }
    }
}
