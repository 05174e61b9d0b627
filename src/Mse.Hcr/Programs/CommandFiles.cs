using System.Text.RegularExpressions;

namespace Mse.Hcr;

/// <summary>
/// The files that a user's command names. They are inputs: they are hashed with the run, and travel to workers.
/// A worker lays them out under a temporary folder as they lie on the coordinator's disk, and uses its own interpreter.
/// </summary>
internal sealed partial class CommandFiles : IDisposable
{
    private readonly Node command;
    private readonly InputFiles files;
    private readonly string? mirror;

    public CommandFiles(string[] words, Node command)
    {
        this.command = command;
        files = command.Context.Files;
        mirror = files.IsBundle ? Directory.CreateTempSubdirectory("mse-rule-").FullName : null;
        try
        {
            string folder = Resolved(".");
            Folder = mirror is null ? Path.GetFullPath(folder) : Directory.CreateDirectory(InMirror(folder)).FullName;
            Words = [.. words.Select((word, place) => Locate(word, isProgram: place == 0))];
            foreach (Node word in command.Items().Where(word => files.Contents.ContainsKey(Resolved(word.Text()))))
                command.Context.NotePath(word.Location, word.Text());
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The command as this machine runs it.</summary>
    public string[] Words { get; }

    /// <summary>Where it runs: the folder of the file that names it.</summary>
    public string Folder { get; }

    public void Dispose()
    {
        if (Directory.Exists(mirror))
            Directory.Delete(mirror, recursive: true);
    }

    // A word is a path, or an option that ends in one, such as --table=quota.csv.
    private string Locate(string word, bool isProgram)
    {
        if (Place(word, isProgram) is { } whole)
            return whole;
        int start = word.IndexOf('=', StringComparison.Ordinal) + 1;
        if (start == 0 || Place(word[start..], isProgram: false) is not { } value)
            return word;
        return IsRooted(word[start..]) ? word[..start] + value : word;
    }

    // Where a file is on this machine, or null if the word names none.
    private string? Place(string written, bool isProgram)
    {
        string path = Resolved(written);
        if (Device().IsMatch(path) || !(files.IsBundle ? files.Contents.ContainsKey(path) : File.Exists(path)))
            return null;
        byte[] content = files.Read(path, command.Location);
        if (mirror is null)
            return Path.GetFullPath(path);
        string original = OnCoordinator(path);
        if (isProgram && Interpreter().IsMatch(Path.GetFileName(path)))
            return OwnInterpreter(original, written);

        // A file that is here as well keeps its neighbours, which it may load.
        if (
            (isProgram || IsRooted(written))
            && File.Exists(original)
            && File.ReadAllBytes(original).AsSpan().SequenceEqual(content)
        )
            return original;
        string copy = InMirror(path);
        Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
        File.WriteAllBytes(copy, content);
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(copy, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        return copy;
    }

    // An interpreter finds its packages from its own place, so a copy of it is of no use.
    private string OwnInterpreter(string original, string written) =>
        Array.Find([original, Path.GetFullPath(written)], File.Exists)
        ?? throw command.Error(
            $"this worker has no interpreter at '{original}'. "
                + $"Install it there, start the worker in a folder that has '{written}', "
                + $"or name it as plain '{Path.GetFileName(written)}' to take it from each machine's PATH."
        );

    private string Resolved(string written) => InputFiles.Resolve(command.Location.File, written);

    private string OnCoordinator(string path) => InputFiles.Resolve(files.WorkingFolder + "/", path);

    // No path climbs out of the mirror.
    private string InMirror(string path)
    {
        List<string> names = [];
        foreach (
            string name in OnCoordinator(path)
                .Split(['/', '\\', ':'], StringSplitOptions.RemoveEmptyEntries)
                .Where(name => name != ".")
        )
        {
            if (name != "..")
                names.Add(name);
            else if (names.Count > 0)
                names.RemoveAt(names.Count - 1);
        }

        return Path.Combine([mirror!, .. names]);
    }

    private static bool IsRooted(string path) => path is ['/' or '\\', ..] or [_, ':', ..];

    [GeneratedRegex("^/(dev|proc|sys)/")]
    private static partial Regex Device();

    [GeneratedRegex(
        @"^(python|pypy|Rscript|R|julia|node|java|dotnet|perl|ruby|octave|matlab|sh|bash|pwsh|env|uv|conda)[0-9.]*(\.exe)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Interpreter();
}
