using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;
using Delivery = Akka.Actor.Envelope;

namespace ActorControl.Actors;

/// <summary>
/// An unbounded mailbox that holds next to nothing while it is empty. Akka's own takes over a kilobyte, which would be
/// an eighth of a large network's memory.
/// </summary>
internal sealed class CompactMailbox(Settings settings, Config config)
    : MailboxType(settings, config), IProducesMessageQueue<CompactMailbox.Messages>
{
    public override IMessageQueue Create(IActorRef owner, ActorSystem system) => new Messages();

    internal sealed class Messages : IMessageQueue, IUnboundedMessageQueueSemantics
    {
        private readonly Queue<Delivery> _queue = new();

        public bool HasMessages => Count > 0;

        public int Count
        {
            get
            {
                lock (_queue)
                {
                    return _queue.Count;
                }
            }
        }

        public void Enqueue(IActorRef receiver, Delivery envelope)
        {
            lock (_queue)
            {
                _queue.Enqueue(envelope);
            }
        }

        public bool TryDequeue(out Delivery envelope)
        {
            lock (_queue)
            {
                return _queue.TryDequeue(out envelope);
            }
        }

        public void CleanUp(IActorRef owner, IMessageQueue deadletters)
        {
            while (TryDequeue(out var envelope))
            {
                deadletters.Enqueue(owner, envelope);
            }
        }
    }
}
