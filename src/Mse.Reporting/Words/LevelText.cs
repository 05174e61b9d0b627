namespace Mse.Reporting;

/// <summary>The stock's limit and trigger, as a report words and draws them.</summary>
internal static class LevelText
{
    /// <summary>Such as "50% of the MSY level".</summary>
    public static string Describe(this StockLevel level, RunView run) =>
        level.Basis switch
        {
            LevelBasis.Reference => $"{Figures.Number(100 * level.Value)}% of the {run.Level(run.Models)}",
            LevelBasis.Unfished => $"{Figures.Number(100 * level.Value)}% of the unfished stock",
            _ => $"{Figures.Number(level.Value, 6)} {run.Units.Biomass}",
        };

    /// <summary>The level over an operating model's reference SSB, at the medians of its futures.</summary>
    public static double Ratio(this StockLevel level, RunView run, int model)
    {
        if (level.Basis == LevelBasis.Reference)
            return level.Value;
        double Median(string name) =>
            run.ReplicateValues[model].ReferencePoints.FirstOrDefault(point => point.Name == name)?.Median ?? double.NaN;
        return level.Ssb(Median("ssb_msy"), Median("ssb_unfished")) / Median("ssb_msy");
    }
}
