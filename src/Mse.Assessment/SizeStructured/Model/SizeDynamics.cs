using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Mse.Assessment.SizeParameter;

namespace Mse.Assessment;

/// <summary>
/// The stock's history for one set of parameters, with F solved from each month's catch. It keeps what the reverse pass needs,
/// so each thread has its own. Arrays by sex have females first; rows are months.
/// </summary>
internal sealed partial class SizeDynamics
{
    /// <summary>The highest F a month. A catch that needs more is not taken in full.</summary>
    public const double HighestF = 5;

    private readonly SizeStructure structure;
    private readonly SizeData data;
    private readonly RecruitmentEffects effects;
    private readonly int bins;
    private readonly int months;

    // Rows of one: kg an animal, kg of spawners a female, and selectivity.
    private readonly BinRows kilograms;
    private readonly BinRows spawningKilograms;
    private readonly BinRows selectivity;
    private readonly SexGrowth[] growth;
    private readonly CatchSeries catchSeries;
    private readonly BinRows[] survivors;

    // By month and bin: exp(-Z); (1 - exp(-Z)) / Z; and the slope of the share caught in F x selectivity.
    private readonly BinRows survival;
    private readonly BinRows meanAlive;
    private readonly BinRows caughtSlope;

    // By month: whether F was solved for.
    private readonly bool[] solved;
    private double[] unfishedPerRecruit = [];
    private double[] initialPerRecruit = [];

    public SizeDynamics(SizeStructure structure, SizeData data)
    {
        this.structure = structure;
        this.data = data;
        bins = structure.Bins.Count;
        months = data.Months;
        LogRiseSlopes = new double[months - data.FirstDeviation];
        effects = new RecruitmentEffects(data);
        double[] weights = Array.ConvertAll(structure.Bins.MidWeight, grams => grams * SizeBiology.KilogramsPerGram);
        kilograms = BinRows.Of(weights);
        selectivity = new BinRows(1, bins);
        spawningKilograms = BinRows.Of([.. weights.Zip(structure.Maturity, (weight, mature) => weight * mature)]);
        growth = [new SexGrowth(structure.Bins), new SexGrowth(structure.Bins)];
        catchSeries = new CatchSeries(bins);
        survivors = BySex(months);
        Numbers = BySex(months + 1);
        Caught = BySex(months);
        survival = new BinRows(months, bins);
        meanAlive = new BinRows(months, bins);
        caughtSlope = new BinRows(months, bins);
        F = new double[months];
        Catch = new double[months];
        Recruits = new double[months];
        Ssb = new double[months + 1];
        MarginalCatch = new double[months];
        solved = new bool[months];
        numberSlopes = BySex(months + 1);
        survivorSlopes = BySex(1);
        CaughtSlopes = BySex(months);
        FSlopes = new double[months];
        CatchSlopes = new double[months];
        ssbSlopes = new double[months];
        MarginalCatchSlopes = new double[months];
        binSlopes = new BinRows(2, bins);
    }

    public SizeBiology Biology { get; private set; } = null!;

    public BevertonHolt Curve { get; private set; }

    public double UnfishedSsb { get; private set; }

    /// <summary>At the start of each month, and of the month after the data.</summary>
    public BinRows[] Numbers { get; }

    /// <summary>Numbers caught.</summary>
    public BinRows[] Caught { get; }

    public double[] F { get; }

    /// <summary>kg.</summary>
    public double[] Catch { get; }

    /// <summary>The derivative of each month's catch by its F.</summary>
    public double[] MarginalCatch { get; }

    /// <summary>Those that join at the end of each month.</summary>
    public double[] Recruits { get; }

    /// <summary>kg, at the start of each month, and of the month after the data.</summary>
    public double[] Ssb { get; }

    /// <summary>True where the stock could not yield the month's catch at <see cref="HighestF"/>.</summary>
    public bool IsCapped(int month) => data.Catch[month] > 0 && !solved[month];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Spawners(int month) => Ssb[Math.Max(0, month - structure.RecruitmentDelay)];

    /// <summary>After a run from given effects: the derivative of each deviation by its own effect.</summary>
    public double[] RecruitmentRises(SizeValues values) =>
        [.. values.Effects.Select((_, place) => RecruitmentRise(values, place))];

    public double RecruitmentRise(SizeValues values, int place) =>
        effects.Slopes(data.FirstDeviation + place, Recruits[data.FirstDeviation + place] / values[R0]).Rise;

    public void Run(SizeValues values)
    {
        Start(values);
        int missing = 0;
        for (int month = 0; month < months; month++)
        {
            Ssb[month] = BinRows.Dot(Numbers[0].Vectors(month), spawningKilograms.Vectors(0));
            double onCurve = Curve.Recruits(Spawners(month));
            Recruits[month] = month < data.FirstDeviation ? onCurve : Recruit(values, month, onCurve);
            if (data.Catch[month] > 0)
                SolveF(month);
            else
                Fish(month, double.IsNaN(data.Catch[month]) ? values.MissingF[missing++] : 0);
            SurviveAndGrow(month);
        }

        Ssb[months] = BinRows.Dot(Numbers[0].Vectors(months), spawningKilograms.Vectors(0));
    }

    // Recruits are the curve's x exp(deviation - sd²/2).
    private double Recruit(SizeValues values, int month, double onCurve)
    {
        int place = month - data.FirstDeviation;
        double correction = values[RecruitmentSd] * values[RecruitmentSd] / 2;
        double depletion = Ssb[month] / UnfishedSsb;
        if (values.EffectsAreGiven)
        {
            double given = values[R0] * effects.Share(month, values.Effects[place], depletion);
            values.Deviations[place] = Math.Log(given / onCurve) + correction;
            return given;
        }

        double recruits = onCurve * Math.Exp(values.Deviations[place] - correction);
        values.Effects[place] = effects.Effect(month, recruits / values[R0], depletion);
        return recruits;
    }

    private BinRows[] BySex(int rows) => [new BinRows(rows, bins), new BinRows(rows, bins)];

    // The first month has the sizes that r0 recruits a month would give under the initial F.
    private void Start(SizeValues values)
    {
        Biology = new SizeBiology(
            structure.Bins,
            values[M],
            structure.Selectivity.At(values.Selectivity),
            structure.Maturity,
            growth[0].Set(values[LinfFemale], values),
            growth[1].Set(values.LinfMale, values)
        );
        Biology.Selectivity.CopyTo(selectivity[0]);
        catchSeries.Set(values[M], selectivity[0], kilograms[0]);
        unfishedPerRecruit = Biology.NumbersPerRecruit(0);
        initialPerRecruit = Biology.NumbersPerRecruit(values[InitialF]);
        UnfishedSsb = 0;
        for (int bin = 0; bin < bins; bin++)
            UnfishedSsb += values[R0] * unfishedPerRecruit[bin] * spawningKilograms[0][bin];
        Curve = BevertonHolt.FromSteepness(values[Steepness], values[R0], UnfishedSsb);
        for (int sex = 0; sex < 2; sex++)
        {
            for (int bin = 0; bin < bins; bin++)
                Numbers[sex][0][bin] = values[R0] * initialPerRecruit[sex * bins + bin];
        }
    }

    // Newton's method on 1 / catch against 1 / F, which is nearly a straight line.
    private void SolveF(int month)
    {
        double target = data.Catch[month];
        double f = catchSeries.Solve(Numbers[0].Vectors(month), Numbers[1].Vectors(month), target);
        for (int step = 0; step < 50; step++)
        {
            f = f is > 0 and < HighestF ? f : HighestF;
            Fish(month, f);
            double gap = (Catch[month] - target) / target;
            solved[month] = Math.Abs(gap) < 1e-13;
            if (solved[month] || (f == HighestF && !(gap > 0)))
                return;
            f /= 1 + gap * Catch[month] / (f * MarginalCatch[month]);
        }
    }

    // Baranov's catch at a trial F, and its slope.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fish(int month, double f)
    {
        Span<Vector512<double>> females = Numbers[0].Vectors(month);
        Span<Vector512<double>> males = Numbers[1].Vectors(month);
        Span<Vector512<double>> selected = selectivity.Vectors(0);
        Span<Vector512<double>> weight = kilograms.Vectors(0);
        Span<Vector512<double>> survive = survival.Vectors(month);
        Span<Vector512<double>> mean = meanAlive.Vectors(month);
        Span<Vector512<double>> slope = caughtSlope.Vectors(month);
        Vector512<double> m = Vector512.Create(Biology.MPerMonth);
        Vector512<double> one = Vector512<double>.One;
        Vector512<double> perF = default;
        Vector512<double> totalSlope = default;
        for (int at = 0; at < selected.Length; at++)
        {
            Vector512<double> fishing = selected[at] * f;
            Vector512<double> z = m + fishing;
            Vector512<double> inverse = one / z;
            Vector512<double> alive = EightLanes.Exp(-z);
            Vector512<double> average = (one - alive) * inverse;
            Vector512<double> exploitable = (females[at] + males[at]) * weight[at] * selected[at];
            Vector512<double> rise = Vector512.FusedMultiplyAdd(fishing * inverse, alive - average, average);
            survive[at] = alive;
            mean[at] = average;
            slope[at] = rise;
            perF = Vector512.FusedMultiplyAdd(exploitable, average, perF);
            totalSlope = Vector512.FusedMultiplyAdd(exploitable, rise, totalSlope);
        }

        F[month] = f;
        Catch[month] = f * EightLanes.Sum(perF);
        MarginalCatch[month] = EightLanes.Sum(totalSlope);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SurviveAndGrow(int month)
    {
        Span<Vector512<double>> survive = survival.Vectors(month);
        Span<Vector512<double>> mean = meanAlive.Vectors(month);
        Span<Vector512<double>> selected = selectivity.Vectors(0);
        double f = F[month];
        for (int sex = 0; sex < 2; sex++)
        {
            Span<Vector512<double>> numbers = Numbers[sex].Vectors(month);
            Span<Vector512<double>> alive = survivors[sex].Vectors(month);
            Span<Vector512<double>> caught = Caught[sex].Vectors(month);
            for (int at = 0; at < numbers.Length; at++)
            {
                alive[at] = numbers[at] * survive[at];
                caught[at] = numbers[at] * mean[at] * selected[at] * f;
            }
            Span<Vector512<double>> next = Numbers[sex].Vectors(month + 1);
            growth[sex].Forward.Combine(survivors[sex][month], next, BinRows.Shape.UpperTriangle);
            next[0] += Vector512.CreateScalar(Recruits[month] / 2);
        }
    }
}
