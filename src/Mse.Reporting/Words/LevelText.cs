namespace Mse.Reporting;

/// <summary>The stock's limit and trigger, as a report words and draws them.</summary>
internal static class LevelText
{
    /// <summary>Such as "50% of the MSY level".</summary>
    public static string Describe(this StockLevel level, RunView run)
    {
        string share = AsPercent(Number(100 * level.Value));
        return level.Basis switch
        {
            LevelBasis.Reference when run.IsAtMsy => Say($"{share} of the MSY level"),
            LevelBasis.Reference => Say($"{share} of the reference level"),
            LevelBasis.Unfished => Say($"{share} of the unfished stock"),
            _ => $"{Number(level.Value, 6)} {run.Display.Biomass}",
        };
    }

    /// <summary>The level as an SSB, or over the reference SSB, at the medians of an operating model's futures.</summary>
    public static double In(this StockLevel level, RunView run, int model, bool asRatio)
    {
        double reference = run.ReferencePoint(model, "ssb_msy");
        double ssb = level.Ssb(reference, run.ReferencePoint(model, "ssb_unfished"));
        return asRatio ? ssb / reference : ssb;
    }
}
