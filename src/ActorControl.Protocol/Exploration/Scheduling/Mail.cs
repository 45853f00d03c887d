using System.Runtime.InteropServices;

namespace ActorControl.Protocol.Exploration;

/// <summary>
/// The messages on their way. Under Akka's orders only the oldest between each two parties may arrive.
/// </summary>
internal sealed class Mail(MessageOrders orders, IOrder order)
{
    private readonly PriorityQueue<Letter, (long Rank, int Serial)> _ready = new();
    private readonly Dictionary<(Address From, Address To), Queue<Letter>> _channels = [];
    private readonly Dictionary<(Address From, Address To, Type Kind), int> _counts = [];
    private int _sent;
    private int _newestTaken;

    public MessageOrders Orders => orders;

    /// <summary>The number of messages taken so far.</summary>
    public int Now { get; private set; }

    /// <summary>Whether the message taken last was sent before one taken earlier.</summary>
    public bool WasOvertaken { get; private set; }

    public IEnumerable<Letter> Undelivered =>
        _ready.UnorderedItems.Select(item => item.Element)
            .Concat(_channels.Values.SelectMany(channel => channel.Skip(1)));

    public void Post(Address from, Address to, Message message)
    {
        var ordinal = ++CollectionsMarshal.GetValueRefOrAddDefault(_counts, (from, to, message.GetType()), out _);
        var letter = new Letter(new LetterId(from, to, message.Kind, ordinal, IsCopy: false), message, Now, _sent++);
        var channel = ChannelOf(letter);
        channel?.Enqueue(letter);
        if (channel is not { Count: > 1 })
        {
            MakeReady(letter);
        }
    }

    public void PostCopy(Letter letter) =>
        MakeReady(new Letter(letter.Id with { IsCopy = true }, letter.Message, Now, _sent++));

    public Letter? Take()
    {
        if (!_ready.TryDequeue(out var letter, out _))
        {
            return null;
        }

        Now++;
        WasOvertaken = letter.Serial < _newestTaken;
        _newestTaken = Math.Max(_newestTaken, letter.Serial);
        if (ChannelOf(letter) is { } channel && channel.TryDequeue(out _) && channel.TryPeek(out var next))
        {
            MakeReady(next);
        }

        if (order.ChangesAfter(letter, Now))
        {
            var waiting = _ready.UnorderedItems.Select(item => item.Element).OrderBy(each => each.Serial).ToList();
            _ready.Clear();
            waiting.ForEach(MakeReady);
        }

        return letter;
    }

    /// <summary>Jobs finish in any order, so their results are in no channel.</summary>
    private Queue<Letter>? ChannelOf(Letter letter) => orders == MessageOrders.Akka && letter.Message is not JobResult
        ? CollectionsMarshal.GetValueRefOrAddDefault(_channels, (letter.Id.From, letter.Id.To), out _) ??= new()
        : null;

    private void MakeReady(Letter letter) => _ready.Enqueue(letter, (order.RankOf(letter), letter.Serial));
}
