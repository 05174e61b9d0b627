namespace Mse.Simulation;

/// <summary>The names that a reader sees.</summary>
internal static class Labels
{
    /// <summary>A block's `label`, or null. One of the many that a block expands into keeps what its name has gained.</summary>
    public static string? Read(Node block, string name, string writtenName)
    {
        if (block.Optional("label") is not { } label)
            return null;
        if (string.IsNullOrWhiteSpace(label.Text()))
            label.Report("this label is empty. Write one, or remove the key.");
        return label.Text().Trim() + name[writtenName.Length..];
    }

    public static Node With(Node block, string label) => block.With("label", new Node(block.Context, block.Location, label));

    public static void RequireDistinct(Node block, IEnumerable<(string Name, string? Label)> all)
    {
        if (all.GroupBy(one => one.Label ?? one.Name, one => one.Name).FirstOrDefault(names => names.Count() > 1) is { } same)
            block.Report(
                $"a reader would see both '{same.First()}' and '{same.Last()}' as '{same.Key}'. Give each its own 'label'."
            );
    }
}
