using OxyPlot;

namespace Mse.Reporting;

/// <summary>
/// A quadrant of the Kobe plot. A stock at its reference level is not overfished, nor is F at its own overfishing.
/// </summary>
internal sealed record KobeStatus(bool IsOverfished, bool HasOverfishing, string English, OxyColor Pale, OxyColor Strong)
{
    /// <summary>From the best to the worst.</summary>
    public static IReadOnlyList<KobeStatus> All { get; } =
    [
        new(false, false, Later("healthy"), OxyColor.FromUInt32(0xFFD3EDE3), OxyColor.FromUInt32(0xFF5FBFA0)),
        new(true, false, Later("overfished"), OxyColor.FromUInt32(0xFFFBF6CF), OxyColor.FromUInt32(0xFFF4E66B)),
        new(false, true, Later("overfishing"), OxyColor.FromUInt32(0xFFFBE8C6), OxyColor.FromUInt32(0xFFF0A13C)),
        new(true, true, Later("both"), OxyColor.FromUInt32(0xFFF3CDBD), OxyColor.FromUInt32(0xFFB3372B)),
    ];

    public string Name => Language.Current.Translate(English);

    // Charts keep seven digits.
    public bool Holds(double ssbRatio, double fRatio) =>
        ssbRatio < 1 - 1e-6 == IsOverfished && fRatio > 1 + 1e-6 == HasOverfishing;
}
