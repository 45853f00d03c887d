using System.CommandLine;
using ActorControl.Certificates;
using ActorControl.Certificates.Files;
using ActorControl.Models;

namespace ActorControl.Cli;

/// <summary>What every command that reads a model takes.</summary>
internal sealed class ModelOptions
{
    /// <summary>
    /// From this size on, memory is collected after reading. The text and the syntax tree are larger than the model,
    /// and have grown old with it, so the runtime would otherwise keep them until the heap has grown much further.
    /// </summary>
    private const int ManySubsystems = 10_000;

    private readonly Argument<string> _model = new("MODEL") { Description = "The model file, in HOCON or JSON." };

    private readonly Option<string[]> _set = new("--set")
    {
        HelpName = "KEY=VALUE",
        Description = "Overrides a key of the model, such as design.policy=hurwitz. Repeatable.",
    };

    private readonly Option<bool> _noSizeLimits = new(SizeLimits.Option)
    {
        Description = "Lifts the limits on the size of the model and of its result files.",
    };

    private readonly Option<int?> _threads = Values.Threads();
    private readonly Option<bool> _quiet = Values.Quiet();

    public ModelOptions(Command command)
    {
        command.Add(_model);
        Array.ForEach<Option>([_set, _noSizeLimits, _threads, _quiet], command.Add);
    }

    public string File(ParseResult parsed) => parsed.GetRequiredValue(_model);

    public string[] Overrides(ParseResult parsed) => parsed.GetValue(_set) ?? [];

    public int Threads(ParseResult parsed) => parsed.GetValue(_threads) ?? Environment.ProcessorCount;

    public string DefaultFolder(ParseResult parsed) => FolderFor(File(parsed));

    /// <summary>out/ and the file's name without its extension.</summary>
    public static string FolderFor(string file)
    {
        var name = Path.GetFileNameWithoutExtension(file).Trim('.');
        return Path.Combine("out", name.Length > 0 ? name : "model");
    }

    public ProgressDisplay StartProgress(ParseResult parsed, Session session) =>
        new(session.Terminal, parsed.GetValue(_quiet), TimeProvider.System);

    public NetworkModel Load(ParseResult parsed, Session session)
    {
        var limits = parsed.GetValue(_noSizeLimits) ? SizeLimits.Lifted : SizeLimits.Default;
        var model = ModelReader.Load(File(parsed), Overrides(parsed), limits);
        if (model.Subsystems.Length >= ManySubsystems)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        foreach (var warning in model.Warnings)
        {
            session.Terminal.Warn(warning);
        }

        return model;
    }

    /// <summary>The regions in a stored Lyapunov file, if one was named, checked against the model.</summary>
    public NetworkRegions? LoadRegions(string? path, NetworkModel model, ParseResult parsed, Session session) =>
        path is null ? null : StoredRegions.Load(
            model,
            path,
            session.Terminal.Warn,
            new ParallelOptions
            {
                MaxDegreeOfParallelism = Threads(parsed),
                CancellationToken = session.Cancellation,
            });
}
