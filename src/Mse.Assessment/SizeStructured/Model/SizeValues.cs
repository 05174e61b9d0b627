namespace Mse.Assessment;

/// <summary>The size model's single parameters.</summary>
internal enum SizeParameter
{
    M,
    GrowthK,
    LinfFemale,
    LinfMaleDifference,
    GrowthSd,
    Steepness,
    R0,
    InitialF,
    RecruitmentSd,
    RecruitmentAutocorrelation,
    FChangeSd,
    EffortScale,
    GradeScale,
    CountScale,
    SampleConcentration,
    SampleMaturityWeight,
    SampleMaturitySlope,
    MatureFemaleShare,
    MaleIdentification,
}

/// <summary>A value of every parameter on its natural scale, or the slope of the log density in each.</summary>
internal sealed class SizeValues(int selectivity, int catchabilities, int missingCatches, int deviations)
{
    public double[] Singles { get; } = new double[Enum.GetValues<SizeParameter>().Length];

    /// <summary>The logit at each knot, or a logistic's midpoint, slope and any dome.</summary>
    public double[] Selectivity { get; } = new double[selectivity];

    /// <summary>q x r0 in each period of catchability.</summary>
    public double[] QR0 { get; } = new double[catchabilities];

    /// <summary>F in each month whose total catch is missing.</summary>
    public double[] MissingF { get; } = new double[missingCatches];

    /// <summary>The log recruitment deviation of each month that has one.</summary>
    public double[] Deviations { get; } = new double[deviations];

    /// <summary>The same recruits as <see cref="RecruitmentEffects"/>.</summary>
    public double[] Effects { get; } = new double[deviations];

    /// <summary>
    /// Whether recruitment is given by <see cref="Effects"/>, and not by <see cref="Deviations"/>.
    /// A run of the dynamics fills in the other.
    /// </summary>
    public bool EffectsAreGiven { get; set; }

    public double LinfMale => this[SizeParameter.LinfFemale] + this[SizeParameter.LinfMaleDifference];

    public ref double this[SizeParameter parameter] => ref Singles[(int)parameter];

    public static SizeValues For(SizeStructure structure, SizeData data) =>
        new(
            structure.Selectivity.Count,
            structure.CatchabilityBreaks.Count + 1,
            data.Catch.Count(double.IsNaN),
            data.Months - data.FirstDeviation
        );

    public void Clear()
    {
        foreach (double[] part in (ReadOnlySpan<double[]>)[Singles, Selectivity, QR0, MissingF, Deviations, Effects])
            Array.Clear(part);
    }
}
