namespace Mse.Core;

/// <summary>The one spelling of a path, by which two names for a file can be told to be the same.</summary>
internal static class RealPath
{
    // As in Linux. More than this is a circle.
    private const int MostLinks = 40;

    /// <summary>
    /// The full path with every link followed, and each name in the letter case that the disk has. It need not exist.
    /// </summary>
    public static string Of(string path)
    {
        var rest = new Stack<string>();
        string real = Enter(Path.GetFullPath(path), "", rest);
        int links = 0;
        while (rest.TryPop(out string? name))
        {
            string next = name == ".." ? Path.GetDirectoryName(real) ?? real : AsOnDisk(real, name);
            real = new FileInfo(next).LinkTarget is { } target && links++ < MostLinks ? Enter(target, real, rest) : next;
        }

        return real;
    }

    // Puts a path's names before the rest, and returns the folder that they start from.
    private static string Enter(string path, string folder, Stack<string> rest)
    {
        string root = Path.GetPathRoot(path) ?? "";
        string[] names = path[root.Length..]
            .Split([Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
        foreach (string name in Enumerable.Reverse(names).Where(name => name != "."))
            rest.Push(name);
        return root.Length == 0 ? folder : Path.GetFullPath(root).ToUpperInvariant();
    }

    // A name that exists without being listed is another spelling of one that is.
    private static string AsOnDisk(string folder, string name)
    {
        string path = Path.Join(folder, name);
        if (!Path.Exists(path))
            return path;
        var everything = new EnumerationOptions { AttributesToSkip = 0, IgnoreInaccessible = true };
        string[] alike =
        [
            .. Directory
                .EnumerateFileSystemEntries(folder, "*", everything)
                .Where(entry =>
                    string.Equals(Path.GetFileName(entry).Normalize(), name.Normalize(), StringComparison.OrdinalIgnoreCase)
                ),
        ];
        return alike is [string only] ? only : path;
    }
}
