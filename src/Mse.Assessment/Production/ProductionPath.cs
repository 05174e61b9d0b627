namespace Mse.Assessment;

/// <summary>One year of the dynamics, with what the adjoint and the states' Hessian need. Derivatives marked ' are by the log of the year's biomass.</summary>
internal struct ProductionYear
{
    public double Biomass, LogBiomass, Catch, Surplus, Eaten;

    /// <summary>(B/K)^(shape - 1), and the share of their most that predators eat.</summary>
    public double Crowding, Saturation;

    /// <summary>Next year's biomass before process error, its log, and Next'.</summary>
    public double Next, LogNext, NextSlope;

    public bool OnFloor;

    /// <summary>Derivatives of the loss by the log of the biomass, by <see cref="Next"/>, and by the log of <see cref="Eaten"/>.</summary>
    public double LogBiomassAdjoint, NextAdjoint, LogEatenAdjoint;
}

/// <summary>
/// The stock's path at one set of values: B[t+1] = max(0.001 Bmsy, B + surplus - catch - predation) exp(v).
/// This is <see cref="ProductionCurve"/>'s equation, written out so that its adjoint can share the terms.
/// </summary>
internal sealed class ProductionPath(ProductionLayout layout)
{
    private double logK, logBMsy, bMsyRate;

    /// <summary>Each year of catch and the next. The last repeats the catch before it, which only an index taken within that year feels.</summary>
    public ProductionYear[] Years { get; } = new ProductionYear[layout.Data.Years + 1];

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

    public double ProcessError(int year) => Years[year].LogBiomass - (year == 0 ? LogInitial : Years[year - 1].LogNext);

    public ProductionPath Run(ReadOnlySpan<double> values)
    {
        SetCurve(values);
        ProductionData data = layout.Data;
        ProductionYear[] years = Years;
        ReadOnlySpan<double> states = values[layout.States.Range], catchErrors = values[layout.CatchErrors.Range];
        double[] catches = data.Catch;
        double[]? predators = data.Predators;
        double r = R, bend = Shape - 1, inverseK = 1 / K, floor = ProductionCurve.Floor * BMsy, catchSd = layout.Setup.CatchSd;
        double most = predators is null ? 0 : values[layout.MaxConsumption], half = predators is null ? 0 : values[layout.HalfSaturation] * BMsy;
        for (int t = 0; t < years.Length; t++)
        {
            ref ProductionYear year = ref years[t];
            if (t < states.Length) year.LogBiomass = states[t];
            else if (t == 0) year.LogBiomass = LogInitial;
            else year.LogBiomass = years[t - 1].LogNext + (layout.EndsWithDeviation ? Math.Sqrt(ProcessVariance) * values[layout.States.Offset + t] : 0);
            double biomass = year.Biomass = states.Length == 0 && t > 0 ? years[t - 1].Next : Math.Exp(year.LogBiomass);

            double depletion = year.LogBiomass - logK, power = bend * depletion;
            year.Crowding = bend == 1 ? biomass * inverseK : Math.Exp(power);
            double growth = bend == 1 ? 1 - year.Crowding : Math.Abs(power) < 1e-4 ? -depletion * (1 + power / 2 + power * power / 6) : (1 - year.Crowding) / bend;
            year.Surplus = r * biomass * growth;

            int known = Math.Min(t, catches.Length - 1);
            year.Catch = catchErrors.IsEmpty ? catches[known] : catches[known] * Math.Exp(catchSd * catchErrors[known]);
            if (predators is not null)
            {
                year.Saturation = biomass * biomass / (biomass * biomass + half * half);
                year.Eaten = predators[known] * most * year.Saturation;
            }

            double next = biomass + year.Surplus - year.Catch - year.Eaten;
            year.OnFloor = next < floor;
            year.Next = year.OnFloor ? floor : next;
            year.LogNext = Math.Log(year.Next);
            year.NextSlope = year.OnFloor ? 0 : biomass + year.Surplus - r * biomass * year.Crowding - 2 * year.Eaten * (1 - year.Saturation);
            year.LogBiomassAdjoint = year.NextAdjoint = year.LogEatenAdjoint = 0;
        }

        return this;
    }

    /// <summary>Next''.</summary>
    public double NextCurvature(in ProductionYear year) =>
        year.OnFloor ? 0 : year.Biomass + year.Surplus - R * year.Biomass * year.Crowding * (1 + Shape) - 4 * year.Eaten * (1 - year.Saturation) * (1 - 2 * year.Saturation);

    /// <summary>Carries the years' adjoints back to the values, adding the density of the process errors. Returns that part of the loss.</summary>
    public double Reverse(ReadOnlySpan<double> values, Span<double> gradient)
    {
        ProductionYear[] years = Years;
        int stateCount = layout.States.Length;
        Span<double> byState = gradient[layout.States.Range], byCatch = gradient[layout.CatchErrors.Range];
        bool shapeIsFree = !layout.Setup.Shape.IsFixed;
        double byLogR = 0, byLogK = 0, byShape = 0, byLogBMsy = 0, byLogMost = 0, byLogHalf = 0, squares = 0, byVariance = 0, loss = 0;
        double r = R, precision = 1 / ProcessVariance, byExpectedLog = 0;
        for (int t = years.Length - 1; t >= 0; t--)
        {
            ref ProductionYear year = ref years[t];
            double byNext = year.NextAdjoint + byExpectedLog / year.Next, byLog = year.LogBiomassAdjoint + byNext * year.NextSlope;
            if (year.OnFloor) (byLogBMsy, byNext) = (byLogBMsy + byNext * year.Next, 0);
            byLogR += byNext * year.Surplus;
            byLogK += byNext * r * year.Biomass * year.Crowding;
            if (shapeIsFree) byShape += byNext * SurplusByShape(year);
            if (!byCatch.IsEmpty) byCatch[Math.Min(t, byCatch.Length - 1)] -= byNext * year.Catch * layout.Setup.CatchSd;
            byLog += 2 * (1 - year.Saturation) * year.LogEatenAdjoint;
            double byLogEaten = year.LogEatenAdjoint - byNext * year.Eaten;
            byLogMost += byLogEaten;
            byLogHalf -= 2 * (1 - year.Saturation) * byLogEaten;

            byExpectedLog = byLog;
            if (t < stateCount)
            {
                double error = ProcessError(t);
                squares += error * error;
                byExpectedLog = -error * precision;
                byState[t] += byLog - byExpectedLog;
            }
            else if (layout.EndsWithDeviation)
            {
                double deviation = values[layout.States.Offset + t], sd = Math.Sqrt(ProcessVariance);
                loss += deviation * deviation / 2 + MathNet.Numerics.Constants.LogSqrt2Pi;
                gradient[layout.States.Offset + t] += deviation + byLog * sd;
                byVariance += byLog * deviation / (2 * sd);
            }
        }

        if (stateCount > 0)
        {
            loss += (squares * precision + stateCount * Math.Log(2 * Math.PI * ProcessVariance)) / 2;
            byVariance += (stateCount - squares * precision) * precision / 2;
            gradient[layout.Process] += byVariance * ErrorSetup.Variance(layout.Setup.Process.Form, values[layout.Process]).ByValue;
        }

        if (layout.Data.Predators is not null)
        {
            gradient[layout.MaxConsumption] += byLogMost / values[layout.MaxConsumption];
            gradient[layout.HalfSaturation] += byLogHalf / values[layout.HalfSaturation];
        }

        gradient[layout.Initial] += byExpectedLog / values[layout.Initial];
        if (layout.Setup.InitialIsOfK) byLogK += byExpectedLog;
        else byLogBMsy += byExpectedLog;
        ReverseCurve(values, gradient, byLogR, byLogK, byShape, byLogBMsy + byLogHalf);
        return loss;
    }

    // ln(Bmsy / K) = -ln(shape) / (shape - 1), by its series near Fox's shape.
    private void SetCurve(ReadOnlySpan<double> values)
    {
        (K, Shape) = (values[layout.K], values[layout.Shape]);
        double bend = Shape - 1;
        bool nearFox = Math.Abs(bend) < 1e-4;
        double logShare = nearFox ? -1 + bend / 2 - bend * bend / 3 : -Math.Log(Shape) / bend;
        bMsyRate = nearFox ? 0.5 - 2 * bend / 3 : -(logShare + 1 / Shape) / bend;
        logK = Math.Log(K);
        logBMsy = logK + logShare;
        BMsy = Math.Exp(logBMsy);
        R = layout.Setup.StatesMsy ? values[layout.Productivity] * Shape / BMsy : values[layout.Productivity];
        LogInitial = Math.Log(values[layout.Initial]) + (layout.Setup.InitialIsOfK ? logK : logBMsy);
        ProcessVariance = ErrorSetup.Variance(layout.Setup.Process.Form, values[layout.Process]).Variance;
    }

    private void ReverseCurve(ReadOnlySpan<double> values, Span<double> gradient, double byLogR, double byLogK, double byShape, double byLogBMsy)
    {
        if (layout.Setup.StatesMsy) (byShape, byLogBMsy) = (byShape + byLogR / Shape, byLogBMsy - byLogR);
        gradient[layout.Productivity] += byLogR / values[layout.Productivity];
        gradient[layout.K] += (byLogK + byLogBMsy) / K;
        gradient[layout.Shape] += byShape + byLogBMsy * bMsyRate;
    }

    private double SurplusByShape(in ProductionYear year)
    {
        double depletion = year.LogBiomass - logK, bend = Shape - 1, power = bend * depletion;
        return Math.Abs(power) < 1e-4
            ? -R * year.Biomass * depletion * depletion * (0.5 + power / 3)
            : -(R * year.Biomass * depletion * year.Crowding + year.Surplus) / bend;
    }
}
