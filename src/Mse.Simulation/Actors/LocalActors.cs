using Akka.Actor;
using Akka.Configuration;

namespace Mse.Simulation;

/// <summary>
/// The actor system of local runs.
/// It has no network, and is shared by the process because starting one takes far longer than a small run.
/// </summary>
internal static class LocalActors
{
    /// <summary>The dispatcher of actors that compute or block, so that they never hold up messages or heartbeats.</summary>
    public const string OwnThread = "own-thread";

    private static readonly Lazy<Task<ActorSystem>> Shared = new(() => Task.Run(() => ActorSystem.Create("mse", Settings)));

    /// <summary>
    /// Failures are reported by the coordinator, so Akka's log is off. So is its serializer of arbitrary types.
    /// </summary>
    public static Config Settings =>
        ConfigurationFactory.ParseString(
            $$"""
            {{OwnThread}} { type = PinnedDispatcher }
            akka {
              loglevel = OFF
              stdout-loglevel = OFF
              loggers = []
              log-dead-letters = off
              scheduler.tick-duration = 50ms
              coordinated-shutdown { run-by-clr-shutdown-hook = off, run-by-actor-system-terminate = off }
              actor.serializers.json = "{{typeof(RefusingSerializer).FullName}}, Mse.Simulation"
            }
            """
        );

    /// <summary>Call it early, and the system starts while the scenario is read.</summary>
    public static Task<ActorSystem> StartAsync() => Shared.Value;
}
