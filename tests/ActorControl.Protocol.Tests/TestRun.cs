using ActorControl.Control.Coordination;
using ActorControl.Models;

namespace ActorControl.Protocol.Tests;

/// <summary>
/// Runs the roles on one thread in the order of sending, keeps a log, and lets a test tamper with messages.
/// </summary>
internal sealed class TestRun(RunRequest request)
{
    private const int TickLimit = 100_000;

    private readonly Dictionary<Address, IRole> _roles = [];
    private readonly Queue<Post> _mail = [];
    private readonly PriorityQueue<Post, int> _running = new();

    public TestRun(NetworkModel model, RunGoal goal = RunGoal.Simulate)
        : this(new RunRequest(model, goal))
    {
    }

    public RunRequest Request { get; } = request.InGroupsOf(4);

    public ICoordinationPolicy Policy { get; init; } = new GradientPolicy();

    /// <summary>Returns the message to deliver instead, or null to lose it.</summary>
    public Func<Post, Message?> Tamper { get; init; } = post => post.Message;

    /// <summary>The ticks that a job takes.</summary>
    public Func<Job, int> Duration { get; init; } = _ => 0;

    public List<Post> Log { get; } = [];

    public List<Job> Jobs { get; } = [];

    public List<RunEvent> Events { get; } = [];

    public int Ticks { get; private set; }

    public RunResult Finish() => Assert.IsType<RunFinished>(Run()).Result;

    public string Fail() => Assert.IsType<RunFailed>(Run()).Reason;

    public void Restart(Address address) => _roles.Remove(address);

    private RunEvent Run()
    {
        Step(new Post(Address.Leader, Address.Leader, new Start()));
        while (Events[^1] is not (RunFinished or RunFailed))
        {
            if (_mail.TryDequeue(out var post))
            {
                Log.Add(post);
                if (Tamper(post) is { } message)
                {
                    Step(post with { Message = message });
                }
            }
            else if (_running.TryPeek(out _, out var due) && due <= Ticks)
            {
                _mail.Enqueue(_running.Dequeue());
            }
            else
            {
                Assert.True(++Ticks < TickLimit, "The run hangs.");
                Roles.Timekeepers(Request).ToList().ForEach(address => Step(new Post(address, address, new Tick())));
            }
        }

        return Events[^1];
    }

    private void Step(Post post)
    {
        if (!_roles.TryGetValue(post.To, out var role))
        {
            _roles[post.To] = role = Roles.Create(post.To, Request, Policy);
        }

        var effects = new Effects();
        role.Receive(post.From, post.Message, effects);
        Events.AddRange(effects.Events);
        effects.Sends.ForEach(send => _mail.Enqueue(new Post(post.To, send.To, send.Message)));
        foreach (var job in effects.Jobs)
        {
            Jobs.Add(job);
            _running.Enqueue(new Post(post.To, post.To, job.Run(new ParallelOptions())), Ticks + Duration(job));
        }
    }
}

internal sealed record Post(Address From, Address To, Message Message);
