using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mse.Assessment;

/// <summary>A kernel over padded rows, which runs at the processor's own vector width and gives the same bits at each.</summary>
internal abstract class LaneKernel : IKernel
{
    /// <summary>Rows are padded to a multiple of the widest vector.</summary>
    public const int Widest = 8;

    public static int WidthOf(int bins) => (bins + Widest - 1) / Widest * Widest;

    /// <summary>A row of zeroes with these values from some bin on.</summary>
    public static double[] Padded(ReadOnlySpan<double> values, int width, int firstBin = 0)
    {
        double[] row = new double[width];
        values.CopyTo(row.AsSpan(firstBin));
        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(KernelCall call)
    {
        if (Vector512.IsHardwareAccelerated)
            Forward<Lanes512>(call);
        else if (Vector256.IsHardwareAccelerated)
            Forward<Lanes256>(call);
        else
            Forward<Lanes128>(call);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reverse(KernelCall call)
    {
        if (Vector512.IsHardwareAccelerated)
            Reverse<Lanes512>(call);
        else if (Vector256.IsHardwareAccelerated)
            Reverse<Lanes256>(call);
        else
            Reverse<Lanes128>(call);
    }

    public abstract void Forward<T>(KernelCall call)
        where T : struct, ILanes<T>;

    public abstract void Reverse<T>(KernelCall call)
        where T : struct, ILanes<T>;
}
