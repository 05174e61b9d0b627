namespace Mse.Assessment;

/// <summary>One catch, catch rate or survey index, with its lengths and all that says how it is fitted.</summary>
/// <param name="Kind">What was observed.</param>
/// <param name="Source">The fleet or the survey.</param>
/// <param name="Year">The calendar year.</param>
/// <param name="Value">Above zero.</param>
/// <param name="Cv">Of the value.</param>
/// <param name="Selectivity">The name of its selectivity block.</param>
/// <param name="Sampling">Its unit, bins and likelihoods.</param>
internal sealed record LengthRecord(
    RecordKind Kind,
    string Source,
    int Year,
    double Value,
    double Cv,
    string Selectivity,
    LengthSampling Sampling
)
{
    /// <summary>Of a catch or a catch rate.</summary>
    public int Season { get; init; }

    /// <summary>How far into the year a survey was made. Null for one that averages over the year.</summary>
    public double? MonthsPassed { get; init; }

    /// <summary>The name of an index's catchability block.</summary>
    public string Catchability { get; init; } = "";

    /// <summary>Animals in every bin, on any scale. Empty where none were measured.</summary>
    public double[] Lengths { get; init; } = [];

    public double SampleSize { get; init; }

    /// <summary>The observed shares of the bins that are fitted.</summary>
    public double[] Shares()
    {
        double[] counts = Lengths[Sampling.Bins];
        double total = counts.Sum();
        return Array.ConvertAll(counts, count => count / total);
    }
}

internal enum RecordKind
{
    Survey,
    CatchRate,
    Catch,
}

internal enum CatchUnit
{
    Numbers,
    Weight,
}

/// <summary>
/// How a source is fitted.
/// Only <paramref name="Bins"/> count towards its total and its lengths, and a lambda multiplies a likelihood.
/// </summary>
internal sealed record LengthSampling(CatchUnit Unit, Range Bins, LossForm Likelihood, double Lambda)
{
    public CompositionForm Composition { get; init; }

    public double CompositionLambda { get; init; }

    /// <summary>The sd of a fleet's yearly steps in log F.</summary>
    public double WalkSd { get; init; } = 1;

    public double WalkLambda { get; init; }
}
