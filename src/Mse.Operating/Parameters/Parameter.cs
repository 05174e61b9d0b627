namespace Mse.Operating;

/// <summary>A quantity that is fixed, drawn from a distribution, or taken from a column of draws.</summary>
internal sealed record Parameter(string Name, double Fixed, Distribution? Distribution = null, double[]? Column = null)
{
    /// <summary>The heading of its column in the draws.</summary>
    public string? ColumnName { get; init; }

    public bool Varies => Distribution is not null || Column is not null;

    /// <summary>Whether some replicate could get a value other than zero.</summary>
    public bool IsUsed => Varies || Fixed != 0;
}

/// <summary>
/// One replicate's parameter values and random numbers. <paramref name="Row"/> counts from 0, and is -1 without a draws file.
/// </summary>
internal readonly record struct Draw(int Seed, int Replicate, int Row)
{
    public double this[Parameter parameter] =>
        parameter.Column?[Row]
        ?? parameter.Distribution?.Quantile(Stream($"parameter {parameter.Name}").Uniform(0))
        ?? parameter.Fixed;

    public double[] this[IReadOnlyList<Parameter> vector]
    {
        get
        {
            double[] values = new double[vector.Count];
            for (int index = 0; index < values.Length; index++)
                values[index] = this[vector[index]];
            return values;
        }
    }

    /// <summary>
    /// Streams do not know their operating model, so all of them meet the same luck.
    /// Key positions by <see cref="Month.Serial"/> or by year.
    /// </summary>
    public RandomStream Stream(string name) => new(Seed, name, Replicate);

    /// <summary>A stationary AR(1) with marginal sd, continued from its last value if that is known (not NaN).</summary>
    public double[] Deviations(
        string stream,
        int firstPosition,
        int count,
        double sd,
        double autocorrelation,
        double last = double.NaN
    )
    {
        RandomStream random = Stream(stream);
        double[] deviations = new double[count];
        double renewal = Math.Sqrt(1 - autocorrelation * autocorrelation);
        for (int step = 0; step < count; step++)
        {
            double shock = sd > 0 ? sd * random.Normal(firstPosition + step) : 0;
            deviations[step] = last = double.IsNaN(last) ? shock : autocorrelation * last + renewal * shock;
        }

        return deviations;
    }
}
