using System.Collections.Concurrent;
using System.Security.Cryptography;

namespace Mse.Core;

/// <summary>
/// The only way in for users' files. It keeps what it read, so that a run can hash its inputs
/// and send them to workers that share no disk. Paths use forward slashes on every system.
/// </summary>
internal sealed class InputFiles
{
    private readonly ConcurrentDictionary<string, byte[]> contents;

    public InputFiles() => contents = new();

    /// <summary>Serves these files and never touches the disk.</summary>
    public InputFiles(IReadOnlyDictionary<string, byte[]> bundle)
    {
        contents = new(bundle);
        IsBundle = true;
    }

    public bool IsBundle { get; }

    public IReadOnlyDictionary<string, byte[]> Contents => contents;

    public IReadOnlyCollection<string> Paths => [.. contents.Keys];

    /// <summary>The folder that relative paths start from. For a bundle it is on the machine that made it.</summary>
    public string WorkingFolder { get; init; } = Environment.CurrentDirectory;

    /// <summary>A path written inside a file is relative to that file.</summary>
    public static string Resolve(string referringFile, string path)
    {
        path = path.Replace('\\', '/');
        bool rooted = path.StartsWith('/') || (path.Length > 1 && path[1] == ':');
        return rooted ? path : referringFile[..(referringFile.LastIndexOfAny(['/', '\\']) + 1)] + path;
    }

    public static string Hash(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    /// <summary>Adds a file that the program made, such as the draws of a fit.</summary>
    public void Add(string path, byte[] bytes) => contents[path] = bytes;

    public byte[] Read(string path, Location? namedAt = null) => contents.GetOrAdd(path, _ => ReadDisk(path, namedAt));

    /// <summary>Every file in a folder and its subfolders, in a fixed order.</summary>
    public IReadOnlyList<string> List(string folder, Location namedAt)
    {
        string prefix = folder.TrimEnd('/') + "/";
        if (IsBundle)
            return
            [
                .. contents.Keys.Where(path => path.StartsWith(prefix, StringComparison.Ordinal)).Order(StringComparer.Ordinal),
            ];
        if (!Directory.Exists(folder))
            throw new InputException(namedAt, $"there is no folder '{folder}'. Paths are relative to this file.");
        var options = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 3 };
        return
        [
            .. Directory
                .EnumerateFiles(folder, "*", options)
                .Select(path => prefix + Path.GetRelativePath(folder, path).Replace('\\', '/'))
                .Order(StringComparer.Ordinal),
        ];
    }

    private byte[] ReadDisk(string path, Location? namedAt)
    {
        Location location = namedAt ?? new Location(path);
        if (IsBundle || !File.Exists(path))
            throw new InputException(
                location,
                $"there is no file '{path}'. {(namedAt is null ? "Check the path." : "Paths are relative to this file.")}"
            );
        try
        {
            if (new FileInfo(path).Length > Limits.FileBytes)
                throw new InputException(
                    location,
                    Invariant($"'{path}' is over the limit of {Limits.FileBytes >> 20} MB. Thin or split it.")
                );
            return File.ReadAllBytes(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(location, $"cannot read '{path}': {error.Message}");
        }
    }
}
