using System.Runtime.CompilerServices;

namespace Mse.Assessment;

/// <summary>
/// The residuals of the state-space model of Nielsen and Berg (2014), year by year: the steps of ln F, the recruits, the
/// survivors, and then each series. The first year's states have no density.
/// </summary>
internal sealed class AgeLikelihood(AgeData data, AgeParameters slots, AgeLikelihood.Reporter? report = null)
    : ResidualLikelihood(slots.FirstState),
        IModelLikelihood
{
    /// <summary>The components of the process, which come before one for each series.</summary>
    public static readonly string[] Processes = ["fishing mortality", "recruits", "survival"];

    // F as a function of its log, [year][age]. Zero for an age that is not fished.
    private readonly Curve[][] fishing = Array.ConvertAll(data.Years, _ => new Curve[data.Ages]);
    private readonly Curve[] logParameters = new Curve[slots.FirstState];
    private readonly int[] fStates = data.FStates;
    private readonly int ages = data.Ages;

    // The variables of the jet that is being built: N by age, then the states of F, then a parameter.
    private readonly int[] places = new int[slots.StatesAYear + 1];
    private readonly int[] fVariables = new int[data.Ages];

    public delegate void Reporter(ReadOnlySpan<double> values, FitOutput output);

    public static bool IsSeries(int component) => component >= Processes.Length;

    /// <summary>ln(observed / fitted) of each value, by year, series and age.</summary>
    public double[] Misfits(ReadOnlySpan<double> values)
    {
        Write(values);
        List<double> misfits = [];
        foreach (ResidualSheet.Group group in Sheet.Groups)
            misfits.AddRange(IsSeries(group.Component) ? Sheet.Residuals.Slice(group.FirstResidual, group.Precision.Size) : []);
        return [.. misfits];
    }

    public void Report(ReadOnlySpan<double> values, FitOutput output) => report?.Invoke(values, output);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Record(ReadOnlySpan<double> values, ResidualSheet sheet)
    {
        for (int place = 0; place < logParameters.Length; place++)
            logParameters[place] = Curve.Logarithm(values[place]);
        for (int year = 0; year < fishing.Length; year++)
        {
            for (int age = 0; age < ages; age++)
                fishing[year][age] = fStates[age] < 0 ? default : Curve.Exponential(values[slots.LogF(year, fStates[age])]);
            if (year > 0)
            {
                StepF(values, sheet, year);
                Recruit(values, sheet, year);
                Survive(values, sheet, year);
            }

            for (int series = 0; series < data.Series.Length; series++)
            {
                if (data.Series[series].Samples[year] is { } sample)
                    Observe(values, sheet, year, series, sample);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ResidualSheet sheet, ReadOnlySpan<double> values, int place, double sign) =>
        sheet.Add(place, new Curve(sign * values[place], sign));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddOfF(ResidualSheet sheet, int year, int age, Curve curve)
    {
        if (fStates[age] >= 0)
            sheet.Add(slots.LogF(year, fStates[age]), curve);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepF(ReadOnlySpan<double> values, ResidualSheet sheet, int year)
    {
        sheet.Open(slots.FSteps, 0);
        for (int state = 0; state < slots.FSteps.Size; state++)
        {
            sheet.Residual(state, 0);
            Add(sheet, values, slots.LogF(year, state), 1);
            Add(sheet, values, slots.LogF(year - 1, state), -1);
        }
    }

    // Ricker's median is a S exp(-b S), and Beverton and Holt's is a S / (1 + b S).
    private void Recruit(ReadOnlySpan<double> values, ResidualSheet sheet, int year)
    {
        sheet.Open(slots.Survival[0], 1);
        sheet.Residual(0, 0);
        Add(sheet, values, slots.LogNumbers(year, 0), 1);
        if (data.Recruitment == AgeRecruitment.RandomWalk)
        {
            Add(sheet, values, slots.LogNumbers(year - 1, 0), -1);
            return;
        }

        sheet.Add(slots.RecruitLevel, -logParameters[slots.RecruitLevel]);
        if (data.Recruitment == AgeRecruitment.Mean)
            return;
        int spawned = Math.Max(0, year - data.FirstAge);
        (Jet crowding, Jet ssb) = NewJet(sheet, spawned, 0, slots.Crowding);
        AddBiomass(ssb, values, spawned, AgeIndex.Ssb, 0);
        crowding.Add(1, ssb);
        crowding.Multiply(crowding.Places.Length - 1, Curve.Variable(values[slots.Crowding]));
        if (data.Recruitment == AgeRecruitment.BevertonHolt)
            crowding.Log(shift: 1);
        ssb.Log();
        crowding.Add(-1, ssb);
        sheet.Add(crowding);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Survive(ReadOnlySpan<double> values, ResidualSheet sheet, int year)
    {
        double[] m = data.Years[year - 1].M;
        for (int age = 1; age < ages; age++)
        {
            bool isPlusGroup = age == ages - 1 && data.HasPlusGroup;
            sheet.Open(slots.Survival[age], 2);
            sheet.Residual(0, isPlusGroup ? 0 : m[age - 1]);
            Add(sheet, values, slots.LogNumbers(year, age), 1);
            if (isPlusGroup)
            {
                SubtractLogAlive(values, sheet, year - 1, (age - 1)..ages, 1, -1);
                continue;
            }

            Add(sheet, values, slots.LogNumbers(year - 1, age - 1), -1);
            AddOfF(sheet, year - 1, age - 1, fishing[year - 1][age - 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Observe(ReadOnlySpan<double> values, ResidualSheet sheet, int year, int index, AgeSample sample)
    {
        AgeSeries series = data.Series[index];
        SeriesSlots own = slots.Series[index];
        double[] m = data.Years[year].M;
        bool isCorrelated = own.Correlation is not null;
        if (isCorrelated)
            sheet.Open(own.Errors[0], Processes.Length + index);
        for (int column = 0, age = series.FirstAge; column < series.Width; column++, age++)
        {
            if (double.IsNaN(sample.Logs[column]))
                continue;
            if (!isCorrelated)
                sheet.Open(own.Errors[column], Processes.Length + index);
            bool isPooled = series.HasPlusGroup && column == series.Width - 1 && age < ages - 1;
            bool isPlain = series.Measures == AgeIndex.Numbers && !isPooled && own.Power[column] < 0;
            sheet.Residual(isCorrelated ? column : 0, sample.Logs[column] + (isPlain ? series.Time * m[age] : 0));
            if (own.Catchability[column] is >= 0 and int catchability)
                sheet.Add(catchability, -logParameters[catchability]);
            if (isPlain)
            {
                Add(sheet, values, slots.LogNumbers(year, age), -1);
                AddOfF(sheet, year, age, series.Time * fishing[year][age]);
            }
            else if (series.Measures == AgeIndex.Catch)
                SubtractLogCatch(values, sheet, year, age);
            else if (series.Measures == AgeIndex.Numbers)
                SubtractLogAlive(values, sheet, year, age..(isPooled ? ages : age + 1), series.Time, own.Power[column]);
            else
                SubtractLogBiomass(values, sheet, year, series.Measures, series.Time, own.Power[column]);
        }
    }

    // Baranov's equation. The reported catch is the true one over its multiplier.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractLogCatch(ReadOnlySpan<double> values, ResidualSheet sheet, int year, int age)
    {
        Curve f = fishing[year][age];
        Curve z = f + data.Years[year].M[age];
        Curve died = -(-z).Exp() + 1;
        Add(sheet, values, slots.LogNumbers(year, age), -1);
        AddOfF(sheet, year, age, -(f * z.Inverse() * died).Log());
        if (slots.Multipliers[year]?[age] is >= 0 and int multiplier)
            sheet.Add(multiplier, logParameters[multiplier]);
    }

    // Of some ages together, at a time in the year.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractLogAlive(
        ReadOnlySpan<double> values,
        ResidualSheet sheet,
        int year,
        Range pooled,
        double time,
        int power
    )
    {
        (int first, int count) = pooled.GetOffsetAndLength(ages);
        (Jet alive, _) = NewJet(sheet, year, first, power, count);
        for (int age = first; age < first + count; age++)
            AddFish(alive, values, age - first, age, (-time * (fishing[year][age] + data.Years[year].M[age])).Exp());
        alive.Log();
        Subtract(values, sheet, alive, power);
    }

    private void SubtractLogBiomass(
        ReadOnlySpan<double> values,
        ResidualSheet sheet,
        int year,
        AgeIndex measures,
        double time,
        int power
    )
    {
        (Jet biomass, Jet totalF) = NewJet(sheet, year, 0, power);
        AddBiomass(biomass, values, year, measures, time);
        biomass.Log();
        if (measures == AgeIndex.ExploitableBiomass)
        {
            for (int age = 0; age < ages; age++)
            {
                if (fVariables[age] >= 0)
                    totalF.Add(fVariables[age], fishing[year][age]);
            }

            totalF.Log();
            biomass.Add(-1, totalF);
        }

        Subtract(values, sheet, biomass, power);
    }

    private static void Subtract(ReadOnlySpan<double> values, ResidualSheet sheet, Jet jet, int power)
    {
        if (power >= 0)
            jet.Multiply(jet.Places.Length - 1, Curve.Variable(values[power]));
        jet.Negate();
        sheet.Add(jet);
    }

    private void AddBiomass(Jet jet, ReadOnlySpan<double> values, int year, AgeIndex measures, double time)
    {
        AgeYear known = data.Years[year];
        for (int age = 0; age < ages; age++)
        {
            Curve f = fishing[year][age];
            Curve z = f + known.M[age];
            Curve weight = measures switch
            {
                AgeIndex.Ssb => known.Spawns(age, 0) * (-known.FBeforeSpawning[age] * f).Exp(),
                AgeIndex.Biomass => known.StockWeight[age] * (-time * z).Exp(),
                _ => known.CatchWeight[age] * f * (-0.5 * z).Exp(),
            };
            AddFish(jet, values, age, age, weight);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddFish(Jet jet, ReadOnlySpan<double> values, int variable, int age, Curve perFish)
    {
        Curve numbers = Curve.Exponential(values[places[variable]]);
        if (fVariables[age] < 0)
            jet.Add(variable, perFish.Value * numbers);
        else
            jet.Add(variable, numbers, fVariables[age], perFish);
    }

    // Over the states of some ages, by default all.
    private (Jet Jet, Jet Spare) NewJet(ResidualSheet sheet, int year, int first, int parameter, int? ageCount = null)
    {
        int count = ageCount ?? ages;
        int size = count;
        for (int age = first; age < first + count; age++)
            places[age - first] = slots.LogNumbers(year, age);
        for (int age = first; age < first + count; age++)
        {
            fVariables[age] = fStates[age] < 0 ? -1 : Array.IndexOf(places, slots.LogF(year, fStates[age]), 0, size);
            if (fStates[age] >= 0 && fVariables[age] < 0)
                places[fVariables[age] = size++] = slots.LogF(year, fStates[age]);
        }

        if (parameter >= 0)
            places[size++] = parameter;
        return sheet.NewJet(places.AsSpan(0, size));
    }
}
