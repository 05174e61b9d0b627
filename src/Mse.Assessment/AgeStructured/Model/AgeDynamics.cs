namespace Mse.Assessment;

/// <summary>The stock that a set of states describes. Years and ages count from the first.</summary>
internal readonly ref struct AgeDynamics(AgeData data, AgeParameters slots, ReadOnlySpan<double> values)
{
    private readonly ReadOnlySpan<double> values = values;

    /// <summary>On the first of January.</summary>
    public double Numbers(int year, int age) => Math.Exp(values[slots.LogNumbers(year, age)]);

    public double F(int year, int age) => data.FStates[age] < 0 ? 0 : Math.Exp(values[slots.LogF(year, data.FStates[age])]);

    /// <summary>The year's numbers and F, by age.</summary>
    public AgeState In(int year)
    {
        var state = new AgeState(new double[data.Ages], new double[data.Ages]);
        for (int age = 0; age < data.Ages; age++)
        {
            state.Numbers[age] = Numbers(year, age);
            state.F[age] = F(year, age);
        }

        return state;
    }
}

/// <summary>A year's first numbers and its F, by age.</summary>
internal sealed record AgeState(double[] Numbers, double[] F)
{
    public double MeanF(Range ages) => F[ages].Average();

    public double Ssb(AgeYear known) => Sum(age => known.Spawns(age, F[age]));

    public double Biomass(AgeYear known) => Dense.Dot(Numbers, known.StockWeight);

    public double Catch(AgeYear known) => Sum(age => Baranov.CaughtShare(F[age], known.M[age]) * known.CatchWeight[age]);

    public double Landings(AgeYear known) =>
        Sum(age => Baranov.CaughtShare(F[age], known.M[age]) * known.CatchWeight[age] * known.LandedShare[age]);

    /// <summary>The next year's first numbers.</summary>
    public double[] Survivors(AgeYear known, double recruits, bool hasPlusGroup) =>
        Aged([.. Numbers.Select((numbers, age) => numbers * Math.Exp(-F[age] - known.M[age]))], recruits, hasPlusGroup);

    public static double[] Aged(double[] numbers, double recruits, bool hasPlusGroup)
    {
        double[] older = [recruits, .. numbers.AsSpan(..^1)];
        if (hasPlusGroup)
            older[^1] += numbers[^1];
        return older;
    }

    private double Sum(Func<int, double> perFish)
    {
        double total = 0;
        for (int age = 0; age < Numbers.Length; age++)
            total += Numbers[age] * perFish(age);
        return total;
    }
}
