namespace Mse.Inference;

/// <summary>
/// What a fit says of one quantity. The estimate is the median or the optimum, and NaN stands for what does not apply.
/// </summary>
internal sealed record QuantitySummary(
    string Name,
    double Estimate,
    double Sd = double.NaN,
    double Q025 = double.NaN,
    double Q25 = double.NaN,
    double Q75 = double.NaN,
    double Q975 = double.NaN,
    double Rhat = double.NaN,
    double EssBulk = double.NaN,
    double EssTail = double.NaN
);
