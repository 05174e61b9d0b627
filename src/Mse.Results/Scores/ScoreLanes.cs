using System.Runtime.CompilerServices;

namespace Mse.Results;

/// <summary>The scores of one vector's futures, as [column][lane], in the order of <see cref="ScoreLayout"/>.</summary>
internal sealed class ScoreLanes(int years)
{
    public double[] Counts { get; } = new double[(ScoreLayout.FirstYear + years) * Lanes.Widest];

    public double[] Averages { get; } = new double[ScoreLayout.Averages * Lanes.Widest];

    /// <summary>
    /// Not finite if the stock, the catch, F or a reference level was not, which would otherwise pass for a safe month.
    /// </summary>
    public double[] Checksum { get; } = new double[Lanes.Widest];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set<T>(int column, T count)
        where T : struct, ILanes<T> => count.CopyTo(Counts, column * Lanes.Widest);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set<T>(Tally tally, T count)
        where T : struct, ILanes<T> => count.CopyTo(Counts, (int)tally * Lanes.Widest);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set<T>(Average average, T value)
        where T : struct, ILanes<T> => value.CopyTo(Averages, (int)average * Lanes.Widest);

    public ref double Of(Average average, int lane) => ref Averages[(int)average * Lanes.Widest + lane];
}
