namespace Mse.Assessment;

/// <summary>The growth matrix of five parameters. It is kept until they change.</summary>
internal sealed class GrowthMatrixKernel(LengthSpecification spec, double fraction) : IKernel
{
    private const int Count = LengthGrowth.ParameterCount;

    private readonly double[] matrix = new double[spec.Grid.Bins * spec.Grid.Bins], slopes = new double[Count * spec.Grid.Bins * spec.Grid.Bins];
    private LengthGrowth? last;

    public void Forward(KernelCall call)
    {
        ReadOnlySpan<double> values = call.Input(0);
        var growth = new LengthGrowth(values[0], values[1], values[2], values[3], values[4], fraction);
        if (growth != last) growth.Fill(spec.Grid, spec.Conventions, matrix, slopes);
        last = growth;
        matrix.CopyTo(call.Output);
    }

    public void Reverse(KernelCall call)
    {
        Span<double> byParameter = call.InputAdjoint(0), byEntry = call.OutputAdjoint;
        int bins = spec.Grid.Bins;
        for (int from = 0; from < bins; from++)
        {
            for (int entry = from * bins + from; entry < (from + 1) * bins; entry++) Dense.AddScaled(
                byParameter, byEntry[entry], slopes.AsSpan(entry * Count));
        }
    }
}

/// <summary>From numbers N and total mortality Z: the survivors N exp(-Z), then the season's mean numbers N (1 - exp(-Z)) / Z.</summary>
internal sealed class LengthDeathKernel(int bins) : IKernel
{
    private readonly double[] survival = new double[bins], meanSurvival = new double[bins];

    public void Forward(KernelCall call)
    {
        ReadOnlySpan<double> numbers = call.Input(0), z = call.Input(1);
        Span<double> output = call.Output;
        for (int bin = 0; bin < survival.Length; bin++)
        {
            survival[bin] = Math.Exp(-z[bin]);
            meanSurvival[bin] = (1 - survival[bin]) / z[bin];
            (output[bin], output[bins + bin]) = (numbers[bin] * survival[bin], numbers[bin] * meanSurvival[bin]);
        }
    }

    public void Reverse(KernelCall call)
    {
        ReadOnlySpan<double> numbers = call.Input(0), z = call.Input(1), byOutput = call.OutputAdjoint;
        Span<double> byNumbers = call.InputAdjoint(0), byZ = call.InputAdjoint(1);
        for (int bin = 0; bin < survival.Length; bin++)
        {
            double bySurvivors = byOutput[bin], byMean = byOutput[bins + bin];
            byNumbers[bin] += bySurvivors * survival[bin] + byMean * meanSurvival[bin];
            byZ[bin] += numbers[bin] * (byMean * (survival[bin] - meanSurvival[bin]) / z[bin] - bySurvivors * survival[bin]);
        }
    }
}

/// <summary>Survivors times a growth matrix whose rows are the bins of origin.</summary>
internal sealed class LengthGrowKernel : IKernel
{
    public static LengthGrowKernel Kernel { get; } = new();

    public void Forward(KernelCall call)
    {
        ReadOnlySpan<double> survivors = call.Input(0), matrix = call.Input(1);
        Span<double> grown = call.Output;
        for (int from = 0; from < survivors.Length; from++) Dense.AddScaled(grown, survivors[from], matrix[(from * grown.Length)..]);
    }

    public void Reverse(KernelCall call)
    {
        ReadOnlySpan<double> survivors = call.Input(0), matrix = call.Input(1), byGrown = call.OutputAdjoint;
        Span<double> bySurvivors = call.InputAdjoint(0), byMatrix = call.InputAdjoint(1);
        for (int from = 0; from < survivors.Length; from++)
        {
            bySurvivors[from] += Dense.Dot(byGrown, matrix[(from * byGrown.Length)..]);
            Dense.AddScaled(byMatrix.Slice(from * byGrown.Length, byGrown.Length), survivors[from], byGrown);
        }
    }
}
