using MathNet.Numerics;

namespace Mse.Assessment;

/// <summary>
/// What integrating out the recruitment deviations adds to the objective by Laplace's method: half the log-determinant of their Hessian.
/// A joint mode without it favours growth that lets recruits chase noise. It is too dear to find at every step, so it is a plane in the
/// other parameters (in the logs of the positive ones), moved until it touches at the optimum.
/// </summary>
internal sealed class LaplaceTerm
{
    private const int MostRounds = 20;

    // An undamped round that lowered the objective by this much would have moved the optimum by about half a standard error.
    private const double Settled = 0.15;

    // The plane is trusted for this many standard errors. Beyond them a steeper ramp keeps the search from running down it for ever.
    private const double Trusted = 3;

    private readonly Axis[] axes;
    private readonly double level;

    private LaplaceTerm(Axis[] axes, double level) => (this.axes, this.level) = (axes, level);

    /// <summary>
    /// Alternates between the optimum and the plane there, starting from an earlier fit's if one is given. The term is null if they do not settle.
    /// </summary>
    public static (LaplaceTerm? Term, Optimum Optimum) Find(ParameterSet parameters, SizeObjective objective, FitMethod method,
        (LaplaceTerm? Term, Optimum? Optimum) last = default)
    {
        Optimum Fit(LaplaceTerm term, Optimum? from)
        {
            objective.Laplace = new Lazy<LaplaceTerm?>(term);
            return Optimiser.Fit(parameters, objective, SizeStructure.SourceNames.Count, method,
                new OptimiserSettings { Retries = 0, MaxSteps = 1500 }, from);
        }

        LaplaceTerm term = last.Term ?? HoldingInitialF(parameters);
        Optimum optimum = Fit(term, last.Optimum);

        // Taking the whole of each new slope overshoots, and the less the data say the smaller the share must be.
        double share = 0.6, lastGain = double.PositiveInfinity;
        for (int round = 0, failures = 0; round < MostRounds && failures < 3 && optimum.Stop != OptimiserStop.BadStart; round++)
        {
            double before = optimum.Objective - term.Add(optimum.Values, new double[parameters.Count]);
            if (Measure(parameters, objective, optimum.Values) is not var (level, slopes)) break;
            term = new LaplaceTerm(AxesAt(parameters, optimum, slopes, term, share), level);
            optimum = Fit(term, optimum);
            double gain = (before + level - optimum.Objective) / (share * share);
            if (gain < -100) break;
            if (!optimum.Converged) failures++;
            else if (gain < Settled) return (term, optimum);
            (share, lastGain) = (gain > 0.7 * lastGain ? Math.Max(share / 2, 0.15) : share, gain);
        }

        return (null, optimum);
    }

    /// <summary>Returns the term at some values, and adds its slopes to the gradient.</summary>
    public double Add(ReadOnlySpan<double> values, Span<double> gradient)
    {
        double loss = level;
        foreach (Axis axis in axes)
        {
            double value = values[axis.Place], away = axis.Coordinate(value) - axis.Centre,
                beyond = Math.Max(0, Math.Abs(away) / axis.Error - Trusted);
            double steepness = 20 + 2 * Math.Abs(axis.Slope) * axis.Error, onset = beyond * beyond / (1 + beyond * beyond);
            loss += axis.Slope * away + steepness * beyond * onset;
            gradient[axis.Place] += (axis.Slope + Math.CopySign(steepness * onset * (3 - 2 * onset) / axis.Error, away)) / (axis.InLogs ? value : 1);
        }

        return loss;
    }

    // Left free, the joint mode may put the burn-in on the brink of collapse, where no plane fits.
    private static LaplaceTerm HoldingInitialF(ParameterSet parameters) =>
        new([.. parameters.FreePlaces(spec => spec.Name == SizeParameters.InitialFName)
            .Select(place => new Axis(place, true, Math.Log(ParameterSet.StartOf(parameters[place])), 0.1))], 0);

    private static Axis[] AxesAt(ParameterSet parameters, Optimum optimum, double[] slopes, LaplaceTerm last, double share)
    {
        Axis[] axes =
            [.. parameters.FreePlaces(spec => spec.Role == ParameterRole.Ordinary && spec.IsReported)
            .Select(place => new Axis(place, parameters[place].Lower >= 0))];
        double[] errors = optimum.StandardErrors(axes.Length, (values, coordinates) =>
        {
            for (int i = 0; i < axes.Length; i++) coordinates[i] = axes[i].Coordinate(values[axes[i].Place]);
        });
        return [.. axes.Select((axis, i) =>
        {
            double value = optimum.Values[axis.Place], before = last.axes.FirstOrDefault(old => old.Place == axis.Place).Slope;
            double slope = before + share * (slopes[axis.Place] * (axis.InLogs ? value : 1) - before);
            return axis with { Centre = axis.Coordinate(value), Error = errors[i] > 0 ? errors[i] : 1, Slope = slope };
        })];
    }

    // The term and its slope in each value, where the deviations are at their mode. The sampled density has the Jacobian that makes it theirs.
    private static (double Level, double[] Slopes)? Measure(ParameterSet parameters, SizeObjective objective, double[] at)
    {
        const double Step = 1e-6, Reach = 0.02;
        int[] effects = parameters.FreePlaces(spec => spec.Role == ParameterRole.Deviation);
        double[] components = new double[SizeStructure.SourceNames.Count], centre = new double[at.Length], slopes = new double[at.Length];
        (objective.Laplace, objective.ForSampling) = (null, true);
        double level = objective.Evaluate(at, slopes, components);
        objective.ForSampling = false;
        level -= objective.Evaluate(at, centre, components);
        Dense.AddScaled(slopes, -1, centre);
        double[] Change(double[] direction, double length)
        {
            double[] moved = [.. at], gradient = new double[at.Length];
            for (int i = 0; i < effects.Length; i++) moved[effects[i]] += length * direction[i];
            objective.Evaluate(moved, gradient, components);
            Dense.AddScaled(gradient, -1, centre);
            return gradient;
        }

        // The gradient of half the log-determinant is half the sum of the gradient's second differences along the axes of the covariance.
        double[][] rows = Array.ConvertAll(Dense.Square(effects.Length, 1), unit => Array.ConvertAll(Change(unit, Step), change => change / Step));
        double[][] factor = Array.ConvertAll(rows, row => Array.ConvertAll(effects, place => row[place]));
        if (Dense.Cholesky(factor) >= 0) return null;
        level += factor.Select((row, i) => Math.Log(row[i]) - Constants.LogSqrt2Pi).Sum();
        double[][] directions = Dense.InvertLower(factor);
        foreach (double[] direction in directions)
        {
            Dense.AddScaled(slopes, 0.5 / (Reach * Reach), Change(direction, Reach));
            Dense.AddScaled(slopes, 0.5 / (Reach * Reach), Change(direction, -Reach));
        }

        // The deviations' mode moves with the other parameters, which passes its slopes on to them.
        double[] inEffects = Array.ConvertAll(effects, place => slopes[place]), solved = new double[effects.Length];
        foreach (double[] direction in directions) Dense.AddScaled(solved, Dense.Dot(direction, inEffects), direction);
        for (int i = 0; i < effects.Length; i++) Dense.AddScaled(slopes, -solved[i], rows[i]);
        return double.IsFinite(level + slopes.Sum()) ? (level, slopes) : null;
    }

    private readonly record struct Axis(int Place, bool InLogs, double Centre = 0, double Error = 1, double Slope = 0)
    {
        public double Coordinate(double value) => InLogs ? Math.Log(value) : value;
    }
}
