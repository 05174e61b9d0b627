using OxyPlot;

namespace Mse.Reporting;

/// <summary>
/// Okabe and Ito's colours, then Tol's muted ones: both sets stay apart under colour blindness. Points differ in shape too.
/// </summary>
internal static class Palette
{
    public const int Grey = -1;
    public const int Pale = -2;

    /// <summary>For a limit. No procedure has it.</summary>
    public const int Red = -3;

    private static readonly uint[] Reserved = [0x76828E, 0xC3CBD3, 0xB3261E];

    private static readonly uint[] Colours =
    [
        0x0072B2,
        0xD55E00,
        0x009E73,
        0xCC79A7,
        0xE69F00,
        0x56B4E9,
        0x332288,
        0x882255,
        0x999933,
        0x44AA99,
        0x117733,
        0x222222,
    ];
    private static readonly MarkerType[] Shapes = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    public static OxyColor Ink { get; } = OxyColor.FromRgb(0x45, 0x52, 0x5F);

    public static OxyColor Colour(int place, double opacity = 1) =>
        OxyColor.FromAColor(
            (byte)(255 * opacity),
            OxyColor.FromUInt32(place < 0 ? Reserved[-place - 1] : Colours[place % Colours.Length])
        );

    public static string Hex(int place) => SvgCanvas.Hex(Colour(place));

    public static MarkerType Shape(int place) => Shapes[Math.Max(0, place) % Shapes.Length];
}
