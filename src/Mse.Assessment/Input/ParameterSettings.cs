namespace Mse.Assessment;

/// <summary>Reads what an assessment file says of a parameter.</summary>
internal static class ParameterSettings
{
    /// <summary>Where the user's file sets it, for errors.</summary>
    public static Location? SetAt(this ParameterSpec spec) => spec.Origin as Location?;

    /// <summary>
    /// Lays a user's setting over these defaults: a number (fixed), `estimate`, or a map of `dist` and its arguments, `min`,
    /// `max`, `start` and `phase`. Null keeps the defaults. A `dist` replaces the default prior, and its median becomes the
    /// start.
    /// </summary>
    public static ParameterSpec Read(this ParameterSpec usual, Node? setting)
    {
        if (setting is null)
            return usual;
        ParameterSpec here = usual with { Origin = setting.Location, IsFixed = false };
        if (setting.Is("estimate"))
            return here;
        if (setting.IsMap)
            return here.ReadMap(setting);
        if (setting.IsNumber)
            return here with { IsFixed = true, Prior = null, Start = setting.Number(usual.Bounds) };
        setting.Report("expected a number, 'estimate', or a prior such as {dist: lognormal, median: 1, sdlog: 0.5}.");
        return here;
    }

    /// <summary>Reads a vector named like `name[label]`: one setting for all its elements, or a list with one for each.</summary>
    public static ParameterSpec[] ReadVector(
        this ParameterSpec usual,
        Node? setting,
        IReadOnlyList<string> labels,
        Func<int, double>? start = null
    )
    {
        if (setting is { IsList: true } && setting.Items().Count != labels.Count)
            throw setting.Error(
                Invariant($"expected one setting for all, or a list of {labels.Count}, found a list of {setting.Items().Count}.")
            );
        return
        [
            .. labels.Select(
                (label, i) =>
                    (usual with { Name = $"{usual.Name}[{label}]", Start = start?.Invoke(i) ?? usual.Start }).Read(
                        setting is { IsList: true } ? setting.Items()[i] : setting
                    )
            ),
        ];
    }

    private static ParameterSpec ReadMap(this ParameterSpec usual, Node setting)
    {
        ParameterSpec spec = usual with { Phase = setting.Optional("phase")?.Integer(1, 20) ?? usual.Phase };
        if (setting.Optional("dist") is not null)
            spec = spec with { Prior = DistributionReader.Read(setting), Start = double.NaN };
        else
        {
            double lower = setting.Optional("min")?.Number(Interval.Any) ?? usual.Bounds.Lower;
            double upper = setting.Optional("max")?.Number(Interval.Any) ?? usual.Bounds.Upper;
            spec = spec with { Bounds = new Interval(Math.Max(lower, usual.Bounds.Lower), Math.Min(upper, usual.Bounds.Upper)) };
        }

        if (spec.Lower >= spec.Upper || spec.Prior is { } prior && !(prior.Cdf(spec.Upper) - prior.Cdf(spec.Lower) > 1e-12))
            setting.Report(
                $"this leaves no possible value, as {usual.Name} must be {usual.Bounds}. Change min, max or the prior."
            );
        else if (setting.Optional("start") is { } start)
            spec = spec with
            {
                Start = start.Number(new Interval(spec.Lower, spec.Upper, usual.Bounds.OpenLower, usual.Bounds.OpenUpper)),
                StartIsGiven = true,
            };
        return spec;
    }
}
