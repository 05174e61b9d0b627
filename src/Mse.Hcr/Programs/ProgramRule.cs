using System.Text.Json;
using System.Text.Json.Nodes;

namespace Mse.Hcr;

/// <summary>A user's rule in another language. The replicates that a thread is stepping travel in one JSON line.</summary>
internal sealed class ProgramRule(ProgramRule.Conversation conversation) : IBatchedRule
{
    private JsonNode? state;
    private Advice answer;

    [Registered("program")]
    public static RuleDefinition Read(Node block, RuleContext context)
    {
        Control control = Words.Read<Control>(block["control"]);
        double seconds = block.Optional("timeout_seconds")?.Number(new Interval(0, 86400, OpenLower: true)) ?? 60;
        RuleProgram program = context.Programs.For(block["command"], TimeSpan.FromSeconds(double.IsNaN(seconds) ? 0 : seconds));
        JsonNode settings = block.Block("settings").ToJson()!;
        string frozen = settings.ToJsonString();
        var conversations = new ThreadLocal<Conversation>(() => new Conversation(program, frozen, control));
        return new RuleDefinition(control, () => new ProgramRule(conversations.Value!))
        {
            Texts = new Dictionary<string, string> { ["command"] = program.Name, ["settings"] = frozen },
            Program = program,
            IsOwn = true,
            UsesEstimate = context.HasEstimator,
        };
    }

    public void Submit(Situation situation, CancellationToken cancellation)
    {
        conversation.Waiting.Add((this, situation));
        conversation.Cancellation = cancellation;
    }

    public Advice Decide(Situation situation)
    {
        if (conversation.Waiting.Count > 0)
            conversation.Ask();
        return answer;
    }

    internal sealed class Conversation(RuleProgram program, string settings, Control control)
    {
        public List<(ProgramRule Rule, Situation Situation)> Waiting { get; } = [];

        public CancellationToken Cancellation { get; set; }

        public void Ask()
        {
            (ProgramRule Rule, Situation Situation)[] asking = [.. Waiting];
            Waiting.Clear();
            var request = new JsonObject
            {
                ["month"] = asking[0].Situation.Month.ToString(),
                ["settings"] = JsonNode.Parse(settings),
                ["replicates"] = new JsonArray([.. asking.Select(one => SituationJson.Write(one.Situation, one.Rule.state))]),
            };
            string reply = program.Exchange(request.ToJsonString(), Cancellation);
            try
            {
                JsonArray answers = JsonNode.Parse(reply)?["advice"]?.AsArray() ?? throw new JsonException("It has no 'advice'.");
                if (answers.Count != asking.Length)
                    throw new JsonException(Invariant($"It has {answers.Count} answers for {asking.Length} replicates."));
                foreach (((ProgramRule rule, Situation situation), JsonNode? one) in asking.Zip(answers))
                {
                    rule.answer = SituationJson.ReadAdvice(one, control == Control.CatchPerYear ? situation.Estimate : null);
                    rule.state = one?["state"]?.DeepClone();
                }
            }
            catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
            {
                throw new RunException(
                    $"the rule '{program.Name}' answered '{reply[..Math.Min(200, reply.Length)]}'. {error.Message} "
                        + """Print only {"advice": [{"value": 1.5, "zone": "target"}, ...]}, with an answer for each replicate, and send other text to standard error.""",
                    error
                );
            }
        }
    }
}
