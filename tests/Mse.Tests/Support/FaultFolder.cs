using Mse.Simulation;

namespace Mse.Tests;

/// <summary>A copy of one folder of `../shared/faults`, which holds an input that release 1 got wrong.</summary>
internal sealed class FaultFolder : IDisposable
{
    private readonly Scratch scratch = new();

    public FaultFolder(string relative) => scratch.CopyFrom(Repository.Shared($"faults/{relative}"), "");

    public string this[string file] => scratch[file];

    public string Write(string file, string text) => scratch.Write(file, text);

    /// <summary>Writes a changed copy of a file, and returns its name.</summary>
    public string Changed(string file, string old, string replacement)
    {
        string text = File.ReadAllText(scratch[file]);
        Assert.Contains(old, text, StringComparison.Ordinal);
        scratch.Write($"changed-{file}", text.Replace(old, replacement, StringComparison.Ordinal));
        return $"changed-{file}";
    }

    public Simulated Load(string file = "scenario.yaml", int? replicates = null) =>
        Simulated.Load(scratch[file], new StudyOptions { AllowExec = true, Replicates = replicates });

    public void Dispose() => scratch.Dispose();
}
