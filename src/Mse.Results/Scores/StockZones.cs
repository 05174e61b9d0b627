namespace Mse.Results;

/// <summary>What a level of the stock is stated in.</summary>
internal enum LevelBasis
{
    /// <summary>A share of the reference SSB.</summary>
    Reference,

    /// <summary>A share of the unfished SSB.</summary>
    Unfished,

    /// <summary>The stock's own unit.</summary>
    Ssb,
}

internal readonly record struct StockLevel(double Value, LevelBasis Basis)
{
    public double Ssb(double reference, double unfished) =>
        Value
        * (
            Basis == LevelBasis.Reference ? reference
            : Basis == LevelBasis.Unfished ? unfished
            : 1
        );
}

/// <summary>The two levels that divide the stock's zones.</summary>
internal readonly record struct StockZones(StockLevel Limit, StockLevel Trigger)
{
    /// <summary>A stock under its limit is in that zone, even in a draw whose trigger is lower still.</summary>
    public Zone Of(double ssb, in ReferenceLevels levels)
    {
        if (ssb < Limit.Ssb(levels.Ssb, levels.UnfishedSsb) * ScoreLayout.Below)
            return Zone.Limit;
        return ssb < Trigger.Ssb(levels.Ssb, levels.UnfishedSsb) * ScoreLayout.Below ? Zone.Trigger : Zone.Target;
    }
}
