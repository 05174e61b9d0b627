namespace Mse.Results;

/// <summary>An observed figure beside the central 95% of its simulated values.</summary>
internal sealed record Indicator(string Name, double Observed, double Low, double Median, double High);

/// <summary>Whether the latest data lie outside what was simulated.</summary>
/// <param name="Flagged">True if <paramref name="PValue"/> is at most <paramref name="FalseAlarmRate"/>.</param>
/// <param name="PValue">The share of futures whose most unusual indicator is at least as unusual as the data's.</param>
/// <param name="FalseAlarmRate">How often an ordinary future is flagged at one look.</param>
/// <param name="Futures">How many were compared.</param>
/// <param name="ComparedWith">The simulated month that stood for the last month of the data.</param>
/// <param name="Indicators">What was compared.</param>
internal sealed record ExceptionalCircumstances(
    bool Flagged,
    double PValue,
    double FalseAlarmRate,
    int Futures,
    string ComparedWith,
    IReadOnlyList<Indicator> Indicators
);
