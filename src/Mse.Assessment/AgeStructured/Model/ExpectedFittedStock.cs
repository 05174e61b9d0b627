namespace Mse.Assessment;

/// <summary>An <see cref="AgeOutlook"/> month by month. Its SSB is that of the last spawning, as in an operating model.</summary>
internal sealed class ExpectedFittedStock : IExpectedStock
{
    private readonly AgeOutlook outlook;
    private readonly int spawningMonth;
    private double[] numbers;
    private AgeYear biology;

    public ExpectedFittedStock(AgeOutlook outlook)
    {
        this.outlook = outlook;
        spawningMonth = outlook.Biology.SpawningMonth;
        numbers = [.. outlook.Numbers];
        biology = outlook.BiologyIn(outlook.Year);
        Month = new Month(outlook.Year, 1);
        Ssb = outlook.LastSsb;
        Spawn();
    }

    public Month Month { get; private set; }

    public double Ssb { get; private set; }

    public int MonthsToSpawning => Month.MonthsUntil(spawningMonth + 1);

    /// <summary>The mean over the exploitable biomass.</summary>
    public double? MPerYear
    {
        get
        {
            double[] exploitable =
            [
                .. numbers.Select((alive, age) => alive * outlook.Selectivity[age] * biology.CatchWeight[age]),
            ];
            return exploitable.Sum() > 0 ? Dense.Dot(exploitable, biology.M) / exploitable.Sum() : 0;
        }
    }

    public double CatchAt(double f)
    {
        double caught = 0;
        for (int age = 0; age < numbers.Length; age++)
            caught +=
                numbers[age] * biology.CatchWeight[age] * Baranov.CaughtShare(f * outlook.Selectivity[age], biology.M[age] / 12);
        return caught;
    }

    public double Step(double f)
    {
        double caught = CatchAt(f);
        for (int age = 0; age < numbers.Length; age++)
            numbers[age] *= Math.Exp(-f * outlook.Selectivity[age] - biology.M[age] / 12);
        Month += 1;
        if (Month.Number == 1)
        {
            numbers = AgeState.Aged(numbers, outlook.RecruitsIn(Month.Year), outlook.HasPlusGroup);
            biology = outlook.BiologyIn(Month.Year);
        }

        Spawn();
        return caught;
    }

    public IExpectedStock Copy()
    {
        var copy = (ExpectedFittedStock)MemberwiseClone();
        copy.numbers = [.. numbers];
        return copy;
    }

    private void Spawn()
    {
        if (Month.Number - 1 == spawningMonth)
            Ssb = numbers.Select((alive, age) => alive * biology.Maturity[age] * biology.StockWeight[age]).Sum();
    }
}
