namespace Mse.Assessment;

/// <summary>Where a search starts: the numbers that would give each catch at one moderate F, in any units.</summary>
internal sealed class AgeFirstGuess
{
    public const double F = 0.3;

    private readonly AgeData data;

    public AgeFirstGuess(AgeData data)
    {
        this.data = data;
        AgeSeries caught = data.Series[0];
        LogNumbers = Array.ConvertAll(data.Years, _ => new double[data.Ages]);
        double older = double.NaN;
        double overall = caught
            .Samples.SelectMany(sample => sample?.Logs ?? [])
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Average();
        for (int age = data.Ages - 1; age >= 0; age--)
        {
            int column = age - caught.FirstAge;
            double LogNumbersOf(AgeSample? sample, int year) =>
                sample is null || column < 0 || column >= caught.Width
                    ? double.NaN
                    : sample.Logs[column] - Math.Log(Baranov.CaughtShare(F, data.Years[year].M[age]));
            double[] implied = [.. caught.Samples.Select(LogNumbersOf)];

            // Young fish are caught less than they are plentiful.
            double least = older + (data.Years.LastOrDefault()?.M[age] ?? 0);
            double mean = implied.Where(double.IsFinite).DefaultIfEmpty(double.IsNaN(least) ? overall : least).Average();
            older = double.MaxNumber(mean, age < data.Ages - 2 ? least : double.NaN);
            for (int year = 0; year < implied.Length; year++)
                LogNumbers[year][age] = older + (double.IsFinite(implied[year]) ? (implied[year] - mean) / 2 : 0);
        }

        Recruits = Math.Exp(LogNumbers.Select(year => year[0]).DefaultIfEmpty().Average());
        Ssb = data.Years.Select((known, year) => Weigh(year, age => known.Spawns(age, F))).DefaultIfEmpty(1).Average();
    }

    /// <summary>[year][age]</summary>
    public double[][] LogNumbers { get; }

    public double Recruits { get; }

    public double Ssb { get; }

    public double Catchability(AgeSeries series, int column)
    {
        double LogRatio(AgeSample? sample, int year) =>
            sample is null ? double.NaN
            : series.IsAtAge ? sample.Logs[column] - LogNumbers[year][series.FirstAge + column]
            : sample.Logs[column] - Math.Log(Weigh(year, age => data.Years[year].StockWeight[age]));
        return Math.Exp(series.Samples.Select(LogRatio).Where(double.IsFinite).DefaultIfEmpty(0).Average());
    }

    private double Weigh(int year, Func<int, double> weight) =>
        LogNumbers[year].Select((log, age) => Math.Exp(log) * weight(age)).Sum();
}
