using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace Mse.Simulation;

/// <summary>Stands in for those of Akka's serializers that would build any type that a message names.</summary>
internal sealed class RefusingSerializer(ExtendedActorSystem system) : Serializer(system)
{
    /// <summary>Akka calls this one in place of a serializer that has settings.</summary>
    public RefusingSerializer(ExtendedActorSystem system, Config _)
        : this(system) { }

    public override int Identifier => 7100;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) => throw new SerializationException($"{obj.GetType()} has no serializer.");

    public override object FromBinary(byte[] bytes, Type type) =>
        throw new SerializationException("This kind of message is not accepted.");
}
