using MathNet.Numerics.Distributions;

namespace Mse.Core;

/// <summary>
/// A named distribution, truncated to [Min, Max]. It is both a prior and a source of operating-model parameters.
/// <paramref name="First"/> and <paramref name="Second"/> are (mean, sd), (meanlog, sdlog), (shape, rate), (shape, scale),
/// (shape1, shape2) or (location, scale), by family.
/// </summary>
internal sealed record Distribution(
    Family Family,
    double First,
    double Second,
    double Min = double.NegativeInfinity,
    double Max = double.PositiveInfinity
)
{
    /// <summary>The lowest value that can be drawn.</summary>
    public double Lower => Family is Family.Normal or Family.Cauchy or Family.Uniform ? Min : Math.Max(Min, 0);

    public double Upper => Family is Family.Beta ? Math.Min(Max, 1) : Max;

    /// <summary>The probability that truncation keeps.</summary>
    public double Mass => WholeCdf(Upper) - WholeCdf(Lower);

    /// <summary>The log sd of a lognormal with this coefficient of variation.</summary>
    public static double LogSdOf(double cv) => Math.Sqrt(Math.Log(1 + cv * cv));

    public double Cdf(double value) => (WholeCdf(Math.Clamp(value, Lower, Upper)) - WholeCdf(Lower)) / Mass;

    public double Quantile(double probability)
    {
        double p = WholeCdf(Lower) + probability * Mass;
        double value = Family switch
        {
            Family.Normal => Normal.InvCDF(First, Second, p),
            Family.Lognormal => LogNormal.InvCDF(First, Second, p),
            Family.Uniform => Min + p * (Max - Min),
            Family.LogUniform => Min * Math.Pow(Max / Min, p),
            Family.Gamma => Gamma.InvCDF(First, Second, p),
            Family.InverseGamma => 1 / Gamma.InvCDF(First, Second, 1 - p),
            Family.Beta => Beta.InvCDF(First, Second, p),
            _ => Cauchy.InvCDF(First, Second, p),
        };
        return Math.Clamp(value, Lower, Upper);
    }

    public override string ToString()
    {
        string whole = Family switch
        {
            Family.Normal => Invariant($"normal, mean {First:G5}, sd {Second:G5}"),
            Family.Lognormal => Invariant($"lognormal, median {Math.Exp(First):G5}, log sd {Second:G5}"),
            Family.Uniform => "uniform",
            Family.LogUniform => "log-uniform",
            Family.Gamma => Invariant($"gamma, shape {First:G5}, rate {Second:G5}"),
            Family.InverseGamma => Invariant($"inverse gamma, shape {First:G5}, scale {Second:G5}"),
            Family.Beta => Invariant($"beta, shapes {First:G5} and {Second:G5}"),
            _ => Invariant($"Cauchy, location {First:G5}, scale {Second:G5}"),
        };
        return whole
            + (double.IsFinite(Min) ? Invariant($", from {Min:G5}") : "")
            + (double.IsFinite(Max) ? Invariant($", up to {Max:G5}") : "");
    }

    private double WholeCdf(double value) =>
        double.IsInfinity(value)
            ? (value > 0 ? 1 : 0)
            : Family switch
            {
                Family.Normal => Normal.CDF(First, Second, value),
                Family.Lognormal => value <= 0 ? 0 : LogNormal.CDF(First, Second, value),
                Family.Uniform => (value - Min) / (Max - Min),
                Family.LogUniform => Math.Log(value / Min) / Math.Log(Max / Min),
                Family.Gamma => Gamma.CDF(First, Second, value),
                Family.InverseGamma => value <= 0 ? 0 : 1 - Gamma.CDF(First, Second, 1 / value),
                Family.Beta => Beta.CDF(First, Second, value),
                _ => Cauchy.CDF(First, Second, value),
            };
}

internal enum Family
{
    Normal,
    Lognormal,
    Uniform,
    LogUniform,
    Gamma,
    InverseGamma,
    Beta,
    Cauchy,
}
