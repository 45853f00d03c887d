using ActorControl.Protocol;
using Akka.Event;

namespace ActorControl.Actors;

/// <summary>All that may cross between processes. Any one of them may be lost, so Akka need not log that.</summary>
internal abstract record WireMessage : IDeadLetterSuppression;

/// <summary>A protocol message between two roles, with its <see cref="Effects.Cause"/>.</summary>
internal sealed record Envelope(Address From, Address To, Message Message, int Cause = 0) : WireMessage;

/// <summary>The envelopes that were waiting for the same destination.</summary>
internal sealed record Parcel(ImmutableArray<Envelope> Envelopes) : WireMessage;

/// <summary>A part of a serialised message, small enough for one frame.</summary>
/// <param name="Stream">Tells apart the senders, each of which sends its pieces in order.</param>
/// <param name="Serial">Tells apart the messages of one sender.</param>
/// <param name="Offset">Where the bytes start in the message.</param>
/// <param name="Total">The length of the message.</param>
/// <param name="Bytes">The bytes.</param>
internal sealed record Piece(Guid Stream, long Serial, int Offset, int Total, byte[] Bytes) : WireMessage;

/// <summary>Any process to the main one: a message is larger than a receiver holds, so the run cannot go on.</summary>
internal sealed record Oversize(Address From, Address To, int Bytes) : WireMessage;

/// <summary>Worker to main process, until it is answered: give me work.</summary>
internal sealed record Hello(string Version, int ProcessId) : WireMessage;

/// <summary>Main process to worker: all that it needs to host any group.</summary>
internal sealed record Welcome(Partition Partition, FaultKinds Faults, int Seed) : WireMessage;

/// <summary>Worker to main process, now and then: its counts, and whether it is leaving.</summary>
internal sealed record CountsReport(NodeCounts NodeCounts, bool IsLast) : WireMessage;

/// <summary>Main process to worker: the run is over or, with a complaint, this worker cannot take part.</summary>
internal sealed record StopWorker(string? Complaint) : WireMessage;
