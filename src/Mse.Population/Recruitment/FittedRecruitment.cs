namespace Mse.Population;

internal enum RecruitmentCurve
{
    Mean,
    BevertonHolt,
    Ricker,
    Power,
}

/// <summary>Recruits as a function of the SSB a year before.</summary>
internal readonly record struct FittedRecruitment(RecruitmentCurve Form, double Alpha, double Beta)
{
    public double Expected(double ssb) =>
        Form switch
        {
            RecruitmentCurve.BevertonHolt => new BevertonHolt(Alpha, Beta).Recruits(ssb),
            RecruitmentCurve.Ricker => new Ricker(Alpha, Beta).Recruits(ssb),
            RecruitmentCurve.Power => Alpha * Math.Pow(ssb, Beta),
            _ => Alpha,
        };

    /// <summary>The recruits that replace themselves. A power of 1 or more has no stable level.</summary>
    public double AtEquilibrium(double ssbPerRecruit) =>
        Form switch
        {
            RecruitmentCurve.BevertonHolt => new BevertonHolt(Alpha, Beta).EquilibriumRecruits(ssbPerRecruit),
            RecruitmentCurve.Ricker => new Ricker(Alpha, Beta).EquilibriumRecruits(ssbPerRecruit),
            RecruitmentCurve.Power => Beta < 1 ? Math.Pow(Alpha * Math.Pow(ssbPerRecruit, Beta), 1 / (1 - Beta)) : double.NaN,
            _ => Alpha,
        };
}
