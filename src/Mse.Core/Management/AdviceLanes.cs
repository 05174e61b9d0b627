using System.Runtime.CompilerServices;

namespace Mse.Core;

/// <summary>An <see cref="Advice"/> in each lane. Zones and limits stand as their numbers.</summary>
internal struct AdviceLanes<T>
    where T : struct, ILanes<T>
{
    public T Value;
    public T Zone;
    public T BindingLimit;
    public T ScoredZone;

    public Advice this[int lane]
    {
        get =>
            new(Value.Lane(lane), (Zone)Zone.Lane(lane))
            {
                BindingLimit = (BindingLimit)BindingLimit.Lane(lane),
                ScoredZone = (Zone)ScoredZone.Lane(lane),
            };
        set
        {
            Value.Lane(lane) = value.Value;
            Zone.Lane(lane) = (int)value.Zone;
            BindingLimit.Lane(lane) = (int)value.BindingLimit;
            ScoredZone.Lane(lane) = (int)value.ScoredZone;
        }
    }

    /// <summary>In some lanes, holds the advice at a value for a reason.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Bind(T where, T value, BindingLimit reason)
    {
        Value = T.Select(where, value, Value);
        BindingLimit = T.Select(where, (int)reason, BindingLimit);
    }
}

/// <summary>Masks of the lanes that hold a zone or a limit.</summary>
internal static class LaneCodes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Is<T>(this T zones, Zone zone)
        where T : struct, ILanes<T> => T.Equal(zones, (int)zone);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Is<T>(this T limits, BindingLimit limit)
        where T : struct, ILanes<T> => T.Equal(limits, (int)limit);
}
