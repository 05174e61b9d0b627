using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mse.Population;

/// <summary>One sex's growth in <see cref="SizeKernel{T}"/>: stock[to] = the sum of survivors[from] x growth[from, to].</summary>
internal sealed class SizeGrowth<T>
    where T : struct, ILanes<T>
{
    private const int Triangle = PackedGrowth.Block * (PackedGrowth.Block + 1) / 2;

    private AlignedDoubles byLane;
    private double[]? shared;

    private interface ICoefficients
    {
        static abstract int Stride { get; }

        static abstract T Load(ref double source, int index);
    }

    /// <summary>Stocks of one draw share a matrix, which is broadcast. Otherwise each lane loads its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(ReadOnlySpan<double[]> lanes)
    {
        shared = lanes[0];
        foreach (double[] lane in lanes)
            shared = lane == lanes[0] ? shared : null;
        if (shared is not null)
            return;
        AlignedDoubles woven = byLane = new AlignedDoubles(lanes[0].Length * T.Count);
        for (int lane = 0; lane < T.Count; lane++)
        {
            double[] values = lanes[lane];
            for (int index = 0; index < values.Length; index++)
                woven[index * T.Count + lane] = values[index];
        }
    }

    /// <summary>Both start at this sex's first bin, alternate with the other sex, and are padded to whole blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Grow(ref double survivors, ref double stock, int bins)
    {
        if (shared is not null)
            Grow<Shared>(ref MemoryMarshal.GetArrayDataReference(shared), ref survivors, ref stock, bins);
        else
            Grow<PerLane>(ref byLane[0], ref survivors, ref stock, bins);
    }

    // A block of destinations stays in registers, while the bins under it and then its own triangle are added.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Grow<TGrowth>(ref double row, ref double survivors, ref double stock, int bins)
        where TGrowth : struct, ICoefficients
    {
        for (int block = 0; block < bins; block += PackedGrowth.Block)
        {
            T sum0 = T.All(0);
            T sum1 = sum0;
            T sum2 = sum0;
            T sum3 = sum0;
            T sum4 = sum0;
            T growing;
            ref double alive = ref survivors;
            for (int left = block; left > 0; left--)
            {
                growing = T.Load(ref alive, 0);
                sum0 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 0), sum0);
                sum1 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 1), sum1);
                sum2 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 2), sum2);
                sum3 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 3), sum3);
                sum4 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 4), sum4);
                row = ref Unsafe.Add(ref row, PackedGrowth.Block * TGrowth.Stride);
                alive = ref Unsafe.Add(ref alive, 2 * T.Count);
            }

            growing = T.Load(ref alive, 0);
            sum0 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 0), sum0);
            sum1 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 1), sum1);
            sum2 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 2), sum2);
            sum3 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 3), sum3);
            sum4 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 4), sum4);
            growing = T.Load(ref alive, 2 * T.Count);
            sum1 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 5), sum1);
            sum2 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 6), sum2);
            sum3 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 7), sum3);
            sum4 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 8), sum4);
            growing = T.Load(ref alive, 4 * T.Count);
            sum2 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 9), sum2);
            sum3 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 10), sum3);
            sum4 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 11), sum4);
            growing = T.Load(ref alive, 6 * T.Count);
            sum3 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 12), sum3);
            sum4 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 13), sum4);
            growing = T.Load(ref alive, 8 * T.Count);
            sum4 = T.MultiplyAdd(growing, TGrowth.Load(ref row, 14), sum4);
            row = ref Unsafe.Add(ref row, Triangle * TGrowth.Stride);

            ref double next = ref Unsafe.Add(ref stock, 2 * block * T.Count);
            sum0.Store(ref next, 0);
            sum1.Store(ref next, 2 * T.Count);
            sum2.Store(ref next, 4 * T.Count);
            sum3.Store(ref next, 6 * T.Count);
            sum4.Store(ref next, 8 * T.Count);
        }
    }

    private readonly struct Shared : ICoefficients
    {
        public static int Stride => 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Load(ref double source, int index) => T.All(Unsafe.Add(ref source, index));
    }

    private readonly struct PerLane : ICoefficients
    {
        public static int Stride => T.Count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Load(ref double source, int index) => T.Load(ref source, index * T.Count);
    }
}
