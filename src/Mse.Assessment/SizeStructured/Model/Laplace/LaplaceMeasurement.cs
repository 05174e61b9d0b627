using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Mse.Assessment;

/// <summary>
/// Finds the Laplace term and its slopes at a mode of the recruitment effects, with two gradients for each effect.
/// The term is ln det H / 2 to first order in the <see cref="ResidualCurvature"/> R: (ln det G - tr(R / G)) / 2, with G = H + R.
/// </summary>
/// <remarks>
/// The whole ln det H falls without limit where a pulse of recruits could belong to either of two months, and a search runs
/// there.
/// ln det G alone misses the skew of the deviations, which puts r0 too high.
/// </remarks>
internal sealed class LaplaceMeasurement
{
    // The step of the Hessian's differences, and that along each axis in standard errors.
    private const double Step = 1e-6;
    private const double Reach = 0.004;

    private readonly SizeObjective objective;
    private readonly int[] effects;
    private readonly double[] at;
    private readonly double[] centre;
    private readonly double[] slopes;
    private readonly double[] components = new double[SizeStructure.SourceNames.Count];

    private LaplaceMeasurement(ParameterSet parameters, SizeObjective objective, double[] at)
    {
        this.objective = objective;
        this.at = at;
        effects = parameters.FreePlaces(spec => spec.Role == ParameterRole.Deviation);
        centre = new double[at.Length];
        slopes = new double[at.Length];
    }

    /// <summary>Null if the effects are not at a mode.</summary>
    public static LaplacePoint? At(ParameterSet parameters, LaplaceAxes axes, SizeObjective objective, double[] values) =>
        new LaplaceMeasurement(parameters, objective, values).Measure(axes);

    private LaplacePoint? Measure(LaplaceAxes axes)
    {
        double level = Jacobian();
        double[][] rows = Array.ConvertAll(Dense.Square(effects.Length, 1), unit =>
            Array.ConvertAll(Change(unit, Step), change => change / Step)
        );
        double[][] hessian = Array.ConvertAll(rows, OfEffects);
        level += Determinant(rows, hessian);
        if (!double.IsFinite(level) || Dense.Cholesky(hessian) >= 0)
            return null;

        // The effects' mode moves with the other parameters, which passes its slopes on to them.
        double[][] covariance = Dense.OuterSum(Dense.InvertLower(hessian), effects.Length);
        double[] inEffects = OfEffects(slopes);
        for (int i = 0; i < effects.Length; i++)
            Dense.AddScaled(slopes, -Dense.Dot(inEffects, covariance[i]), rows[i]);
        double[] along = [.. axes.Places.Select((place, axis) => slopes[place] * axes.Stretch(axis, at))];
        return double.IsFinite(along.Sum())
            ? new LaplacePoint(at, axes.Coordinates(at), level, along) { EffectCovariance = covariance }
            : null;
    }

    // The sampled density has the Jacobian that makes the determinant that of the deviations, and lacks their rough volume.
    private double Jacobian()
    {
        objective.Laplace = null;
        objective.ForSampling = true;
        double sampled = objective.Evaluate(at, slopes, components);
        objective.ForSampling = false;
        double joint = objective.Evaluate(at, centre, components);
        Dense.AddScaled(slopes, -1, centre);
        return sampled - joint;
    }

    // Along the axes v of G's inverse that make R diagonal, with r = v'Rv, the differential is the sum of ((1 + r) v' dH v + r v'
    // dR v) / 2.
    // The gradient of v'Hv is the second derivative of the objective's gradient along v: twice what its change has beyond the
    // linear, over the step².
    private double Determinant(double[][] rows, double[][] hessian)
    {
        var residual = new ResidualCurvature(objective, at);
        double[][] factor = Dense.Copy(hessian);
        for (int i = 0; i < effects.Length; i++)
            factor[i][i] += residual.Diagonal[i];
        if (Dense.Cholesky(factor) >= 0)
            return double.NaN;
        double[] weights = new double[effects.Length];
        double level = factor.Select((row, i) => Math.Log(row[i]) - Constants.LogSqrt2Pi).Sum();
        foreach ((double[] axis, double share) in Diagonalise(Dense.InvertLower(factor), residual.Diagonal))
        {
            level -= share / 2;
            double[] bend = Change(axis, Reach);
            for (int i = 0; i < rows.Length; i++)
                Dense.AddScaled(bend, -Reach * axis[i], rows[i]);
            Dense.AddScaled(slopes, (1 + share) / (Reach * Reach), bend);
            for (int i = 0; i < weights.Length; i++)
                weights[i] += share * axis[i] * axis[i];
        }

        Dense.AddScaled(slopes, 0.5, residual.Gradient(weights));
        return level;
    }

    private static IEnumerable<(double[] Axis, double Share)> Diagonalise(double[][] directions, double[] diagonal)
    {
        double[][] scaled = Array.ConvertAll(directions, direction =>
            direction.Zip(diagonal, (step, curvature) => step * curvature).ToArray()
        );
        Matrix<double> whitened = CreateMatrix.Dense(diagonal.Length, diagonal.Length, (i, j) =>
            Dense.Dot(scaled[Math.Min(i, j)], directions[Math.Max(i, j)])
        );
        Evd<double> eigen = whitened.Evd(Symmetricity.Symmetric);
        double[][] rotation = eigen.EigenVectors.ToColumnArrays();
        for (int k = 0; k < diagonal.Length; k++)
        {
            double[] axis = new double[diagonal.Length];
            for (int i = 0; i < axis.Length; i++)
                Dense.AddScaled(axis, rotation[k][i], directions[i]);
            yield return (axis, eigen.EigenValues[k].Real);
        }
    }

    private double[] OfEffects(double[] byValue) => Array.ConvertAll(effects, place => byValue[place]);

    // In the gradient, when the effects move.
    private double[] Change(double[] direction, double length)
    {
        double[] moved = [.. at];
        double[] gradient = new double[at.Length];
        for (int i = 0; i < effects.Length; i++)
            moved[effects[i]] += length * direction[i];
        objective.Evaluate(moved, gradient, components);
        Dense.AddScaled(gradient, -1, centre);
        return gradient;
    }
}
