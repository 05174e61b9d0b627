using Mse.Operating;

namespace Mse.Simulation;

/// <summary>
/// Tells what the user wrote in an operating model from what a fit or a folder handed over, which is not theirs to mend.
/// </summary>
internal static class UserInputs
{
    public static bool IsFromFit(string file) => FitFiles.Conditioning.Contains(Path.GetFileName(file));

    public static bool IsFromUser(Node value) => !IsFromFit(value.Location.File) && !SynthesisFiles.IsReport(value.Location.File);

    /// <summary>Whether the user wrote a key, and with a value that is meant to change something.</summary>
    public static bool States(this OperatingModel model, string path, double neutral = double.NaN) =>
        model.Block.PeekPath(path) is { } value
        && IsFromUser(value)
        && !(value.IsNumber && value.Number(Interval.Any) == neutral);
}
