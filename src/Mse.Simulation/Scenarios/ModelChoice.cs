namespace Mse.Simulation;

/// <summary>Reads `leave_out`: the operating models that others may build on, but that are not simulated.</summary>
internal static class ModelChoice
{
    /// <summary>Whether these models give figures with a meaning. Robustness tests are never averaged.</summary>
    public static bool CanBeScored(IReadOnlyList<OperatingModel> models) =>
        models.Count == 1 || models.Any(model => model.IsWeighed);

    public static List<OperatingModel> Without(List<OperatingModel> all, Node names)
    {
        // A faulty model is not among them, and may be the one named.
        if (names.Context.ErrorCount > 0)
            return all;
        string[] leftOut = [.. names.OneOrMore().Select(name => name.Choice(all.Select(model => model.Name)))];
        List<OperatingModel> kept = all.FindAll(model => !leftOut.Contains(model.Name));
        return CanBeScored(kept)
            ? kept
            : throw names.Error("keep a reference model with a weight above 0, or else a single operating model.");
    }
}
