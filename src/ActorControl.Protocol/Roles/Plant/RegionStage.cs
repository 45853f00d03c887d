using ActorControl.Certificates;

namespace ActorControl.Protocol;

/// <summary>Has every subsystem search for its Lyapunov function, and then checks the regions exactly.</summary>
internal sealed class RegionStage(Ledger ledger, Action<Effects> done) : IStage
{
    private readonly RollCall _rollCall = ledger.NewRollCall();
    private readonly Region[] _regions = new Region[ledger.Model.Subsystems.Length];

    public void Begin(Effects effects)
    {
        effects.Events.Add(new PhaseEntered(Phase.Lyapunov));
        foreach (var index in ledger.Everyone)
        {
            _rollCall.Expect(index);
            effects.Send(Address.Of(index), ledger.BriefingOf(index));
            effects.Send(Address.Of(index), new FindRegion());
        }
    }

    public void Receive(Address sender, Message message, Effects effects)
    {
        switch (message)
        {
            case RegionFound found when sender.Subsystem is { } index && _rollCall.Accept(index):
                _regions[index] = found.Region;
                _rollCall.ShowProgress(Phase.Lyapunov, round: 0, effects);
                if (_rollCall.IsComplete)
                {
                    effects.Jobs.Add(new CheckRegionsJob(ledger.Model, Gathered()));
                }

                break;
            case Checked check:
                check.Refutations.ToList().ForEach(Withdraw);
                ledger.Regions = Gathered();
                done(effects);
                break;
            default:
                ledger.Chase(_rollCall, sender, message, static _ => new FindRegion(), effects);
                break;
        }
    }

    private NetworkRegions Gathered() => new(ledger.Model, [.. _regions]);

    /// <summary>A refutation that names no subsystem voids every region.</summary>
    private void Withdraw(Refutation refutation)
    {
        foreach (var index in refutation.Subsystem is { } named ? [named] : ledger.Everyone)
        {
            var reason = _regions[index].Reason ?? $"The exact check refuted the region: {refutation.Message}";
            _regions[index] = _regions[index] with { Reason = reason, IsGlobal = false, Proof = null };
        }
    }
}
