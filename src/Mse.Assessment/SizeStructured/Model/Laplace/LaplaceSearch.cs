namespace Mse.Assessment;

/// <summary>
/// The mode with the recruitment deviations integrated out, and the term that makes it the optimum of the size model's objective.
/// </summary>
internal sealed record MarginalMode(LaplaceTerm Term, Optimum Optimum);

/// <summary>
/// Minimises the Laplace marginal by Levenberg's method. Each round minimises the joint objective plus a damped
/// <see cref="LaplaceTerm"/>, and keeps the step if the marginal, measured anew, fell. The damping is no part of the answer.
/// </summary>
internal sealed class LaplaceSearch(ParameterSet parameters, SizeObjective objective, FitMethod method)
{
    private const int MostRounds = 30;
    private const int MostSteps = 1500;

    // A step that gains this little is a quarter of a standard error.
    private const double Settled = 0.03;

    // And this is one standard error, which the term's curvature can bridge.
    private const double Confirmed = 0.5;

    // The most by which a term may be out at an optimum.
    private const double LargestError = 1;
    private const double Tolerance = 1e-7;

    // Damping is a precision on each axis. It changes by a factor in each round.
    private const double FirstDamping = 10;
    private const double LightDamping = 1;
    private const double DampingFactor = 4;

    // The standard errors for which a term may keep falling.
    private const double Trusted = 5;

    private static readonly OptimiserSettings Settings = new() { Retries = 1, MaxSteps = MostSteps };
    private readonly LaplaceAxes axes = new(parameters, method);
    private readonly ParameterSpace space = new(parameters, parameters.FreePlaces(), method);

    /// <summary>
    /// The term at the mode, starting from an earlier fit's if one is given. Null if the search does not settle.
    /// </summary>
    public LaplaceTerm? Find(MarginalMode? earlier = null)
    {
        Optimum start = Fit(earlier?.Term ?? HoldingInitialF(), earlier?.Optimum);
        if (start.Curvature is null || Measure(start.Values) is not { } point)
            return null;
        double[][] inverse = start.Curvature.Inverse();
        double[][] learnt = Dense.Square(axes.Count);
        double damping = FirstDamping;
        LaplaceTerm? nearly = null;
        for (int round = 0; round < MostRounds; round++)
        {
            double marginal = Marginal(point);
            double[][] guide = Dense.Copy(inverse);
            (double[] values, double loss) = Descend(Expand(point, Damped(learnt, damping), inverse), guide);
            double hoped = marginal - loss;
            if (hoped < Settled && damping < LightDamping)
            {
                // The curvature can flatten the marginal, and so show its mode to be further off.
                LaplaceTerm term = Expand(point, MeasureCurvature(point), inverse);
                double fall = marginal - Descend(term, Dense.Copy(inverse)).Loss;
                if (fall < Confirmed)
                    return term;
                nearly = fall < LargestError ? term : null;
            }

            LaplacePoint? next = Measure(values);
            double gain = next is null ? double.NaN : marginal - Marginal(next);
            if (next is not null)
                Learn(learnt, point, next);
            if (gain > hoped / 2 || hoped < Settled)
                damping /= DampingFactor;
            else if (!(gain > 0))
                damping = Math.Max(DampingFactor * damping, LightDamping);
            if (!(gain > 0))
                continue;
            point = next!;
            inverse = guide;
        }

        // The marginal has small steps where the effects change their mode, and the search can come to rest against one.
        if (nearly is not null)
            nearly.IsRough = true;
        return nearly;
    }

    /// <summary>The same, with the optimum.</summary>
    public MarginalMode? FindMode(MarginalMode? earlier = null)
    {
        if (Find(earlier) is not { } term)
            return null;
        Optimum optimum = FitFromCentre(term);
        return optimum.Converged && Holds(term, optimum) ? new MarginalMode(term, optimum) : null;
    }

    /// <summary>The optimum beside a term's centre. Far from there the term is wrong, and can make up others.</summary>
    public Optimum FitFromCentre(LaplaceTerm term) => Fit(term, StartAt(term));

    /// <summary>A term's centre, as a warm start for the optimiser.</summary>
    private Optimum StartAt(LaplaceTerm term) =>
        new(space, space.PointOf(term.Centre.Values), term.Centre.Values, _ => [])
        {
            Stop = OptimiserStop.Converged,
            Objective = 0,
            MaxGradient = 0,
            FindRidge = (_, _) => [],
        };

    /// <summary>Whether a term is true where an optimisation with it ended, which may be at another of several optima.</summary>
    public bool Holds(LaplaceTerm term, Optimum optimum)
    {
        if (term.IsNear(optimum))
            return true;
        return Measure(optimum.Values) is { } point && Math.Abs(Marginal(point) - optimum.Objective) < LargestError;
    }

    /// <summary>The objective with the deviations integrated out.</summary>
    public double Marginal(LaplacePoint point) =>
        FromCentre(new LaplaceTerm(axes, point, Dense.Square(axes.Count), deepestFall: 0)).Loss;

    private static double[][] Damped(double[][] curvature, double damping)
    {
        double[][] damped = Dense.Copy(curvature);
        for (int i = 0; i < damped.Length; i++)
            damped[i][i] += damping;
        return damped;
    }

    // The symmetric rank-one update (Nocedal and Wright 2006, section 6.2), made only where it adds curvature and so shortens the
    // steps.
    private static void Learn(double[][] curvature, LaplacePoint from, LaplacePoint to)
    {
        double[] step = [.. to.Coordinates.Zip(from.Coordinates, (after, before) => after - before)];
        double[] miss = [.. curvature.Select((row, i) => to.Slopes[i] - from.Slopes[i] - Dense.Dot(step, row))];
        double along = Dense.Dot(miss, step);
        if (along <= 0.01 * Math.Sqrt(Dense.Dot(miss, miss) * Dense.Dot(step, step)))
            return;
        for (int i = 0; i < miss.Length; i++)
            Dense.AddScaled(curvature[i], miss[i] / along, miss);
    }

    // Each axis costs a measurement, and the term's curvature is a large part of the whole only in the parameters of the
    // deviations' density.
    // The steps are about a standard error long, and lead to smoother recruitment, where the effects are sure to have one mode.
    private double[][] MeasureCurvature(LaplacePoint point)
    {
        const double Step = 0.1;
        int sd = AxisOf(SizeParameters.RecruitmentSdName);
        int autocorrelation = AxisOf(SizeParameters.AutocorrelationName);
        int[] bent = [.. ((int[])[sd, autocorrelation]).Where(axis => axis >= 0)];
        double[][] curvature = Dense.Square(axes.Count);
        foreach (int i in bent)
        {
            double[] moved = [.. point.Values];
            int place = axes.Places[i];
            moved[place] += Step * (i == sd ? -moved[place] : 1 - moved[place]);
            if (Measure(WithEffectsAtMode(moved, point.EffectCovariance)) is not { } near)
                continue;
            foreach (int j in bent)
            {
                double half = (near.Slopes[j] - point.Slopes[j]) / (near.Coordinates[i] - point.Coordinates[i]) / 2;
                curvature[i][j] += half;
                curvature[j][i] += half;
            }
        }

        return curvature;
    }

    private double[] WithEffectsAtMode(double[] values, double[][] covariance)
    {
        objective.Laplace = null;
        var effects = new ParameterSpace(parameters, parameters.FreePlaces(spec => spec.Role == ParameterRole.Deviation), method);
        var search = new QuasiNewton(
            new JointObjective(effects, objective, SizeStructure.SourceNames.Count, values),
            effects.PointOf(values)
        );
        search.Descend(Dense.Copy(covariance), Tolerance, MostSteps, CancellationToken.None);
        effects.Place(search.Point, values);
        return values;
    }

    // Over n standard errors a term falls by at most n x its steepest slope in those units, and n² / 2 for its curvature.
    private LaplaceTerm Expand(LaplacePoint point, double[][] curvature, double[][] inverse)
    {
        double[] byValue = new double[parameters.Count];
        double[] slopes = new double[space.Dimension];
        for (int axis = 0; axis < axes.Count; axis++)
            byValue[axes.Places[axis]] = point.Slopes[axis] / axes.Stretch(axis, point.Values);
        double[] at = space.PointOf(point.Values);
        for (int i = 0; i < slopes.Length; i++)
            slopes[i] = byValue[space.Places[i]] * space.TransformOf(i).At(at[i]).Slope;
        double steepest = Math.Sqrt(Math.Abs(inverse.Select((row, i) => slopes[i] * Dense.Dot(slopes, row)).Sum()));
        return new LaplaceTerm(axes, point, curvature, Trusted * steepest + Trusted * Trusted / 2);
    }

    // For the first, joint, mode. Left free, that may put the burn-in on the brink of collapse.
    private LaplaceTerm HoldingInitialF()
    {
        const double LogSd = 0.1;
        double[] values = parameters.StartValues();
        double[][] curvature = Dense.Square(axes.Count);
        if (AxisOf(SizeParameters.InitialFName) is >= 0 and int axis)
            curvature[axis][axis] = 1 / (LogSd * LogSd);
        return new LaplaceTerm(
            axes,
            new LaplacePoint(values, axes.Coordinates(values), 0, new double[axes.Count]),
            curvature,
            deepestFall: 0
        );
    }

    private int AxisOf(string name) => Array.IndexOf(axes.Places, parameters.IndexOf(name));

    private LaplacePoint? Measure(double[] values) => LaplaceMeasurement.At(parameters, axes, objective, values);

    private Optimum Fit(LaplaceTerm term, Optimum? from)
    {
        objective.Laplace = new Lazy<LaplaceTerm?>(term);
        return Optimiser.Fit(parameters, objective, SizeStructure.SourceNames.Count, method, Settings, from);
    }

    private QuasiNewton FromCentre(LaplaceTerm term)
    {
        objective.Laplace = new Lazy<LaplaceTerm?>(term);
        double[] values = term.Centre.Values;
        return new QuasiNewton(
            new JointObjective(space, objective, SizeStructure.SourceNames.Count, [.. values]),
            space.PointOf(values)
        );
    }

    // Updates the inverse Hessian.
    private (double[] Values, double Loss) Descend(LaplaceTerm term, double[][] inverse)
    {
        QuasiNewton search = FromCentre(term);
        search.Descend(inverse, Tolerance, MostSteps, CancellationToken.None);
        double[] values = [.. term.Centre.Values];
        space.Place(search.Point, values);
        return (values, search.Loss);
    }
}
