namespace Mse.Inference;

/// <summary>
/// Stochastic approximation of the log step size that gives a mean acceptance. By Kesten's rule the gain falls only as the
/// acceptance crosses its target, so a far start is soon left, and a near one is hardly disturbed.
/// </summary>
internal sealed class StepSizeSearch(double start, double target)
{
    private const double FirstGain = 1.5;

    private double stepSize = start;
    private double lastExcess;
    private int crossings;

    /// <summary>The step size to try next.</summary>
    public double Next(double acceptance)
    {
        double excess = acceptance - target;
        if (excess * lastExcess < 0)
            crossings++;
        lastExcess = excess;
        stepSize *= Math.Exp(FirstGain / (1 + crossings / 2.0) * excess);
        return stepSize;
    }
}
