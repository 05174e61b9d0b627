using System.Text;

namespace Mse.Cli;

internal static class Program
{
    private static Task<int> Main(string[] arguments)
    {
        // Windows would write in an old code page.
        // Asking for UTF-16 sends a console the letters themselves, and leaves its code page alone.
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = Encoding.Unicode;
        if (Console.IsOutputRedirected)
            Console.SetOut(InUtf8(Console.OpenStandardOutput()));
        if (Console.IsErrorRedirected)
            Console.SetError(InUtf8(Console.OpenStandardError()));
        return CommandLine.RunAsync(arguments, Console.Out, Console.Error);
    }

    private static StreamWriter InUtf8(Stream stream) =>
        new(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)) { AutoFlush = true };
}
