using System.Runtime.CompilerServices;

namespace Mse.Core;

/// <summary>One value of a named series, such as a survey.</summary>
/// <param name="Month">When it was taken. A yearly figure has the first month of its year.</param>
/// <param name="Value">The index.</param>
/// <param name="LogSd">The standard error of its log, as reported with it, or NaN.</param>
/// <param name="Sizes">Animals counted in each size bin. Empty where no sizes were sampled.</param>
public readonly record struct Observation(
    Month Month,
    double Value,
    double LogSd = double.NaN,
    ReadOnlyMemory<double> Sizes = default
);

/// <summary>The data released so far: the real history first, then the simulated future.</summary>
public sealed class Observations
{
    private readonly OrderedDictionary<string, List<Observation>> series = [];
    private double[] catches = new double[16];
    private double[] efforts = new double[16];
    private int count;

    internal Observations(Month first, IEnumerable<string> seriesNames)
    {
        First = first;
        foreach (string name in seriesNames)
            series.Add(name, []);
    }

    /// <summary>The month of the first value of <see cref="Catch"/> and <see cref="Effort"/>.</summary>
    public Month First { get; }

    /// <summary>Reported catch by month. NaN is a missing month; a catch known only by the year stands as twelfths.</summary>
    public ReadOnlySpan<double> Catch => catches.AsSpan(0, count);

    /// <summary>Reported effort by month. Zero is a closure, and NaN a month with no catch rate.</summary>
    public ReadOnlySpan<double> Effort => efforts.AsSpan(0, count);

    /// <summary>A catch rate is this x catch / effort.</summary>
    public double CatchRateScale { get; internal set; } = 1;

    /// <summary>The catch rate that an index starts from, before the first month with effort data.</summary>
    public double StartingCatchRate { get; internal set; } = double.NaN;

    /// <summary>The names of the other series.</summary>
    public IReadOnlyList<string> SeriesNames => series.Keys;

    /// <summary>The released values of a named series, oldest first.</summary>
    public IReadOnlyList<Observation> Series(string name) =>
        series.TryGetValue(name, out List<Observation>? values)
            ? values
            : throw new ArgumentException($"There is no series '{name}'. {Spelling.Suggest(name, SeriesNames)}", nameof(name));

    /// <summary>The month after the last released catch.</summary>
    internal Month End => First + count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void AddMonth(double reportedCatch, double reportedEffort)
    {
        if (count == catches.Length)
            Grow();
        catches[count] = reportedCatch;
        efforts[count++] = reportedEffort;
    }

    internal void Add(string name, Observation observation) => series[name].Add(observation);

    internal void Clear()
    {
        count = 0;
        foreach (List<Observation> values in series.Values)
            values.Clear();
    }

    private void Grow()
    {
        Array.Resize(ref catches, 2 * count);
        Array.Resize(ref efforts, 2 * count);
    }
}
