namespace Mse.Reporting;

/// <summary>What a reader may pick: one operating model, or the reference models by their weights.</summary>
/// <param name="Place">Among the page's views. The first is shown until another is picked.</param>
/// <param name="Title">Its name in the list.</param>
/// <param name="Models">Each with its weight.</param>
internal sealed record View(int Place, string Title, IReadOnlyList<(int Model, double Weight)> Models)
{
    /// <summary>Null for the weighted set.</summary>
    public int? Model => Models is [var only] ? only.Model : null;

    /// <summary>The model with the most weight, which stands for the set where figures cannot be averaged.</summary>
    public int Chief => Models.MaxBy(model => model.Weight).Model;

    /// <summary>The weighted mean over the models in which a figure is defined.</summary>
    public double Mean(Func<int, double> figure)
    {
        (double Value, double Weight)[] known =
        [
            .. Models.Select(one => (Value: figure(one.Model), one.Weight)).Where(one => !double.IsNaN(one.Value)),
        ];
        return known.Sum(one => one.Weight * one.Value) / known.Sum(one => one.Weight);
    }

    public double[] Quantiles(Func<int, double[]> futures, params double[] probabilities) =>
        Mixture.Quantiles([.. Models.Select(one => (futures(one.Model), one.Weight))], probabilities);
}
