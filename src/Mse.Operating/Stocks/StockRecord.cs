namespace Mse.Operating;

/// <summary>The past of a stock, as another program's assessment has it.</summary>
/// <param name="FirstYear">Of all that follows.</param>
/// <param name="Catch">By month.</param>
/// <param name="Series">The real values of its indices.</param>
/// <param name="Ssb">[assessment][year]. There are several where they are the draws of one model.</param>
/// <param name="FPerYear">The same.</param>
internal sealed record StockRecord(
    int FirstYear,
    double[] Catch,
    ILookup<string, Observation> Series,
    double[][] Ssb,
    double[][] FPerYear
)
{
    /// <summary>What a reader must be told.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    public required IReadOnlyList<string> Files { get; init; }
}
