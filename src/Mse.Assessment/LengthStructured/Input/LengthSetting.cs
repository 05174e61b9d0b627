namespace Mse.Assessment;

/// <summary>
/// A parameter, the values that make sense for it whatever its bounds, and a penalty that joins the objective while it is
/// estimated.
/// </summary>
internal sealed record LengthSetting(ParameterSpec Spec, Interval Allowed, LengthLoss? Penalty = null)
{
    public string Name => Spec.Name;

    /// <summary>The name without its brackets.</summary>
    public string Stem => Name.Split('[')[0];

    public bool IsLog => Name.StartsWith("log_", StringComparison.Ordinal);

    /// <summary>Held at its start, because no data bear on it.</summary>
    public LengthSetting Held() =>
        this with
        {
            Spec = Spec with { IsFixed = true, Start = ParameterSet.StartOf(Spec), Prior = null },
        };

    /// <summary>Lays a user's setting over this one. Stated bounds replace the default ones, and may be wider.</summary>
    public LengthSetting Read(Node? setting)
    {
        if (setting is null)
            return this;
        bool replaced = setting.IsNumber || setting.Peek("dist") is not null;
        bool lower = replaced || setting.Peek("min") is not null;
        bool upper = replaced || setting.Peek("max") is not null;
        Interval below = lower ? Allowed : Spec.Bounds;
        Interval above = upper ? Allowed : Spec.Bounds;
        ParameterSpec widened = Spec with
        {
            Bounds = new Interval(below.Lower, above.Upper, below.OpenLower, above.OpenUpper),
            StartIsGiven = false,
        };
        return new LengthSetting(
            widened.Read(setting),
            Allowed,
            setting.IsMap && setting.Optional("penalty") is { } penalty ? ReadPenalty(penalty) : Penalty
        );
    }

    private LengthLoss ReadPenalty(Node block)
    {
        var penalty = new LengthLoss(
            Words.Read<LossForm>(block["likelihood"]),
            block["centre"].Number(Interval.Any),
            block["sd"].Number(Interval.Positive),
            block.Optional("weight")?.Number(Interval.NonNegative) ?? 1
        )
        {
            OfLogs = IsLog,
        };
        if (penalty.ComparesLogs && !IsLog && penalty.Observed <= 0)
            block.Report("this likelihood compares logs, so its centre must be above 0. Use 'normal' or 'cauchy'.");
        return penalty;
    }
}
