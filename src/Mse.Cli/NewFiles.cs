using System.Text;

namespace Mse.Cli;

/// <summary>Writes files among the user's own. If any would replace a different file, none is written.</summary>
internal static class NewFiles
{
    public static void Write(IEnumerable<(string Path, string Text)> files, bool overwrite) =>
        Write([.. files.Select(file => (file.Path, Encoding.UTF8.GetBytes(file.Text)))], overwrite);

    public static void Write(IReadOnlyList<(string Path, byte[] Bytes)> files, bool overwrite)
    {
        foreach ((string path, byte[] bytes) in files)
        {
            if (!overwrite && File.Exists(path) && !File.ReadAllBytes(path).AsSpan().SequenceEqual(bytes))
                throw new InputException(new Location(path),
                    "a different file has this name. Choose another folder with --out, or add --overwrite to replace it.");
        }

        foreach ((string path, byte[] bytes) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllBytes(path, bytes);
        }
    }
}
