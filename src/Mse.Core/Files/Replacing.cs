namespace Mse.Core;

/// <summary>
/// The rule for every file that a command replaces or removes: never an input, and nothing but Mse's own without `--overwrite`.
/// </summary>
/// <param name="Overwrite">Whether the user gave that leave.</param>
/// <param name="Inputs">The paths of all that the command has read.</param>
internal sealed record Replacing(bool Overwrite, IReadOnlyCollection<string> Inputs)
{
    public const string Ways = "Move it, choose another folder, or add --overwrite to replace it.";

    /// <summary>Throws unless all of some paths may be replaced. Those that do not exist always may.</summary>
    /// <param name="paths">What is about to be written or removed.</param>
    /// <param name="mayGo">Whether a file needs no leave.</param>
    public void Check(IEnumerable<string> paths, Func<string, bool> mayGo)
    {
        string[] existing = [.. paths.Where(Path.Exists)];
        if (existing.FirstOrDefault(Directory.Exists) is { } folder)
            throw new InputException(
                new Location(folder),
                "this is a folder, where a file is to be written. Move it, or choose another folder."
            );
        ProtectInputs(existing);
        if (!Overwrite && existing.FirstOrDefault(path => !mayGo(path)) is { } taken)
            throw new InputException(new Location(taken), $"a file of this name is already there, and would be lost. {Ways}");
    }

    /// <summary>Throws if any of some files is an input, by whatever name.</summary>
    public void ProtectInputs(IReadOnlyCollection<string> doomed)
    {
        if (doomed.Count == 0)
            return;
        HashSet<string> inputs = [.. Inputs.Where(File.Exists).Select(RealPath.Of)];
        HashSet<string> names = new(
            inputs.Select(input => Path.GetFileName(input).Normalize()),
            StringComparer.OrdinalIgnoreCase
        );

        // Following a path lists its folders, which is too slow for each of a run's thousands of parts.
        bool MayBeInput(string path) =>
            names.Contains(Path.GetFileName(path).Normalize()) || new FileInfo(path).LinkTarget is not null;
        if (
            doomed.FirstOrDefault(path =>
                MayBeInput(path) && (inputs.Contains(RealPath.Of(path)) || inputs.Any(input => AreAlike(input, path)))
            ) is
            { } needed
        )
        {
            throw new InputException(
                new Location(Path.GetDirectoryName(Path.GetFullPath(needed))!),
                $"writing here would replace '{Path.GetFileName(needed)}', which is one of the inputs. Choose another folder."
            );
        }
    }

    // On Windows a mapped drive leads to a file by no link. A copy has its own time of creation.
    private static bool AreAlike(string input, string path)
    {
        if (!OperatingSystem.IsWindows() || !File.Exists(path))
            return false;
        static (string, long, DateTime, DateTime) Stamp(FileInfo file) =>
            (file.Name.ToUpperInvariant(), file.Length, file.CreationTimeUtc, file.LastWriteTimeUtc);
        return Stamp(new FileInfo(input)) == Stamp(new FileInfo(path));
    }
}
