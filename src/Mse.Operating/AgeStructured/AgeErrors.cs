using MathNet.Numerics.LinearAlgebra;

namespace Mse.Operating;

/// <summary>
/// A series with a lognormal value for each age: `sd_at_age`, `correlation_at_age`, `power_at_age` and `plus_age`.
/// </summary>
internal sealed class AgeErrors : IClassErrors
{
    private static readonly string[] OtherKeys = ["correlation_at_age", "power_at_age", "plus_age", "past_years"];

    private readonly Node series;
    private readonly int firstAge;
    private readonly int plusPlace;
    private readonly Parameter[] sds;
    private readonly Parameter[]? powers;

    // Below the diagonal, row by row. Null if there is one between neighbours, or none.
    private readonly Parameter[]? correlations;
    private readonly double betweenNeighbours;

    private AgeErrors(Node series, AgeLayout layout, ParameterTable table)
    {
        this.series = series;
        firstAge = layout.FirstAge;
        int ages = layout.Ages;
        sds = AgeMeasure.ReadVector(series, "sd_at_age", ages, firstAge, new Interval(0, 10), table)!;
        powers = AgeMeasure.ReadVector(series, "power_at_age", ages, firstAge, Interval.Positive, table);
        plusPlace = series.Optional("plus_age")?.Integer(firstAge, firstAge + ages - 1) - firstAge ?? ages - 1;
        if (series.Optional("correlation_at_age") is { IsNumber: true } one)
            betweenNeighbours = one.Number(Interval.Correlation);
        else
            correlations = AgeMeasure.ReadVector(
                series,
                "correlation_at_age",
                ages * (ages - 1) / 2,
                1,
                new Interval(-1, 1),
                table
            );
        series.Optional("sample_size")?.Report("'sd_at_age' gives each age its error already. Keep one of the two.");
    }

    public bool IsLinear => powers is null;

    /// <summary>Null for a series without `sd_at_age`.</summary>
    public static AgeErrors? Read(Node series, AgeLayout layout, ParameterTable table)
    {
        if (series.Optional("sd_at_age") is not null)
            return new AgeErrors(series, layout, table);
        foreach (string key in OtherKeys)
            series.Optional(key)?.Report("this needs 'sd_at_age' too. Add it, as 0 for no error.");
        return null;
    }

    public double Expect(Draw draw, Span<double> classes)
    {
        double total = 0;
        for (int age = classes.Length - 1; age > plusPlace; age--)
        {
            classes[plusPlace] += classes[age];
            classes[age] = 0;
        }

        for (int age = 0; age <= plusPlace; age++)
            total += classes[age] = powers is null ? classes[age] : Math.Pow(classes[age], draw[powers[age]]);
        return total;
    }

    public Func<Month, double[]> Multipliers(Draw draw, RandomStream random)
    {
        double[] sd = draw[sds];
        Matrix<double> lower = Factor(draw);
        return month =>
        {
            Vector<double> errors =
                lower * Vector<double>.Build.Dense(sd.Length, age => random.Normal(1000L * month.Serial + firstAge + age));
            return [.. sd.Select((own, age) => Math.Exp(own * errors[age]))];
        };
    }

    private Matrix<double> Factor(Draw draw)
    {
        double Between(int older, int younger) =>
            older == younger ? 1
            : correlations is null ? Math.Pow(betweenNeighbours, older - younger)
            : draw[correlations[older * (older - 1) / 2 + younger]];
        try
        {
            return Matrix<double>
                .Build.Dense(sds.Length, sds.Length, (row, column) => Between(Math.Max(row, column), Math.Min(row, column)))
                .Cholesky()
                .Factor;
        }
        catch (ArgumentException)
        {
            throw series["correlation_at_age"]
                .Error(
                    Invariant($"in replicate {draw.Replicate + 1} these correlations contradict each other. Check their order.")
                );
        }
    }
}
