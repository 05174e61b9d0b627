using System.Runtime.CompilerServices;

namespace Mse.Operating;

/// <summary>One replicate of the size model. <paramref name="biologyAt"/> gives the biology with growth K multiplied.</summary>
internal sealed class SizeDraw(SizeBiology biology, Func<double, SizeBiology> biologyAt, SizeRecruitment recruitment) : IStockDraw
{
    private readonly Dictionary<double, PackedGrowth> growth = [];

    public SizeBiology Biology => biology;

    public BevertonHolt Curve => recruitment.Curve;

    public Draw Source { get; init; }

    public double Catchability { get; init; }

    public double StartF { get; init; }

    /// <summary>The weights that reference points follow.</summary>
    public required double[] FishingPattern { get; init; }

    /// <summary>Females, then males.</summary>
    public required double[] StartNumbers { get; init; }

    /// <summary>SSB one month before the start, two months before, and so on. Null if it was the starting SSB.</summary>
    public double[]? EarlierSsb { get; init; }

    /// <summary>By month: the season times exp(deviation - sd²/2).</summary>
    public required double[] RecruitmentMultipliers { get; init; }

    public PackedGrowth GrowthAt(double multiplier)
    {
        if (!growth.TryGetValue(multiplier, out PackedGrowth? packed))
            growth[multiplier] = packed = new PackedGrowth(BiologyAt(multiplier));
        return packed;
    }

    /// <summary>Carrying capacity scales both axes of the curve, which keeps its steepness.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T Alpha, T Beta) CurveUnder<T>(T alpha, T beta, in Pressures pressures)
        where T : struct, ILanes<T> =>
        (alpha * pressures.Recruitment * pressures.CarryingCapacity, beta * pressures.CarryingCapacity);

    public SizeRecruitment RecruitmentUnder(in Pressures pressures)
    {
        (Lanes1 alpha, Lanes1 beta) = CurveUnder<Lanes1>(Curve.Alpha, Curve.Beta, pressures);
        return recruitment with { Curve = new BevertonHolt(alpha.Value, beta.Value) };
    }

    public SizeBiology BiologyUnder(in Pressures pressures) =>
        BiologyAt(pressures.Growth) with
        {
            MPerMonth = biology.MPerMonth * pressures.NaturalMortality,
        };

    public Func<double, Equilibrium> EquilibriumUnder(Pressures pressures)
    {
        SizeBiology changed = BiologyUnder(pressures);
        SizeRecruitment recruits = RecruitmentUnder(pressures);
        return f => SizeCycle.Settle(changed, recruits, f, FishingPattern);
    }

    private SizeBiology BiologyAt(double growthMultiplier) => growthMultiplier == 1 ? biology : biologyAt(growthMultiplier);
}
