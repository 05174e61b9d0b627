using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Mse.Core;

/// <summary>Writing that a crash or a power cut cannot leave half done.</summary>
internal static class Disk
{
    /// <summary>
    /// Writes under a temporary name, and then takes the real one. A link of that name is replaced, and not written through.
    /// </summary>
    public static void WriteWhole(string path, string temporary, ReadOnlySpan<byte> bytes, bool flush = false)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.Delete(temporary);
            using (var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0))
            {
                file.Write(bytes);
                if (flush)
                    file.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    /// <summary>Returns once some files, and their names, have reached the disk.</summary>
    public static void Flush(IReadOnlyCollection<string> paths)
    {
        foreach (string path in paths)
        {
            using SafeFileHandle file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            RandomAccess.FlushToDisk(file);
        }

        foreach (string folder in paths.Select(path => Path.GetDirectoryName(path)!).Distinct())
            FlushNames(folder);
    }

    /// <summary>
    /// A name belongs to its folder, which Unix flushes apart from the file. Windows has no such call, and nor has .NET.
    /// </summary>
    public static void FlushNames(string folder)
    {
        const int ReadOnly = 0;
        if (OperatingSystem.IsWindows())
            return;
        int descriptor = Open(Encoding.UTF8.GetBytes(folder + '\0'), ReadOnly);
        if (descriptor < 0)
            throw new IOException($"'{folder}' cannot be opened: {Marshal.GetLastPInvokeErrorMessage()}.");
        using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
        RandomAccess.FlushToDisk(handle);
    }

    [DllImport("libc", EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);
}
