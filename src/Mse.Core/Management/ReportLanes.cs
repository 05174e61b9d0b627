namespace Mse.Core;

/// <summary>The catch and effort of <see cref="Observations"/>, for a fishery in each lane.</summary>
internal sealed class ReportLanes<T>(T[] catches, T[] efforts, double catchRateScale)
    where T : struct, ILanes<T>
{
    /// <summary>How many are released.</summary>
    public int Months { get; set; }

    public ReadOnlySpan<T> Catch => catches.AsSpan(0, Months);

    public ReadOnlySpan<T> Effort => efforts.AsSpan(0, Months);

    public double CatchRateScale => catchRateScale;

    public T StartingCatchRate { get; set; }
}
