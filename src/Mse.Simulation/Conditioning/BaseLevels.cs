using Mse.Hcr;
using Mse.Operating;
using Mse.Results;

namespace Mse.Simulation;

/// <summary>
/// Turns a setting relative to MSY into one number for every replicate and every operating model: the median under the base
/// model.
/// Taking each draw's own level would hand the rule the truth.
/// </summary>
internal sealed class BaseLevels(Node? named, IReadOnlyList<OperatingModel> models, InputContext context)
{
    private readonly OperatingModel? model =
        named is not null && context.ErrorCount == 0 ? named.Try(name => Find(name, models))
        : models.Count > 0 ? models[0]
        : null;
    private readonly Dictionary<(RuleAxis, string?), (double Level, string Source)> medians = [];
    private ReferenceLevels[]? sample;

    /// <summary>Null only in a faulty scenario.</summary>
    public OperatingModel? OperatingModel => model;

    /// <summary><paramref name="series"/> names an index.</summary>
    public (double Level, string Source) AtMsy(RuleAxis quantity, string? series)
    {
        if (medians.TryGetValue((quantity, series), out (double, string) known))
            return known;

        // A faulty scenario cannot be asked. It will not run either, so any number serves while its other errors are found.
        if (model is null || (sample is null && context.ErrorCount > 0))
            return (1, "");
        int count = model.Dynamics.Parameters.Varies ? Math.Clamp(model.Dynamics.Parameters.Rows, 200, 1000) : 1;
        if (quantity == RuleAxis.Index)
            return medians[(quantity, series)] = OfSeries(model, series, count);
        sample ??= [.. model.Sample(count).Select(model.Levels)];
        double median = Statistics.Median(
            sample.Select(levels =>
                quantity switch
                {
                    RuleAxis.CatchRate => levels.Index,
                    RuleAxis.EffortPerMonth => levels.Effort,
                    RuleAxis.CatchPerYear => 12 * levels.Catch,
                    RuleAxis.Ssb => levels.Ssb,
                    _ => 12 * levels.F,
                }
            )
        );
        return medians[(quantity, series)] = (
            median,
            double.IsNaN(median)
                ? $"operating model '{model.Name}' has no catchability 'q', and so no effort or catch rate at MSY."
                : $"the median level at {model.Dynamics.Reference.Name} in '{model.Name}'"
        );
    }

    /// <summary>The real years of a named series, or of the catch rate.</summary>
    public IReadOnlyList<IndexYear> PastOf(string series)
    {
        if (model?.Dynamics.Observation is not { History: var history } observation)
            throw new InputException([]);
        IEnumerable<Observation> values =
            series != IndexWindow.CatchRate
                ? history.Values(series)
                : history.Catch.Select(
                    (landed, month) =>
                        new Observation(history.First + month, observation.CatchRateScale * landed / history.Effort[month])
                );
        double Catch(int year) => Enumerable.Range(1, 12).Sum(number => history.CatchIn(new Month(year, number)));
        return
        [
            .. values
                .Where(value => double.IsFinite(value.Value))
                .GroupBy(value => value.Month.Year)
                .Select(year => new IndexYear(year.Key, year.Average(value => value.Value), Catch(year.Key))),
        ];
    }

    private static (double Level, string Source) OfSeries(OperatingModel model, string? name, int count)
    {
        ObservationModel observation = model.Dynamics.Observation;
        double Level(Series series, Future future) => series.SettledValue(future, observation, model.Levels(future).F);
        double median =
            model.Dynamics.Stock.Fleets is not null && Array.Find(observation.Series, one => one.Name == name) is { } found
                ? Statistics.Median(model.Sample(count).Select(future => Level(found, future)))
                : double.NaN;
        return (
            median,
            double.IsNaN(median)
                ? "a named series has no known level at MSY."
                : $"the median level of {name} at {model.Dynamics.Reference.Name} in '{model.Name}'"
        );
    }

    private static OperatingModel Find(Node name, IReadOnlyList<OperatingModel> models)
    {
        string choice = name.Choice(models.Select(one => one.Name));
        return models.First(one => one.Name == choice);
    }
}
