namespace Mse.Inference;

/// <summary>Dual averaging of the log step size towards a mean acceptance (Hoffman and Gelman 2014, section 3.2).</summary>
internal sealed class StepSizeSearch(double start, double target)
{
    private readonly double centre = Math.Log(2 * start);
    private double shortfall;
    private double logMean = Math.Log(start);
    private int count;

    /// <summary>The step size to keep.</summary>
    public double Settled => Math.Exp(logMean);

    /// <summary>The step size to try next.</summary>
    public double Next(double acceptance)
    {
        count++;
        shortfall += (target - acceptance - shortfall) / (count + 10);
        double logStep = centre - Math.Sqrt(count) / 0.1 * shortfall;
        logMean += (logStep - logMean) * Math.Pow(count, -0.75);
        return Math.Exp(logStep);
    }
}
