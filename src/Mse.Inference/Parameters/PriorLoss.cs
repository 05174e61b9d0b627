using MathNet.Numerics;

namespace Mse.Inference;

/// <summary>A prior's negative log density and its derivative. Truncation only adds a constant, which is left out.</summary>
internal readonly struct PriorLoss(Distribution prior)
{
    private readonly Family family = prior.Family;
    private readonly double first = prior.First;
    private readonly double second = prior.Second;
    private readonly double constant = prior.Family switch
    {
        Family.Normal or Family.Lognormal => Math.Log(prior.Second) + Constants.LogSqrt2Pi,
        Family.Uniform => Math.Log(prior.Max - prior.Min),
        Family.LogUniform => Math.Log(Math.Log(prior.Max / prior.Min)),
        Family.Gamma or Family.InverseGamma => SpecialFunctions.GammaLn(prior.First) - prior.First * Math.Log(prior.Second),
        Family.Beta => SpecialFunctions.BetaLn(prior.First, prior.Second),
        _ => Math.Log(Math.PI * prior.Second),
    };

    /// <summary>
    /// Whether <see cref="At"/> gives the density of the value's log.
    /// A mode then does not depend on a choice of sd, variance or precision.
    /// </summary>
    public bool IsOfLog => family is Family.Lognormal or Family.LogUniform or Family.Gamma or Family.InverseGamma;

    public (double Loss, double Slope) At(double x)
    {
        switch (family)
        {
            case Family.Normal:
                double z = (x - first) / second;
                return (constant + 0.5 * z * z, z / second);
            case Family.Lognormal:
                z = (Math.Log(x) - first) / second;
                return (constant + 0.5 * z * z, z / (second * x));
            case Family.Gamma:
                return (constant - first * Math.Log(x) + second * x, second - first / x);
            case Family.InverseGamma:
                return (constant + first * Math.Log(x) + second / x, (first - second / x) / x);
            case Family.Beta:
                return (
                    constant - (first - 1) * Math.Log(x) - (second - 1) * Math.Log(1 - x),
                    (second - 1) / (1 - x) - (first - 1) / x
                );
            case Family.Cauchy:
                z = (x - first) / second;
                return (constant + Math.Log(1 + z * z), 2 * z / (second * (1 + z * z)));
            default:
                return (constant, 0);
        }
    }
}
