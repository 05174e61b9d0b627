namespace Mse.Core;

/// <summary>A place in a user's file. Line 0 stands for the whole file.</summary>
internal readonly record struct Location(string File, int Line = 0, string Field = "")
{
    /// <summary>The last step of the field.</summary>
    public string Key => Field[(Field.LastIndexOf('.') + 1)..];

    public string Describe(string message)
    {
        string line = Line > 0 ? Invariant($":{Line}") : "";
        string field = Field.Length > 0 ? $" {Field}:" : "";
        return $"{File}{line}:{field} {message}";
    }
}
