namespace Mse.Assessment;

/// <summary>
/// What the Hessian of the recruitment effects lacks of its Gauss-Newton form, at their mode: (Q deviations) x rise² on the
/// diagonal, where Q is the prior's precision and rise the derivative of log recruits by the effect.
/// </summary>
internal sealed class ResidualCurvature
{
    private readonly SizeObjective objective;
    private readonly double[] at;
    private readonly double[] rises;

    public ResidualCurvature(SizeObjective objective, double[] at)
    {
        this.objective = objective;
        this.at = at;
        objective.Run(at);
        rises = objective.Stock.RecruitmentRises(objective.Values);
        double[] pulls = new double[rises.Length];
        DeviationPrior.Product(new double[rises.Length], objective.Values, objective.NewValues(), pulls, weight: 1);
        Diagonal = [.. pulls.Zip(rises, (pull, rise) => pull * rise * rise)];
    }

    public double[] Diagonal { get; }

    /// <summary>The gradient of a weighted sum of the diagonal, by every value.</summary>
    public double[] Gradient(double[] weights)
    {
        objective.Run(at);
        SizeValues slopes = objective.NewValues();
        double[] scaled = [.. weights.Zip(rises, (weight, rise) => weight * rise * rise)];
        DeviationPrior.Product(scaled, objective.Values, slopes, new double[rises.Length], weight: 1);
        objective.Stock.ClearSlopes();
        for (int i = 0; i < weights.Length; i++)
            objective.Stock.LogRiseSlopes[i] = 2 * weights[i] * Diagonal[i];
        objective.Stock.Reverse(objective.Values, slopes);
        double[] gradient = new double[at.Length];
        objective.Layout.Pack(slopes, gradient);
        return gradient;
    }
}
