using System.Runtime.CompilerServices;

namespace Mse.Population;

/// <summary>R = Alpha S / (Beta + S): Alpha is the asymptote, and Beta the spawning stock that gives half of it.</summary>
internal readonly record struct BevertonHolt(double Alpha, double Beta)
{
    /// <summary>R = 4 h R0 S / (S0 (1 - h) + S (5h - 1)).</summary>
    public static BevertonHolt FromSteepness(double steepness, double unfishedRecruits, double unfishedSsb) =>
        new(4 * steepness * unfishedRecruits / (5 * steepness - 1), unfishedSsb * (1 - steepness) / (5 * steepness - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Recruits<T>(T ssb, T alpha, T beta)
        where T : struct, ILanes<T> => (ssb > 0) & (alpha * ssb / (beta + ssb));

    public double Recruits(double ssb) => Recruits<Lanes1>(ssb, Alpha, Beta).Value;

    /// <summary>The recruits that replace themselves, which is none past collapse.</summary>
    public double EquilibriumRecruits(double ssbPerRecruit) => ssbPerRecruit > 0 ? Math.Max(0, Alpha - Beta / ssbPerRecruit) : 0;
}

/// <summary>R = Alpha S exp(-Beta S).</summary>
internal readonly record struct Ricker(double Alpha, double Beta)
{
    /// <summary>R = S / (S0 / R0) x (5h)^(1.25 (1 - S / S0)), which gives h R0 at a fifth of S0.</summary>
    public static Ricker FromSteepness(double steepness, double unfishedRecruits, double unfishedSsbPerRecruit)
    {
        double compensation = 1.25 * Math.Log(5 * steepness);
        return new Ricker(
            Math.Exp(compensation) / unfishedSsbPerRecruit,
            compensation / (unfishedRecruits * unfishedSsbPerRecruit)
        );
    }

    public double Recruits(double ssb) => Alpha * ssb * Math.Exp(-Beta * ssb);

    /// <summary>The recruits that replace themselves, which is none past collapse.</summary>
    public double EquilibriumRecruits(double ssbPerRecruit) =>
        Alpha * ssbPerRecruit > 1 ? Math.Log(Alpha * ssbPerRecruit) / (Beta * ssbPerRecruit) : 0;
}

/// <summary>R = Plateau x min(1, S / Breakpoint).</summary>
internal readonly record struct HockeyStick(double Plateau, double Breakpoint)
{
    public double Recruits(double ssb) => Plateau * Math.Min(1, ssb / Breakpoint);

    /// <summary>The recruits that replace themselves, which is none past collapse.</summary>
    public double EquilibriumRecruits(double ssbPerRecruit) => Plateau * ssbPerRecruit >= Breakpoint ? Plateau : 0;
}
