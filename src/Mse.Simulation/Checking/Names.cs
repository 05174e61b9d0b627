namespace Mse.Simulation;

/// <summary>Lists of names inside a warning, kept short however large the study is.</summary>
internal static class Names
{
    private const int MostShown = 4;

    public static string OfModels(IEnumerable<OperatingModel> models) =>
        Of("operating model", models.Select(model => model.Name));

    /// <summary>Such as "columns 'a' and 'b'".</summary>
    public static string Of(string noun, IEnumerable<string> names) =>
        $"{noun}{(names.Distinct().Count() > 1 ? "s" : "")} {Quoted(names)}";

    public static string Quoted(IEnumerable<string> names)
    {
        string[] all = [.. names.Distinct().Select(name => $"'{name}'")];
        return Words.Listed(
            all.Length > MostShown + 1 ? [.. all[..MostShown], Invariant($"{all.Length - MostShown} more")] : all
        );
    }
}
