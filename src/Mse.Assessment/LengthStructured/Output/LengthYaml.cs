using System.Text.Json.Nodes;
using static Mse.Assessment.YamlTree;

namespace Mse.Assessment;

internal static class LengthYaml
{
    /// <summary>The keys that an assessment and an operating model share.</summary>
    public static (string, JsonNode?)[] Grid(LengthSpecification spec) =>
        [
            ("conventions", Words.Of(spec.Conventions)),
            ("seasons", List(spec.Grid.SeasonMonths.Select(months => (double)months))),
            ("bins", List(spec.Grid.Edges)),
        ];
}
