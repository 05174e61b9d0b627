namespace Mse.Core;

/// <summary>Bad input. Each line of the message names a file, a line, a field and the fix.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message)
        : this([message]) { }

    internal InputException(Location location, string message)
        : this(location.Describe(message)) { }

    internal InputException(IReadOnlyList<string> errors)
        : base(string.Join(Environment.NewLine, errors)) => Errors = errors;

    /// <summary>Every error found, one message each.</summary>
    public IReadOnlyList<string> Errors { get; }
}
