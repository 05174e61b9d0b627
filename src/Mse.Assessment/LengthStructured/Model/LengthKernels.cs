namespace Mse.Assessment;

/// <summary>The growth matrix of five parameters. It is kept until they change.</summary>
internal sealed class GrowthMatrixKernel(LengthSpecification spec, double fraction) : IKernel
{
    private const int Count = LengthGrowth.ParameterCount;

    private readonly double[] matrix = new double[spec.Grid.Bins * spec.Grid.Bins];
    private readonly double[] slopes = new double[Count * spec.Grid.Bins * spec.Grid.Bins];
    private LengthGrowth? last;

    public void Forward(KernelCall call)
    {
        ReadOnlySpan<double> values = call.Input(0);
        var growth = new LengthGrowth(values[0], values[1], values[2], values[3], values[4], fraction);
        if (growth != last)
            growth.Fill(spec.Grid, spec.Conventions, matrix, slopes);
        last = growth;
        matrix.CopyTo(call.Output);
    }

    public void Reverse(KernelCall call)
    {
        Span<double> byParameter = call.InputAdjoint(0);
        Span<double> byEntry = call.OutputAdjoint;
        int bins = spec.Grid.Bins;
        for (int from = 0; from < bins; from++)
        {
            for (int entry = from * bins + from; entry < (from + 1) * bins; entry++)
                Dense.AddScaled(byParameter, byEntry[entry], slopes.AsSpan(entry * Count));
        }
    }
}

/// <summary>
/// From numbers N and total mortality Z: the survivors N exp(-Z), then the season's mean numbers N (1 - exp(-Z)) / Z.
/// </summary>
internal sealed class LengthDeathKernel(int bins) : IKernel
{
    private readonly double[] survival = new double[bins];
    private readonly double[] meanSurvival = new double[bins];

    public void Forward(KernelCall call)
    {
        ReadOnlySpan<double> numbers = call.Input(0);
        ReadOnlySpan<double> z = call.Input(1);
        Span<double> output = call.Output;
        for (int bin = 0; bin < survival.Length; bin++)
        {
            survival[bin] = Math.Exp(-z[bin]);
            meanSurvival[bin] = (1 - survival[bin]) / z[bin];
            output[bin] = numbers[bin] * survival[bin];
            output[bins + bin] = numbers[bin] * meanSurvival[bin];
        }
    }

    public void Reverse(KernelCall call)
    {
        ReadOnlySpan<double> numbers = call.Input(0);
        ReadOnlySpan<double> z = call.Input(1);
        ReadOnlySpan<double> byOutput = call.OutputAdjoint;
        Span<double> byNumbers = call.InputAdjoint(0);
        Span<double> byZ = call.InputAdjoint(1);
        for (int bin = 0; bin < survival.Length; bin++)
        {
            double bySurvivors = byOutput[bin];
            double byMean = byOutput[bins + bin];
            byNumbers[bin] += bySurvivors * survival[bin] + byMean * meanSurvival[bin];
            byZ[bin] += numbers[bin] * (byMean * (survival[bin] - meanSurvival[bin]) / z[bin] - bySurvivors * survival[bin]);
        }
    }
}

/// <summary>
/// Survivors times a growth matrix whose rows are the bins of origin. Unless animals can shrink, a row starts near its diagonal.
/// </summary>
internal sealed class LengthGrowKernel(bool canShrink) : IKernel
{
    public void Forward(KernelCall call)
    {
        ReadOnlySpan<double> survivors = call.Input(0);
        ReadOnlySpan<double> matrix = call.Input(1);
        Span<double> grown = call.Output;
        for (int from = 0; from < survivors.Length; from++)
            Dense.AddScaled(grown[First(from)..], survivors[from], matrix[(from * grown.Length + First(from))..]);
    }

    public void Reverse(KernelCall call)
    {
        ReadOnlySpan<double> survivors = call.Input(0);
        ReadOnlySpan<double> matrix = call.Input(1);
        ReadOnlySpan<double> byGrown = call.OutputAdjoint;
        Span<double> bySurvivors = call.InputAdjoint(0);
        Span<double> byMatrix = call.InputAdjoint(1);
        for (int from = 0; from < survivors.Length; from++)
        {
            ReadOnlySpan<double> byRow = byGrown[First(from)..];
            int entry = from * byGrown.Length + First(from);
            bySurvivors[from] += Dense.Dot(byRow, matrix[entry..]);
            Dense.AddScaled(byMatrix.Slice(entry, byRow.Length), survivors[from], byRow);
        }
    }

    // Rounded down to a whole vector.
    private int First(int from) => canShrink ? 0 : from & ~7;
}

/// <summary>A vector times a scalar, plus another vector if one is given: the commonest step of the model, in one pass.</summary>
internal sealed class LengthScaleKernel : IKernel
{
    private static readonly LengthScaleKernel Kernel = new();

    public static Taped Of(Taped factor, Taped vector) => vector.Tape.Apply(Kernel, vector.Length, factor, vector);

    public static Taped Of(Taped factor, Taped vector, Taped plus) =>
        vector.Tape.Apply(Kernel, vector.Length, factor, vector, plus);

    public void Forward(KernelCall call)
    {
        if (call.InputCount > 2)
            call.Input(2).CopyTo(call.Output);
        Dense.AddScaled(call.Output, call.Input(0)[0], call.Input(1));
    }

    public void Reverse(KernelCall call)
    {
        ReadOnlySpan<double> byOutput = call.OutputAdjoint;
        call.InputAdjoint(0)[0] += Dense.Dot(byOutput, call.Input(1));
        Dense.AddScaled(call.InputAdjoint(1), call.Input(0)[0], byOutput);
        if (call.InputCount > 2)
            Dense.AddScaled(call.InputAdjoint(2), 1, byOutput);
    }
}

/// <summary>From numbers N, total mortality Z and the share of a season that has passed: N exp(-share x Z).</summary>
internal sealed class LengthDecayKernel : IKernel
{
    public static LengthDecayKernel Kernel { get; } = new();

    public void Forward(KernelCall call)
    {
        ReadOnlySpan<double> numbers = call.Input(0);
        ReadOnlySpan<double> z = call.Input(1);
        Span<double> alive = call.Output;
        double elapsed = call.Input(2)[0];
        for (int bin = 0; bin < alive.Length; bin++)
            alive[bin] = numbers[bin] * Math.Exp(-elapsed * z[bin]);
    }

    public void Reverse(KernelCall call)
    {
        ReadOnlySpan<double> numbers = call.Input(0);
        ReadOnlySpan<double> z = call.Input(1);
        ReadOnlySpan<double> alive = call.Output;
        ReadOnlySpan<double> byAlive = call.OutputAdjoint;
        Span<double> byNumbers = call.InputAdjoint(0);
        Span<double> byZ = call.InputAdjoint(1);
        double elapsed = call.Input(2)[0];
        for (int bin = 0; bin < alive.Length; bin++)
        {
            byNumbers[bin] += byAlive[bin] * (numbers[bin] > 1e-100 ? alive[bin] / numbers[bin] : Math.Exp(-elapsed * z[bin]));
            byZ[bin] -= byAlive[bin] * elapsed * alive[bin];
        }
    }
}
