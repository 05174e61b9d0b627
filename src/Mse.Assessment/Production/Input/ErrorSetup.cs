namespace Mse.Assessment;

internal enum ErrorForm
{
    Sd,
    Variance,
    Precision,
    Cv,

    /// <summary>A multiple of another index's CV.</summary>
    CvRatio,
}

/// <summary>The size of a lognormal error, in the form that the user states it and puts a prior on.</summary>
internal sealed record ErrorSetup(ErrorForm Form, ParameterSpec Spec, string? TiedTo = null)
{
    private static readonly (string Key, ErrorForm Form)[] Forms =
    [
        ("sd", ErrorForm.Sd),
        ("variance", ErrorForm.Variance),
        ("precision", ErrorForm.Precision),
        ("cv", ErrorForm.Cv),
        ("cv_ratio", ErrorForm.CvRatio),
    ];

    public static ErrorSetup NoProcessError { get; } = new(ErrorForm.Sd, ParameterSpec.Fixed("process_sd", 0));

    public bool IsZero => Spec is { IsFixed: true, Start: 0 };

    /// <summary>Reads whichever of `process_sd`, `process_variance` and `process_precision` is there. Null if none is.</summary>
    public static ErrorSetup? ReadProcess(Node parameters) => Read(parameters, "process_", Forms[..3], 0.1, 1e-3);

    /// <summary>Reads an index's error. Null if the block states none.</summary>
    public static ErrorSetup? ReadObservation(Node block)
    {
        ErrorSetup? error = Read(block, "", Forms, 0.2, 1e-4);
        if (block.Optional("cv_of") is { } other && error?.Form != ErrorForm.CvRatio)
            other.Report("'cv_of' needs 'cv_ratio', the multiple of that index's CV. Add it.");
        return error?.Form == ErrorForm.CvRatio ? error with { TiedTo = block["cv_of"].Text() } : error;
    }

    /// <summary>An sd to estimate with no prior.</summary>
    public static ErrorSetup Estimated() =>
        new(ErrorForm.Sd, new ParameterSpec("sd", new Interval(1e-4, double.PositiveInfinity), 0.2));

    /// <summary>The variance of the log, with its derivatives by the parameter and by the variance that it is tied to.</summary>
    public static (double Variance, double ByValue, double ByTied) Variance(ErrorForm form, double value, double tied = 0)
    {
        if (form == ErrorForm.Sd)
            return (value * value, 2 * value, 0);
        if (form == ErrorForm.Variance)
            return (value, 1, 0);
        if (form == ErrorForm.Precision)
            return (1 / value, -1 / (value * value), 0);

        // The variance is ln(1 + CV²).
        double unit = form == ErrorForm.Cv ? 1 : Math.Exp(tied) - 1;
        double spread = 1 + value * value * unit;
        return (Math.Log(spread), 2 * value * unit / spread, form == ErrorForm.Cv ? 0 : value * value * (unit + 1) / spread);
    }

    // An estimate with no prior stays above the least sd, as the likelihood can grow without limit towards zero.
    private static ErrorSetup? Read(
        Node block,
        string prefix,
        (string Key, ErrorForm Form)[] forms,
        double startSd,
        double leastSd
    )
    {
        if (ProductionSetup.OneOf(block, [.. forms.Select(form => prefix + form.Key)]) is not { } key)
            return null;
        ErrorForm form = forms.First(one => prefix + one.Key == key).Form;
        double InForm(double sd) =>
            form switch
            {
                ErrorForm.Variance => sd * sd,
                ErrorForm.Precision => 1 / (sd * sd),
                ErrorForm.CvRatio => sd / startSd,
                _ => sd,
            };
        Interval allowed = form is ErrorForm.Precision or ErrorForm.CvRatio ? Interval.Positive : Interval.NonNegative;
        ParameterSpec spec = new ParameterSpec(key, allowed).Read(block[key]);
        if (spec.IsFixed)
            return new ErrorSetup(form, spec);
        if (spec is { Prior: null, Lower: 0 } && form != ErrorForm.Precision && InForm(leastSd) < spec.Upper)
            spec = spec with { Bounds = spec.Bounds with { Lower = InForm(leastSd) } };
        return new ErrorSetup(form, spec.StartIsGiven ? spec : spec with { Start = InForm(startSd) });
    }
}
