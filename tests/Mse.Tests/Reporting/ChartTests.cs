using Mse.Reporting;

namespace Mse.Tests;

public sealed class ChartTests
{
    [Fact]
    public void However_many_lines_a_chart_has_only_its_guides_are_dashed()
    {
        Layer[] lines = [.. Enumerable.Range(0, 24).Select(line => new Layer(Mark.Line, "", [0, 1], [0, line], Colour: line))];
        static bool HasDashes(Layer[] layers) =>
            ChartPlot.Draw(new Chart("", "x", "y", layers)).Document.Contains("stroke-dasharray", StringComparison.Ordinal);
        Assert.False(HasDashes(lines));
        Assert.True(HasDashes([.. lines, new Layer(Mark.Horizontal, "", [], [1])]));
    }
}
