using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Assessment;

/// <summary>
/// One year of the dynamics, with what the adjoint and the states' Hessian need.
/// Derivatives marked ' are by the log of the year's biomass.
/// </summary>
internal struct ProductionYear
{
    public double Biomass;
    public double LogBiomass;
    public double Catch;
    public double Surplus;
    public double Eaten;
    public double MostEaten;

    /// <summary>(B/K)^(shape - 1), and the share of their most that predators eat.</summary>
    public double Crowding,
        Saturation;

    /// <summary>Next year's biomass before process error, its log, and Next'.</summary>
    public double Next,
        LogNext,
        NextSlope;

    public bool OnFloor;

    /// <summary>
    /// Derivatives of the loss by the log of the biomass, by <see cref="Next"/>, and by the log of <see cref="Eaten"/>.
    /// </summary>
    public double LogBiomassAdjoint,
        NextAdjoint,
        LogEatenAdjoint;
}

/// <summary>
/// The stock's path at one set of values: B[t+1] = max(0.001 Bmsy, B + surplus - catch - predation) exp(v).
/// This is <see cref="ProductionCurve"/>'s equation, written out so that its adjoint can share the terms.
/// </summary>
internal sealed class ProductionDynamics(ProductionParameters layout)
{
    private readonly double[] levels = new double[layout.Data.Years + 8];
    private readonly double[] powers = new double[layout.Data.Years + 8];
    private double logK;
    private double inverseK;
    private double inverseBend;
    private double logBMsy;
    private double bMsyRate;
    private double floor;
    private double halfBiomass;

    /// <summary>
    /// Each year of catch and the next. The last repeats the catch before it, which only an index taken within that year feels.
    /// </summary>
    public ProductionYear[] Years { get; } =
    [.. layout.Data.Catch.Append(layout.Data.Catch[^1]).Select(landed => new ProductionYear { Catch = landed })];

    public double R { get; private set; }

    public double K { get; private set; }

    public double Shape { get; private set; }

    public double BMsy { get; private set; }

    public double FMsy => R / Shape;

    public double ProcessVariance { get; private set; }

    /// <summary>The first year's log biomass before process error.</summary>
    public double LogInitial { get; private set; }

    /// <summary>B/Bmsy at the start of the year after the catch.</summary>
    public double FinalStatus => Years[^1].Biomass / BMsy;

    /// <summary>Whether the floor sets the biomass of any year of catch.</summary>
    public bool TouchesFloor => Array.FindIndex(Years, year => year.OnFloor) is >= 0 and var first && first < Years.Length - 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ProcessError(int year) => Years[year].LogBiomass - (year == 0 ? LogInitial : Years[year - 1].LogNext);

    public ProductionDynamics Run(ReadOnlySpan<double> values)
    {
        SetCurve(values);
        SetRemovals(values);
        ProductionYear[] years = Years;
        ReadOnlySpan<double> states = values[layout.States.Range];
        if (!states.IsEmpty)
            RunStates(states);
        for (int t = states.Length; t < years.Length; t++)
        {
            ref ProductionYear year = ref years[t];
            double error = layout.EndsWithDeviation ? Math.Sqrt(ProcessVariance) * values[layout.States.Offset + t] : 0;
            year.LogBiomass = (t == 0 ? LogInitial : years[t - 1].LogNext) + error;
            double biomass = t == 0 || error != 0 ? Math.Exp(year.LogBiomass) : years[t - 1].Next;
            year.LogNext = Math.Log(
                Step(ref year, biomass, Shape == 2 ? biomass * inverseK : Math.Exp((Shape - 1) * (year.LogBiomass - logK)))
            );
        }

        return this;
    }

    /// <summary>Next''.</summary>
    public double NextCurvature(in ProductionYear year) =>
        year.OnFloor
            ? 0
            : year.Biomass
                + year.Surplus
                - R * year.Biomass * year.Crowding * (1 + Shape)
                - 4 * year.Eaten * (1 - year.Saturation) * (1 - 2 * year.Saturation);

    /// <summary>
    /// Carries the years' adjoints back to the values, adding the density of the process errors. Returns that part of the loss.
    /// </summary>
    public double Reverse(ReadOnlySpan<double> values, Span<double> gradient)
    {
        ProductionYear[] years = Years;
        double[] anchors = layout.Anchors;
        int stateCount = layout.States.Length;
        Span<double> byState = gradient[layout.States.Range];
        Span<double> byCatch = gradient[layout.CatchErrors.Range];
        bool shapeIsFree = !layout.Setup.Shape.IsFixed;
        double byLogR = 0;
        double byLogK = 0;
        double byShape = 0;
        double byLogBMsy = 0;
        double byLogMost = 0;
        double byLogHalf = 0;
        double squares = 0;
        double byVariance = 0;
        double loss = 0;
        double r = R;
        double precision = 1 / ProcessVariance;
        double byExpectedLog = 0;
        for (int t = years.Length - 1; t >= 0; t--)
        {
            ref ProductionYear year = ref years[t];
            double byNext = year.NextAdjoint + byExpectedLog * (1 / year.Next);
            double byLog = year.LogBiomassAdjoint + byNext * year.NextSlope;
            if (year.OnFloor)
            {
                byLogBMsy = byLogBMsy + byNext * year.Next;
                byNext = 0;
            }
            byLogR += byNext * year.Surplus;
            byLogK += byNext * r * year.Biomass * year.Crowding;
            if (shapeIsFree)
                byShape += byNext * SurplusByShape(year);
            if (!byCatch.IsEmpty)
                byCatch[Math.Min(t, byCatch.Length - 1)] -= byNext * year.Catch * layout.Setup.CatchSd;
            if (halfBiomass > 0)
            {
                double byLogEaten = year.LogEatenAdjoint - byNext * year.Eaten;
                byLog += 2 * (1 - year.Saturation) * year.LogEatenAdjoint;
                byLogMost += byLogEaten;
                byLogHalf -= 2 * (1 - year.Saturation) * byLogEaten;
            }

            byExpectedLog = byLog;
            if (t < stateCount)
            {
                double error = ProcessError(t);
                squares += error * error;
                byExpectedLog = -error * precision;
                byState[t] += byLog - byExpectedLog;
                byLogK += anchors[t] * (byLog - byExpectedLog);
            }
            else if (layout.EndsWithDeviation)
            {
                double deviation = values[layout.States.Offset + t];
                double sd = Math.Sqrt(ProcessVariance);
                loss += deviation * deviation / 2 + MathNet.Numerics.Constants.LogSqrt2Pi;
                gradient[layout.States.Offset + t] += deviation + byLog * sd;
                byVariance += byLog * deviation / (2 * sd);
            }
        }

        if (stateCount > 0)
        {
            loss += (squares * precision + stateCount * Math.Log(2 * Math.PI * ProcessVariance)) / 2;
            byVariance += (stateCount - squares * precision) * precision / 2;
            gradient[layout.Process] +=
                byVariance * ErrorSetup.Variance(layout.Setup.Process.Form, values[layout.Process]).ByValue;
        }

        if (layout.Data.Predators is not null)
        {
            gradient[layout.MaxConsumption] += byLogMost / values[layout.MaxConsumption];
            gradient[layout.HalfSaturation] += byLogHalf / values[layout.HalfSaturation];
        }

        gradient[layout.Initial] += byExpectedLog / values[layout.Initial];
        if (layout.Setup.InitialIsOfK)
            byLogK += byExpectedLog;
        else
            byLogBMsy += byExpectedLog;
        ReverseCurve(values, gradient, byLogR, byLogK, byShape, byLogBMsy + byLogHalf);
        return loss;
    }

    // Given their states the years are independent, so their exponentials and logs are taken eight at a time.
    private void RunStates(ReadOnlySpan<double> states)
    {
        ProductionYear[] years = Years;
        double[] anchors = layout.Anchors;
        double[] work = levels;
        double[] crowding = powers;
        for (int t = 0; t < states.Length; t++)
            years[t].LogBiomass = work[t] = states[t] + anchors[t] * logK;
        Exponentiate(states.Length);
        for (int t = 0; t < states.Length; t++)
            work[t] = Step(ref years[t], work[t], crowding[t]);
        TakeLogs(states.Length);
        for (int t = 0; t < states.Length; t++)
            years[t].LogNext = work[t];
        work.AsSpan(states.Length).Fill(1);
    }

    // From log biomass to biomass and crowding.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exponentiate(int count)
    {
        Vector512<double> highest = Vector512.Create(709.0);
        for (int t = 0; t < count; t += Vector512<double>.Count)
        {
            Vector512<double> logs = Vector512.Create(levels, t);
            Vector512<double> biomass = EightLanes.Exp(Vector512.Min(logs, highest));
            Vector512<double> crowding =
                Shape == 2
                    ? biomass * inverseK
                    : EightLanes.Exp(Vector512.Min((logs - Vector512.Create(logK)) * (Shape - 1), highest));
            biomass.CopyTo(levels, t);
            crowding.CopyTo(powers, t);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeLogs(int count)
    {
        for (int t = 0; t < count; t += Vector512<double>.Count)
            EightLanes.Log(Vector512.Create(levels, t)).CopyTo(levels, t);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Step(ref ProductionYear year, double biomass, double crowding)
    {
        double depletion = year.LogBiomass - logK;
        double power = (Shape - 1) * depletion;
        double growth = Math.Abs(power) < 1e-4 ? -depletion * (1 + power * (0.5 + power / 6)) : (1 - crowding) * inverseBend;
        double surplus = R * biomass * growth;
        double next = biomass + surplus - year.Catch;
        double slope = biomass + surplus - R * biomass * crowding;
        if (halfBiomass > 0)
        {
            year.Saturation = biomass * biomass / (biomass * biomass + halfBiomass * halfBiomass);
            year.Eaten = year.MostEaten * year.Saturation;
            next = next - year.Eaten;
            slope = slope - 2 * year.Eaten * (1 - year.Saturation);
        }

        if (year.OnFloor = next < floor)
        {
            next = floor;
            slope = 0;
        }
        year.Biomass = biomass;
        year.Crowding = crowding;
        year.Surplus = surplus;
        year.NextSlope = slope;
        year.LogBiomassAdjoint = year.NextAdjoint = year.LogEatenAdjoint = 0;
        return year.Next = next;
    }

    private void SetRemovals(ReadOnlySpan<double> values)
    {
        ProductionData data = layout.Data;
        int last = layout.Data.Years - 1;
        for (int t = 0; t < Years.Length && layout.CatchErrors.Length > 0; t++)
            Years[t].Catch =
                data.Catch[Math.Min(t, last)]
                * Math.Exp(layout.Setup.CatchSd * values[layout.CatchErrors.Offset + Math.Min(t, last)]);
        if (data.Predators is not { } predators)
            return;
        halfBiomass = values[layout.HalfSaturation] * BMsy;
        for (int t = 0; t < Years.Length; t++)
            Years[t].MostEaten = predators[Math.Min(t, last)] * values[layout.MaxConsumption];
    }

    // ln(Bmsy / K) = -ln(shape) / (shape - 1), by its series near Fox's shape.
    private void SetCurve(ReadOnlySpan<double> values)
    {
        K = values[layout.K];
        Shape = values[layout.Shape];
        double bend = Shape - 1;
        bool nearFox = Math.Abs(bend) < 1e-4;
        double logShare = nearFox ? -1 + bend / 2 - bend * bend / 3 : -Math.Log(Shape) / bend;
        bMsyRate = nearFox ? 0.5 - 2 * bend / 3 : -(logShare + 1 / Shape) / bend;
        logK = Math.Log(K);
        logBMsy = logK + logShare;
        BMsy = Math.Exp(logBMsy);
        inverseK = 1 / K;
        inverseBend = 1 / bend;
        floor = ProductionCurve.Floor * BMsy;
        R = layout.Setup.StatesMsy ? values[layout.Productivity] * Shape / BMsy : values[layout.Productivity];
        LogInitial = Math.Log(values[layout.Initial]) + (layout.Setup.InitialIsOfK ? logK : logBMsy);
        ProcessVariance = ErrorSetup.Variance(layout.Setup.Process.Form, values[layout.Process]).Variance;
    }

    private void ReverseCurve(
        ReadOnlySpan<double> values,
        Span<double> gradient,
        double byLogR,
        double byLogK,
        double byShape,
        double byLogBMsy
    )
    {
        if (layout.Setup.StatesMsy)
        {
            byShape = byShape + byLogR / Shape;
            byLogBMsy = byLogBMsy - byLogR;
        }
        gradient[layout.Productivity] += byLogR / values[layout.Productivity];
        gradient[layout.K] += (byLogK + byLogBMsy) / K;
        gradient[layout.Shape] += byShape + byLogBMsy * bMsyRate;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SurplusByShape(in ProductionYear year)
    {
        double depletion = year.LogBiomass - logK;
        double bend = Shape - 1;
        double power = bend * depletion;
        return Math.Abs(power) < 1e-4
            ? -R * year.Biomass * depletion * depletion * (0.5 + power / 3)
            : -(R * year.Biomass * depletion * year.Crowding + year.Surplus) / bend;
    }
}
