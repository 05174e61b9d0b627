using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;

namespace Mse.Simulation;

/// <summary>Starts the actor system of a coordinator or a worker.</summary>
internal static class ClusterNode
{
    private const string SystemName = "mse";

    /// <param name="own">Where to listen.</param>
    /// <param name="certificates">Both ends of every connection must show one from their authority.</param>
    /// <param name="distrusted">Called when a peer's certificate is refused.</param>
    public static ActorSystem Start(IPEndPoint own, ClusterCertificates certificates, Action distrusted)
    {
        var tls = new DotNettySslSetup(
            certificates.Node,
            suppressValidation: false,
            requireMutualAuthentication: true,
            (peer, _, _, _, _) =>
            {
                if (certificates.Trusts(peer))
                    return true;
                distrusted();
                return false;
            }
        );
        ActorSystemSetup setup = ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(Settings(own))).And(tls);
        try
        {
            ActorSystem system = ActorSystem.Create(SystemName, setup);

            // Akka shuts a node down when one of its TLS handshakes fails, as it does if a peer dies in the middle.
            // This stops that at its first step.
            CoordinatedShutdown
                .Get(system)
                .AddTask(CoordinatedShutdown.PhaseBeforeServiceUnbind, "stay-up", () =>
                    Task.FromException<Akka.Done>(new OperationCanceledException())
                );
            return system;
        }
        catch (Exception error) when (SocketFault(error) is { } cause)
        {
            throw new RunException(
                $"cannot listen on {own}: {cause.Message}. Give an address of this machine, and a port that is free.",
                error
            );
        }
    }

    public static Address AddressOf(IPEndPoint endpoint) => Address.Parse($"akka.ssl.tcp://{SystemName}@{endpoint}");

    public static string Describe(Address address) => Invariant($"{address.Host}:{address.Port}");

    private static SocketException? SocketFault(Exception? error) =>
        error is null ? null : error as SocketException ?? SocketFault(error.InnerException);

    // There is no split-brain resolver, since any of them can take the coordinator down.
    // The coordinator alone decides who is lost.
    private static Config Settings(IPEndPoint own) =>
        ConfigurationFactory
            .ParseString(
                Invariant(
                    $$"""
                    akka {
                      actor {
                        provider = cluster
                        serializers.letter = "{{typeof(LetterSerializer).FullName}}, Mse.Simulation"
                        serializers.daemon-create = "{{typeof(RefusingSerializer).FullName}}, Mse.Simulation"
                        serialization-bindings { "{{typeof(Letter).FullName}}, Mse.Simulation" = letter }
                      }
                      remote {
                        retry-gate-closed-for = 500ms
                        flush-wait-on-shutdown = 500ms
                        dot-netty.tcp {
                          hostname = "{{own.Address}}"
                          port = {{own.Port}}
                          enable-ssl = on
                          tcp-reuse-addr = off
                          batching.enabled = off
                          maximum-frame-size = {{2 * Piece.MaxLength}}b
                          send-buffer-size = {{4 * Piece.MaxLength}}b
                          receive-buffer-size = {{4 * Piece.MaxLength}}b
                        }
                      }
                      cluster {
                        downing-provider-class = ""
                        run-coordinated-shutdown-when-down = off
                        retry-unsuccessful-join-after = 2s
                        failure-detector { acceptable-heartbeat-pause = 8s, expected-response-after = 4s }
                      }
                      coordinated-shutdown.phases.before-service-unbind.recover = off
                    }
                    """
                )
            )
            .WithFallback(LocalActors.Settings);
}
