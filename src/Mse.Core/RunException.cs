namespace Mse.Core;

/// <summary>A run or a fit could not go on, for a reason outside its input files. The message says what to do.</summary>
public sealed class RunException : Exception
{
    internal RunException(string message, Exception? cause = null)
        : base(message, cause) { }
}
