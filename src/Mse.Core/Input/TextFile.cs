using System.Text;

namespace Mse.Core;

/// <summary>Turns the bytes of any text input into a string.</summary>
internal static class TextFile
{
    public static string Decode(byte[] bytes)
    {
        using var reader = new StreamReader(new MemoryStream(bytes), Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }
}
