using System.Text;

namespace Mse.Cli;

/// <summary>Writes files among the user's own. If any may not be written, none is.</summary>
internal static class NewFiles
{
    public static (string Name, byte[] Bytes)[] Encode(IEnumerable<(string Name, string Text)> files) =>
        [.. files.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text)))];

    /// <summary>With <paramref name="mayRepeat"/>, a file that already has the same bytes needs no leave.</summary>
    public static void Write(
        string folder,
        IEnumerable<(string Name, byte[] Bytes)> files,
        Replacing replacing,
        bool mayRepeat = false
    )
    {
        if (File.Exists(folder))
            throw new InputException($"'{folder}' is a file. Give a folder as --out.");
        Dictionary<string, byte[]> contents = files.ToDictionary(file => Path.Combine(folder, file.Name), file => file.Bytes);
        replacing.Check(contents.Keys, path =>
            mayRepeat && File.Exists(path) && File.ReadAllBytes(path).AsSpan().SequenceEqual(contents[path])
        );
        foreach ((string path, byte[] bytes) in contents)
            Disk.WriteWhole(path, $"{path}.{Path.GetRandomFileName()}", bytes);
    }
}
