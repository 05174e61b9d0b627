namespace Mse.Core;

/// <summary>The files read and the errors found while loading one scenario or assessment.</summary>
internal sealed class InputContext(InputFiles files)
{
    private readonly List<string> errors = [];

    public InputFiles Files { get; } = files;

    /// <summary>How many errors were reported, repeats included, so that a reader can tell whether its own part was clean.</summary>
    public int ErrorCount { get; private set; }

    public void Report(string error)
    {
        ErrorCount++;
        if (errors.Count < 200 && !errors.Contains(error)) errors.Add(error);
    }

    public void ThrowIfErrors()
    {
        if (errors.Count > 0) throw new InputException([.. errors]);
    }
}
