using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace ActorControl.Actors;

/// <summary>Published on the event stream when this process turns a peer or a message away.</summary>
/// <param name="Reason">A sentence for the user.</param>
/// <param name="Peer">The address of a peer whose certificate was refused.</param>
internal sealed record Refusal(string Reason, string? Peer = null) : ILocalMessage;

/// <summary>
/// Takes the identifier of one of Akka's serializers that build whatever type a peer names, and refuses all.
/// </summary>
internal abstract class ClosedSerializer(ExtendedActorSystem system, int identifier) : Serializer(system)
{
    public override int Identifier => identifier;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) =>
        throw new SerializationException($"{obj.GetType()} is not a registered message type.");

    public override object FromBinary(byte[] bytes, Type type) => throw Refuse(system);

    internal static SerializationException Refuse(ActorSystem system)
    {
        var refusal = new Refusal("Refused a message of an unregistered type.");
        system.EventStream.Publish(refusal);
        return new SerializationException(refusal.Reason);
    }
}

#pragma warning disable CS9113 // Akka passes the settings that it has under the name "json".
internal sealed class ClosedJsonSerializer(ExtendedActorSystem system, Config settings) : ClosedSerializer(system, 1);
#pragma warning restore CS9113

internal sealed class ClosedProtobufSerializer(ExtendedActorSystem system) : ClosedSerializer(system, 2);

internal sealed class ClosedDeploymentSerializer(ExtendedActorSystem system) : ClosedSerializer(system, 3);
