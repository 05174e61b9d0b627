namespace Mse.Operating;

/// <summary>How a series gives each class a value of its own, in place of a sample's counts.</summary>
internal interface IClassErrors
{
    /// <summary>Whether the values add up to the measure.</summary>
    bool IsLinear { get; }

    /// <summary>Turns the true numbers into the values without error, and returns their sum.</summary>
    double Expect(Draw draw, Span<double> classes);

    /// <summary>Each class's error in a month, as a factor with a median of 1.</summary>
    Func<Month, double[]> Multipliers(Draw draw, RandomStream random);
}
