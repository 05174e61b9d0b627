using System.Formats.Tar;

namespace Mse.Core;

/// <summary>Folders that no other user can read or fill. On Windows a user's home and temporary folders are so already.</summary>
internal static class PrivateFolder
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>Whether anyone can make a file in a folder, as in /tmp.</summary>
    public static bool IsShared(string folder) =>
        !OperatingSystem.IsWindows() && Directory.Exists(folder) && File.GetUnixFileMode(folder).HasFlag(UnixFileMode.OtherWrite);

    /// <summary>
    /// Makes the folder, or closes it to others.
    /// False if it cannot be made, is another user's or a link, or has been open to others' writing.
    /// </summary>
    public static bool TryClaim(string folder)
    {
        try
        {
            if (OperatingSystem.IsWindows())
                return Directory.CreateDirectory(folder).Exists;
            DirectoryInfo made = Directory.CreateDirectory(folder, OwnerOnly);
            bool wasOpen = (made.UnixFileMode & (UnixFileMode.GroupWrite | UnixFileMode.OtherWrite)) != 0;
            if (made.LinkTarget is not null || wasOpen || !IsOurs(folder))
                return false;
            made.UnixFileMode = OwnerOnly;
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static bool IsOurs(string folder)
    {
        string ours = Path.Combine(folder, Path.GetRandomFileName());
        DirectoryInfo made = Directory.CreateDirectory(ours);
        try
        {
            return Owner(ours) == Owner(folder);
        }
        finally
        {
            made.Delete();
        }
    }

    // .NET tells an owner only through an archive's entry. That of a folder leaves out what it holds.
    private static int Owner(string folder)
    {
        using var archive = new MemoryStream();
        using (var writer = new TarWriter(archive, leaveOpen: true))
            writer.WriteEntry(folder, "folder");
        archive.Position = 0;
        using var reader = new TarReader(archive);
        return reader.GetNextEntry()!.Uid;
    }
}
