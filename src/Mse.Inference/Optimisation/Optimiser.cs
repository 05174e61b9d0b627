namespace Mse.Inference;

internal sealed record OptimiserSettings
{
    /// <summary>For refits, which are many: a failure gets two more starts.</summary>
    public static OptimiserSettings ForRefits { get; } = new() { Retries = 2, MaxSteps = 2000 };

    /// <summary>Jittered starts to try in any case. The best optimum is kept.</summary>
    public int Restarts { get; init; }

    /// <summary>Jittered starts to try while none has converged.</summary>
    public int Retries { get; init; } = 4;

    /// <summary>The sd of the jitter, on the unbounded scale.</summary>
    public double Jitter { get; init; } = 0.3;

    /// <summary>The most steps in a phase.</summary>
    public int MaxSteps { get; init; } = 10_000;

    public int Seed { get; init; } = 1;

    public CancellationToken Cancellation { get; init; }
}

/// <summary>
/// Finds an optimum: phases, quasi-Newton steps, Newton polish and jittered restarts.
/// States are integrated out by Laplace's method.
/// </summary>
internal sealed class Optimiser
{
    // Squared distances to the optimum, in standard errors: the one that is sought, and the one that is accepted when no step
    // helps.
    private const double Sought = 1e-8;
    private const double Accepted = 1e-4;

    private readonly ParameterSet parameters;
    private readonly ILikelihood likelihood;
    private readonly int componentCount;
    private readonly FitMethod method;
    private readonly OptimiserSettings settings;
    private readonly int[] outer;
    private readonly int[] states;
    private readonly List<double> objectives = [];
    private int evaluations;
    private Optimum? best;

    private Optimiser(
        ParameterSet parameters,
        ILikelihood likelihood,
        int componentCount,
        FitMethod method,
        OptimiserSettings settings
    )
    {
        this.parameters = parameters;
        this.likelihood = likelihood;
        this.componentCount = componentCount;
        this.method = method;
        this.settings = settings;
        states = parameters.FreePlaces(spec => spec.Role == ParameterRole.State);
        outer = parameters.FreePlaces(spec => spec.Role != ParameterRole.State);
    }

    /// <summary>
    /// Given the last optimum of a like model, it starts there, matching parameters by name, and goes back to their own starts
    /// only if that fails.
    /// </summary>
    public static Optimum Fit(
        ParameterSet parameters,
        ILikelihood likelihood,
        int componentCount,
        FitMethod method,
        OptimiserSettings settings,
        Optimum? last = null
    )
    {
        var optimiser = new Optimiser(parameters, likelihood, componentCount, method, settings);
        return last is { Converged: true }
            ? optimiser.Run(optimiser.WarmValues(last), last)
            : optimiser.Run(null, null);
    }

    /// <summary>The same from given values, if there are any.</summary>
    public static Optimum From(
        double[]? start,
        ParameterSet parameters,
        ILikelihood likelihood,
        int componentCount,
        FitMethod method,
        OptimiserSettings settings
    ) => new Optimiser(parameters, likelihood, componentCount, method, settings).Run(start?.ToArray(), null);

    /// <summary>The variance of each coordinate beyond which it counts as not identified.</summary>
    public static double[] VarianceLimits(ParameterSpace space) =>
        [.. space.Places.Select((_, i) => space.TransformOf(i).IsLinear ? 1e6 : 25)];

    private Optimum Run(double[]? warm, Optimum? guide)
    {
        if (warm is not null)
            Keep(Finish(warm, warm: true, guide));
        if (best is not { Converged: true })
            Keep(RunPhases(parameters.StartValues()));
        for (
            int start = 1;
            start <= settings.Restarts || (!best!.Converged && start <= settings.Restarts + settings.Retries);
            start++
        )
            Keep(RunPhases(Jittered(start)));
        foreach (int place in outer.Where(MayCollapse))
            Keep(Finish(AcrossCollapse(place), warm: true, null));
        best!.Evaluations = evaluations;
        best.Starts = objectives;
        return best;
    }

    private void Keep(Optimum found)
    {
        objectives.Add(found.Converged ? found.Objective : double.NaN);
        if (best is null || (found.Converged == best.Converged ? found.Objective < best.Objective - 1e-6 : found.Converged))
            best = found;
    }

    private double[] WarmValues(Optimum last)
    {
        double[] values = new double[parameters.Count];
        for (int i = 0; i < values.Length; i++)
        {
            ParameterSpec spec = parameters[i];
            int before = spec.IsFixed ? -1 : last.Space.Parameters.IndexOf(spec.Name);
            values[i] = before < 0 ? ParameterSet.StartOf(spec) : last.Values[before];
        }

        return values;
    }

    private bool MayCollapse(int place) =>
        best!.Converged && best.Values[place] < (parameters[place].SearchedAgainUnder ?? parameters[place].CollapsesUnder);

    // A small sd may have one optimum at zero and another above it.
    private double[] AcrossCollapse(int place)
    {
        double[] values = [.. best!.Values];
        ParameterSpec spec = parameters[place];
        double edge = spec.CollapsesUnder!.Value;
        values[place] =
            values[place] < edge
                ? Math.Sqrt(edge * ParameterSet.StartOf(spec))
                : Math.Sqrt(edge * Math.Max(spec.Bounds.Lower, edge / 20));
        return values;
    }

    private double[] Jittered(int start)
    {
        double[] values = parameters.StartValues();
        var space = new ParameterSpace(parameters, outer, method);
        var stream = new RandomStream(settings.Seed, "jitter", start);
        space.Place(
            [.. space.PointOf(values).Select((coordinate, i) => coordinate + settings.Jitter * stream.Normal(i))],
            values
        );
        return values;
    }

    private Optimum RunPhases(double[] values)
    {
        foreach (int phase in outer.Select(place => parameters[place].Phase).Distinct().Order().SkipLast(1))
        {
            var space = new ParameterSpace(parameters, [.. outer.Where(place => parameters[place].Phase <= phase)], method);
            var search = new QuasiNewton(NewObjective(space, values), space.PointOf(values));
            if (double.IsFinite(search.Loss))
                search.Descend(null, 1e-3, settings.MaxSteps, settings.Cancellation);
            search.Evaluate(search.Point, search.Gradient);
            evaluations += search.Evaluations;
        }

        // Each wild trial would cost a long search for the states, so such a model starts from its Hessian.
        return Finish(values, warm: likelihood is ResidualLikelihood, null);
    }

    private Optimum Finish(double[] values, bool warm, Optimum? guide)
    {
        var space = new ParameterSpace(parameters, outer, method);
        IObjective objective = NewObjective(space, values);
        var search = new QuasiNewton(objective, space.PointOf(values));
        (OptimiserStop stop, Curvature? curvature) = double.IsFinite(search.Loss)
            ? Polish(search, space, warm, guide)
            : (OptimiserStop.BadStart, null);
        search.Evaluate(search.Point, new double[outer.Length]);
        evaluations += search.Evaluations;

        double[] limits = VarianceLimits(space);
        double[][] FindDirections(bool[] held) =>
            curvature is null ? []
            : objective is IIntegratedObjective laplace ? laplace.WithStates(curvature.Directions(held, limits), search.Point)
            : curvature.Directions(held, limits);
        double[] FindRidge(int coordinate, double[][] directions)
        {
            double[] ridge = Array.ConvertAll(curvature!.Ridge(coordinate, directions), part =>
                part * Math.Sqrt(limits[coordinate])
            );
            return objective is IIntegratedObjective laplace ? laplace.WithStates([ridge], search.Point)[0] : ridge;
        }

        ParameterSpace whole = states.Length == 0 ? space : new ParameterSpace(parameters, [.. outer, .. states], method);
        return new Optimum(
            whole,
            [.. search.Point, .. states.Select(place => values[place] / parameters[place].Scale)],
            [.. values],
            FindDirections
        )
        {
            Stop = stop,
            Objective = search.Loss,
            MaxGradient = Dense.MaxAbs(search.Gradient),
            Curvature = curvature,
            FindRidge = FindRidge,
        };
    }

    // Quasi-Newton steps, begun again from the true Hessian until that says the optimum is reached.
    private (OptimiserStop, Curvature) Polish(QuasiNewton search, ParameterSpace space, bool warm, Optimum? guide)
    {
        double step = states.Length > 0 ? 1e-3 : 1e-5;
        double[][]? inverse =
            guide?.Curvature is { } known ? Carried(search, space, guide, known, step)
            : warm ? new Curvature(search.Hessian(step, central: false)).Inverse()
            : null;
        for (int round = 0, left = settings.MaxSteps; ; round++)
        {
            double before = search.Loss;
            left -= search.Descend(inverse, Sought / 100, left, settings.Cancellation);
            bool released = ReleaseBounds(search, space);
            var curvature = new Curvature(search.Hessian(step, central: true), spare: inverse);
            double decrement = curvature.Decrement(search.Gradient);
            bool last = left <= 0 || round == 12 || (round > 0 && !released && search.Loss > before - 1e-9);
            if (!curvature.IsSaddle && !released && decrement < (last || round > 1 ? Accepted : 100 * Sought))
                return (OptimiserStop.Converged, curvature);
            if (last)
                return (
                    left <= 0 ? OptimiserStop.StepLimit
                    : decrement < Accepted ? OptimiserStop.Saddle
                    : OptimiserStop.Stalled,
                    curvature
                );
            inverse = curvature.Inverse();
        }
    }

    // The last optimum's inverse Hessian, matched by name. Each new coordinate's part comes from one difference of the gradient.
    private double[][] Carried(QuasiNewton search, ParameterSpace space, Optimum last, Curvature curvature, double step)
    {
        if (curvature.Size == space.Dimension)
            return curvature.Inverse();
        int[] before = Array.ConvertAll(space.Places, place =>
            Array.IndexOf(last.Space.Places, last.Space.Parameters.IndexOf(parameters[place].Name), 0, curvature.Size)
        );
        double[][] inverse = curvature.InverseFor(before);
        for (int i = 0; i < before.Length; i++)
        {
            if (before[i] < 0)
                search.Probe(inverse, i, step);
        }

        return inverse;
    }

    // Near a bound the gradient vanishes whether or not the optimum is there, so try a step inside.
    private static bool ReleaseBounds(QuasiNewton search, ParameterSpace space)
    {
        bool released = false;
        for (int i = 0; i < space.Dimension; i++)
        {
            Transform transform = space.TransformOf(i);
            double coordinate = search.Point[i];
            if (!transform.IsOnBound(coordinate) || coordinate * search.Gradient[i] < 0)
                continue;
            for (double inside = 3; inside < Math.Min(10, Math.Abs(search.Point[i])); inside += 3)
                released |= search.TryMove(i, Math.CopySign(inside, coordinate));
        }

        return released;
    }

    private IObjective NewObjective(ParameterSpace space, double[] values) =>
        states.Length == 0 ? new JointObjective(space, likelihood, componentCount, values)
        : likelihood is ResidualLikelihood residuals ? new ResidualLaplace(space, residuals, values)
        : new LaplaceObjective(space, (IStateSpaceLikelihood)likelihood, componentCount, values, states);
}
