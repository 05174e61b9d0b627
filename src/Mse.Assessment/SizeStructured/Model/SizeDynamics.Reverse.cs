using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Mse.Assessment.SizeParameter;

namespace Mse.Assessment;

// The reverse pass. A "slope" is that of the log density in the quantity named.
internal sealed partial class SizeDynamics
{
    private const int InSelectivity = 0;
    private const int InM = 1;
    private readonly BinRows[] numberSlopes;
    private readonly BinRows[] survivorSlopes;
    private readonly BinRows binSlopes;
    private readonly double[] ssbSlopes;
    private double inLogUnfishedSsb;

    /// <summary>The likelihoods add to these five between <see cref="ClearSlopes"/> and <see cref="Reverse"/>.</summary>
    public BinRows[] CaughtSlopes { get; }

    public double[] FSlopes { get; }

    public double[] CatchSlopes { get; }

    public double[] MarginalCatchSlopes { get; }

    /// <summary>In the log of each of the <see cref="RecruitmentRises"/>.</summary>
    public double[] LogRiseSlopes { get; }

    public void ClearSlopes()
    {
        foreach (BinRows ofSex in CaughtSlopes)
            ofSex.All.Clear();
        Array.Clear(FSlopes);
        Array.Clear(CatchSlopes);
        Array.Clear(MarginalCatchSlopes);
        Array.Clear(LogRiseSlopes);
    }

    /// <summary>Carries the likelihoods' slopes back through the last <see cref="Run"/>, and adds them to the gradient.</summary>
    public void Reverse(SizeValues values, SizeValues gradient)
    {
        inLogUnfishedSsb = 0;
        Array.Clear(ssbSlopes);
        binSlopes.All.Clear();
        double inLogAlpha = 0;
        double inBeta = 0;
        int missing = values.MissingF.Length;
        for (int month = months - 1; month >= 0; month--)
        {
            double inLogRecruits = (numberSlopes[0][month + 1][0] + numberSlopes[1][month + 1][0]) / 2 * Recruits[month];
            double spawners = Spawners(month);
            double inLogCurve =
                month < data.FirstDeviation ? inLogRecruits : ReverseRecruit(values, gradient, month, inLogRecruits);
            inLogAlpha += inLogCurve;
            inBeta -= inLogCurve / (Curve.Beta + spawners);
            ssbSlopes[Math.Max(0, month - structure.RecruitmentDelay)] +=
                inLogCurve * Curve.Beta / (spawners * (Curve.Beta + spawners));
            for (int sex = 0; sex < 2; sex++)
                growth[sex]
                    .Back.Combine(numberSlopes[sex][month + 1], survivorSlopes[sex].Vectors(0), BinRows.Shape.LowerTriangle);

            // A solved F moves so as to hold the catch still, which acts as a slope in catch.
            double inF = FSlopes[month] + SlopeInF(month) + ReverseMarginalCatch(month);
            double inCatch = solved[month] ? -inF / MarginalCatch[month] : CatchSlopes[month];
            if (double.IsNaN(data.Catch[month]))
                gradient.MissingF[--missing] += inF + inCatch * MarginalCatch[month];
            ReverseDeaths(month, inCatch);
        }

        for (int sex = 0; sex < 2; sex++)
            growth[sex].Slopes.SetToOuterProducts(survivors[sex], numberSlopes[sex]);
        ReverseStart(values, gradient, inLogAlpha, inBeta);
        growth[0].Reverse(gradient);
        gradient[LinfMaleDifference] += growth[1].Reverse(gradient);
        structure.Selectivity.Reverse(values.Selectivity, Biology.Selectivity, binSlopes[InSelectivity], gradient.Selectivity);
        foreach (double slope in binSlopes[InM])
            gradient[M] += slope;
    }

    // Returns the slope in the log of the curve's recruits. The gradient already holds that of the deviations' own density.
    private double ReverseRecruit(SizeValues values, SizeValues gradient, int month, double inLogRecruits)
    {
        int place = month - data.FirstDeviation;
        double inLogCurve = values.EffectsAreGiven ? -gradient.Deviations[place] : inLogRecruits;
        double inBoth = gradient.Deviations[place] + inLogRecruits;
        gradient[RecruitmentSd] -= inLogCurve * values[RecruitmentSd];
        if (!values.EffectsAreGiven)
        {
            gradient.Deviations[place] = inBoth;
            return inLogCurve;
        }

        (double rise, double logRiseSlope) = effects.Slopes(month, Recruits[month] / values[R0]);
        double inEffect = inBoth * rise + LogRiseSlopes[place] * logRiseSlope;
        gradient.Effects[place] = inEffect;
        gradient[R0] += inBoth / values[R0];
        ssbSlopes[month] -= RecruitmentEffects.Gain * inEffect / Ssb[month];
        inLogUnfishedSsb += RecruitmentEffects.Gain * inEffect;
        return inLogCurve;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SlopeInF(int month)
    {
        Span<Vector512<double>> selected = selectivity.Vectors(0);
        Span<Vector512<double>> rise = caughtSlope.Vectors(month);
        Span<Vector512<double>> survive = survival.Vectors(month);
        Span<Vector512<double>> females = Numbers[0].Vectors(month);
        Span<Vector512<double>> males = Numbers[1].Vectors(month);
        Span<Vector512<double>> inLiveFemales = survivorSlopes[0].Vectors(0);
        Span<Vector512<double>> inLiveMales = survivorSlopes[1].Vectors(0);
        Span<Vector512<double>> inCaughtFemales = CaughtSlopes[0].Vectors(month);
        Span<Vector512<double>> inCaughtMales = CaughtSlopes[1].Vectors(month);
        Vector512<double> sum = default;
        for (int at = 0; at < selected.Length; at++)
        {
            Vector512<double> ifCaught = females[at] * inCaughtFemales[at] + males[at] * inCaughtMales[at];
            Vector512<double> ifAlive = females[at] * inLiveFemales[at] + males[at] * inLiveMales[at];
            sum += selected[at] * (rise[at] * ifCaught - survive[at] * ifAlive);
        }

        return EightLanes.Sum(sum);
    }

    // The marginal catch is the sum of weight x numbers x selectivity x rise, where rise = h + F x selectivity x dh/dZ and h = (1
    // - exp(-Z)) / Z.
    // Returns its part of the slope in F. Its part in the numbers is left to ReverseDeaths.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ReverseMarginalCatch(int month)
    {
        double f = F[month];
        double slope = MarginalCatchSlopes[month];
        if (slope == 0)
            return 0;
        Span<Vector512<double>> females = Numbers[0].Vectors(month);
        Span<Vector512<double>> males = Numbers[1].Vectors(month);
        Span<Vector512<double>> selected = selectivity.Vectors(0);
        Span<Vector512<double>> weight = kilograms.Vectors(0);
        Span<Vector512<double>> survive = survival.Vectors(month);
        Span<Vector512<double>> mean = meanAlive.Vectors(month);
        Span<Vector512<double>> rise = caughtSlope.Vectors(month);
        Span<Vector512<double>> inSelectivity = binSlopes.Vectors(InSelectivity);
        Span<Vector512<double>> inM = binSlopes.Vectors(InM);
        Vector512<double> inF = default;
        Vector512<double> m = Vector512.Create(Biology.MPerMonth);
        for (int at = 0; at < selected.Length; at++)
        {
            Vector512<double> fishing = selected[at] * f;
            Vector512<double> inverse = Vector512<double>.One / (m + fishing);
            Vector512<double> fall = (survive[at] - mean[at]) * inverse;
            Vector512<double> byM = fall - fishing * inverse * (survive[at] + fall + fall);
            Vector512<double> byFishing = byM + fall;
            Vector512<double> stock = (females[at] + males[at]) * weight[at] * slope;
            inSelectivity[at] += stock * (rise[at] + fishing * byFishing);
            inM[at] += stock * selected[at] * byM;
            inF += stock * selected[at] * selected[at] * byFishing;
        }

        return EightLanes.Sum(inF);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReverseDeaths(int month, double inCatch)
    {
        Span<Vector512<double>> selected = selectivity.Vectors(0);
        Span<Vector512<double>> weight = kilograms.Vectors(0);
        Span<Vector512<double>> spawning = spawningKilograms.Vectors(0);
        Span<Vector512<double>> survive = survival.Vectors(month);
        Span<Vector512<double>> mean = meanAlive.Vectors(month);
        Span<Vector512<double>> rise = caughtSlope.Vectors(month);
        Span<Vector512<double>> inSelectivity = binSlopes.Vectors(InSelectivity);
        Span<Vector512<double>> inM = binSlopes.Vectors(InM);
        double f = F[month];
        double inMarginal = MarginalCatchSlopes[month];
        double inSsb = ssbSlopes[month];
        Span<Vector512<double>> females = Numbers[0].Vectors(month);
        Span<Vector512<double>> males = Numbers[1].Vectors(month);
        Span<Vector512<double>> inFemales = numberSlopes[0].Vectors(month);
        Span<Vector512<double>> inMales = numberSlopes[1].Vectors(month);
        Span<Vector512<double>> inLiveFemales = survivorSlopes[0].Vectors(0);
        Span<Vector512<double>> inLiveMales = survivorSlopes[1].Vectors(0);
        Span<Vector512<double>> inCaughtFemales = CaughtSlopes[0].Vectors(month);
        Span<Vector512<double>> inCaughtMales = CaughtSlopes[1].Vectors(month);
        for (int at = 0; at < selected.Length; at++)
        {
            Vector512<double> femaleCaught = inCaughtFemales[at] + weight[at] * inCatch;
            Vector512<double> maleCaught = inCaughtMales[at] + weight[at] * inCatch;
            Vector512<double> femaleAlive = inLiveFemales[at] * survive[at];
            Vector512<double> maleAlive = inLiveMales[at] * survive[at];
            Vector512<double> ifCaught = females[at] * femaleCaught + males[at] * maleCaught;
            Vector512<double> inFishing = ifCaught * rise[at] - (females[at] * femaleAlive + males[at] * maleAlive);
            Vector512<double> caughtShare = selected[at] * mean[at] * f;
            Vector512<double> ofMarginal = selected[at] * weight[at] * rise[at] * inMarginal;
            inSelectivity[at] += inFishing * f;
            inM[at] += inFishing - ifCaught * mean[at];
            inFemales[at] = femaleAlive + femaleCaught * caughtShare + ofMarginal + spawning[at] * inSsb;
            inMales[at] = maleAlive + maleCaught * caughtShare + ofMarginal;
        }
    }

    // Alpha = 4 h r0 / (5h - 1) and Beta = unfished SSB x (1 - h) / (5h - 1).
    private void ReverseStart(SizeValues values, SizeValues gradient, double inLogAlpha, double inBeta)
    {
        double h = values[Steepness];
        double r0 = values[R0];
        double inUnfishedSsb = inBeta * (1 - h) / (5 * h - 1) + inLogUnfishedSsb / UnfishedSsb;
        gradient[Steepness] -= inLogAlpha / (h * (5 * h - 1)) + inBeta * 4 * UnfishedSsb / ((5 * h - 1) * (5 * h - 1));
        gradient[R0] += (inLogAlpha + inUnfishedSsb * UnfishedSsb) / r0;
        ReverseEquilibrium(0, 0, unfishedPerRecruit, spawningKilograms[0], inUnfishedSsb * r0);
        for (int sex = 0; sex < 2; sex++)
        {
            gradient[R0] += BinRows.Dot(numberSlopes[sex].Vectors(0), Numbers[sex].Vectors(0)) / r0;
            gradient[InitialF] += ReverseEquilibrium(sex, values[InitialF], initialPerRecruit, numberSlopes[sex][0], r0);
        }
    }

    // N = (N x survival) G + recruits, so its slopes solve the transposed system from the last bin down. Returns the slope in F.
    private double ReverseEquilibrium(int sex, double f, double[] perRecruit, ReadOnlySpan<double> direct, double factor)
    {
        Span<double> total = stackalloc double[bins];
        double inF = 0;
        for (int from = bins - 1; from >= 0; from--)
        {
            Span<double> row = growth[sex].Forward[from];
            Span<double> inRow = growth[sex].Slopes[from];
            double survive = Math.Exp(-Biology.MPerMonth - f * Biology.Selectivity[from]);
            double alive = survive * perRecruit[sex * bins + from];
            double onward = 0;
            for (int to = from + 1; to < bins; to++)
                onward += row[to] * total[to];
            total[from] = (factor * direct[from] + survive * onward) / (1 - survive * row[from]);
            for (int to = from; to < bins; to++)
                inRow[to] += alive * total[to];
            double inZ = -alive * (onward + row[from] * total[from]);
            binSlopes[InM][from] += inZ;
            binSlopes[InSelectivity][from] += inZ * f;
            inF += inZ * Biology.Selectivity[from];
        }

        return inF;
    }
}
