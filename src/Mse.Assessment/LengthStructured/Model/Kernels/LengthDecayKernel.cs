using System.Runtime.CompilerServices;

namespace Mse.Assessment;

/// <summary>
/// From padded numbers N, total mortality Z and the share of a season that has passed: N exp(-share x Z), then that survival.
/// </summary>
internal sealed class LengthDecayKernel : LaneKernel
{
    private static readonly LengthDecayKernel Kernel = new();

    public static Taped Of(Taped numbers, Taped z, double elapsed) =>
        numbers.Tape.Apply(Kernel, 2 * numbers.Length, numbers, z, numbers.Tape.Constant(elapsed))[..numbers.Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward<T>(KernelCall call)
    {
        int width = call.Input(0).Length;
        var numbers = new LaneRow<T>(call.Input(0), width);
        var z = new LaneRow<T>(call.Input(1), width);
        var alive = new LaneRow<T>(call.Output, width);
        var survival = new LaneRow<T>(call.Output, width, 1);
        T back = T.All(-call.Input(2)[0]);
        for (nint bin = 0; bin < width; bin += T.Count)
        {
            T surviving = survival[bin] = LaneMath.Exp(back * z[bin]);
            alive[bin] = numbers[bin] * surviving;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Reverse<T>(KernelCall call)
    {
        int width = call.Input(0).Length;
        var alive = new LaneRow<T>(call.Output, width);
        var survival = new LaneRow<T>(call.Output, width, 1);
        var byAlive = new LaneRow<T>(call.OutputAdjoint, width);
        var byNumbers = new LaneRow<T>(call.InputAdjoint(0), width);
        var byZ = new LaneRow<T>(call.InputAdjoint(1), width);
        T back = T.All(-call.Input(2)[0]);
        for (nint bin = 0; bin < width; bin += T.Count)
        {
            byNumbers[bin] += byAlive[bin] * survival[bin];
            byZ[bin] += byAlive[bin] * back * alive[bin];
        }
    }
}
