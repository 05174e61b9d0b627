namespace Mse.Core;

/// <summary>Sizes well above real use, past which input is refused before any work is done.</summary>
internal static class Limits
{
    public const long FileBytes = 1L << 30;
    public const int TableCells = 50_000_000;
    public const int UnpackedWorkbookBytes = 256 << 20;
    public const int YamlBytes = 16 << 20;
    public const int YamlKeyLength = 1000;
    public const int YamlDepth = 32;
    public const int YamlNodes = 1_000_000;
    public const int Bins = 500;
    public const int Years = 1000;
    public const int Replicates = 1_000_000;
    public const int Procedures = 100_000;
    public const int OperatingModels = 1000;
}
