using System.Text.Json.Serialization;

namespace Mse.Core;

/// <summary>What a procedure lays down for a stock's fleets, besides how much they may fish.</summary>
internal sealed record FleetRules
{
    public static FleetRules None { get; } = new();

    /// <summary>Shares of the advice, by fleet. Those not named divide the rest as they usually do.</summary>
    public IReadOnlyDictionary<string, double> Allocation { get; init; } = new Dictionary<string, double>();

    /// <summary>Shorter fish are released. Zero if there is none.</summary>
    public double MinimumSize { get; init; }

    public IReadOnlyList<string> ClosedAreas { get; init; } = [];

    /// <summary>Whether a quota counts landings alone, so that dead discards come on top of it.</summary>
    public bool LimitsLandings { get; init; }

    [JsonIgnore]
    public bool IsEmpty => Allocation.Count == 0 && MinimumSize == 0 && ClosedAreas.Count == 0 && !LimitsLandings;
}
