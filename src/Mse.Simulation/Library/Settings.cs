namespace Mse.Simulation;

/// <summary>
/// The keys of a rule or an estimator of your own.
/// A missing or bad value, or a key that you never ask for, is an input error with its line.
/// </summary>
public sealed class Settings
{
    private readonly Node block;

    internal Settings(Node block) => this.block = block;

    /// <summary>A required number.</summary>
    public double Number(string key) => block[key].Number(Interval.Any);

    /// <summary>An optional number.</summary>
    public double Number(string key, double otherwise) => block.Optional(key)?.Number(Interval.Any) ?? otherwise;

    /// <summary>A required word, such as the name of a series.</summary>
    public string Text(string key) => block[key].Text();
}
