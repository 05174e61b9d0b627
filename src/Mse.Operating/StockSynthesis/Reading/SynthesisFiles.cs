using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Enumeration;
using System.Text;
using System.Text.Unicode;

namespace Mse.Operating;

/// <summary>Finds and opens the files of Stock Synthesis folders, in any letter case, gzipped or not.</summary>
internal static class SynthesisFiles
{
    private const string Report = "Report.sso";

    /// <summary>Whether a path is a Report.sso, or one draw's report such as Report_mce_0001.sso.</summary>
    public static bool IsReport(string path) =>
        FileSystemName.MatchesSimpleExpression("Report*.sso", WithoutGz(Path.GetFileName(path)));

    /// <summary>The reports that a value names: a folder or a report, with * and ? as wildcards.</summary>
    public static string[] Reports(Node named)
    {
        string path = named.FilePath().TrimEnd('/');
        InputFiles files = named.Context.Files;
        int wildcard = path.AsSpan().IndexOfAny('*', '?');
        if (wildcard < 0 && IsReport(path))
            return [path];
        if (wildcard < 0)
            return
            [
                In(path, Report, files, named.Location)
                    ?? throw named.Error($"'{path}' has no {Report}. Name the folder in which Stock Synthesis was run."),
            ];

        string root = path[..(path.LastIndexOf('/', wildcard) + 1)];
        string[] pattern = path[root.Length..].Split('/');
        string folder = root.Length > 0 ? root : "./";
        string[][] all = [.. files.List(folder, named.Location).Select(file => file[folder.Length..].Split('/'))];
        bool Matches(string[] steps) =>
            pattern.Zip(steps).All(step => FileSystemName.MatchesSimpleExpression(step.First, step.Second));
        string[] FoldersWith(string name) =>
            [
                .. all.Where(steps => steps.Length == pattern.Length + 1 && Matches(steps) && Is(steps[^1], name))
                    .Select(steps => folder + string.Join('/', steps[..^1]))
                    .Distinct(),
            ];
        string[] folders = FoldersWith(Report);
        if (FoldersWith("starter.ss").Except(folders).FirstOrDefault() is { } unfinished)
            throw named.Error($"'{unfinished}' matches, but has no {Report}. Run that model, or narrow the pattern.");
        string[] found =
            folders.Length > 0
                ? Array.ConvertAll(folders, one => In(one, Report, files, named.Location)!)
                :
                [
                    .. all.Where(steps => steps.Length == pattern.Length && Matches(steps) && IsReport(steps[^1]))
                        .Select(steps => folder + string.Join('/', steps)),
                ];
        return found.Length > 0
            ? found
            : throw named.Error($"no folder with a {Report} matches '{path}'. Paths are relative to this file.");
    }

    /// <summary>Another file in a report's folder, or null.</summary>
    public static ReportText? Beside(string report, string name, InputFiles files)
    {
        string folder = InputFiles.Resolve(report, "") is { Length: > 0 } parent ? parent : "./";
        return In(folder, name, files, new Location(report)) is { } path ? Open(path, files, new Location(report)) : null;
    }

    public static ReportText Open(string path, InputFiles files, Location namedAt)
    {
        byte[] bytes = files.Read(path, namedAt);
        if (bytes is [0x1F, 0x8B, ..])
            bytes = Unpack(bytes, path);

        // A report repeats its author's comments, in any code page. They are not read.
        return new ReportText(path, TextFile.Decode(bytes, path, Utf8.IsValid(bytes) ? null : Encoding.Latin1));
    }

    private static string WithoutGz(string name) => name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;

    private static bool Is(string file, string name) => WithoutGz(file).Equals(name, StringComparison.OrdinalIgnoreCase);

    // A plain file comes before its gzipped copy.
    private static string? In(string folder, string name, InputFiles files, Location namedAt)
    {
        int prefix = folder.TrimEnd('/').Length + 1;
        return files.List(folder, namedAt).Where(file => Is(file[prefix..], name)).MinBy(file => file.Length);
    }

    private static byte[] Unpack(byte[] packed, string path)
    {
        using var unpacked = new MemoryStream();
        using var stream = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        byte[] buffer = new byte[1 << 16];
        try
        {
            while (stream.Read(buffer) is > 0 and int count && unpacked.Length <= Limits.FileBytes)
                unpacked.Write(buffer, 0, count);
        }
        catch (InvalidDataException)
        {
            throw new InputException(new Location(path), "this gzipped file is damaged. Copy it again.");
        }

        // A whole file ends in its unpacked length.
        if (packed.Length < 18 || BinaryPrimitives.ReadUInt32LittleEndian(packed.AsSpan(^4)) != unpacked.Length)
            throw new InputException(
                new Location(path),
                Invariant($"this gzipped file is cut off, or holds over {Limits.FileBytes >> 20} MB. Copy it again.")
            );
        return unpacked.ToArray();
    }
}
