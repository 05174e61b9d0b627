namespace Mse.Assessment;

/// <summary>From the innovations and h: deviation[t] = sqrt(h) deviation[t - 1] + sqrt(1 - h) innovation[t].</summary>
internal sealed class AutoregressionKernel : IKernel
{
    // Keeps the slope of each root finite at an h of 0 or 1.
    private const double Margin = 1e-10;

    public static AutoregressionKernel Kernel { get; } = new();

    public void Forward(KernelCall call)
    {
        ReadOnlySpan<double> innovations = call.Input(0);
        Span<double> deviations = call.Output;
        (double kept, double renewed) = Shares(call.Input(1)[0]);
        deviations[0] = innovations[0];
        for (int year = 1; year < deviations.Length; year++)
            deviations[year] = kept * deviations[year - 1] + renewed * innovations[year];
    }

    public void Reverse(KernelCall call)
    {
        ReadOnlySpan<double> innovations = call.Input(0);
        ReadOnlySpan<double> deviations = call.Output;
        ReadOnlySpan<double> direct = call.OutputAdjoint;
        Span<double> byInnovation = call.InputAdjoint(0);
        (double kept, double renewed) = Shares(call.Input(1)[0]);
        double byDeviation = 0;
        double byKept = 0;
        double byRenewed = 0;
        for (int year = deviations.Length - 1; year > 0; year--)
        {
            byDeviation = direct[year] + kept * byDeviation;
            byInnovation[year] += renewed * byDeviation;
            byKept += byDeviation * deviations[year - 1];
            byRenewed += byDeviation * innovations[year];
        }

        byInnovation[0] += direct[0] + kept * byDeviation;
        call.InputAdjoint(1)[0] += (byKept / kept - byRenewed / renewed) / 2;
    }

    private static (double Kept, double Renewed) Shares(double h) => (Math.Sqrt(h + Margin), Math.Sqrt(1 + Margin - h));
}
