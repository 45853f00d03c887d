using System.Text.Json;
using ActorControl.Certificates;
using ActorControl.Certificates.Files;
using ActorControl.Models;
using ActorControl.Protocol;

namespace ActorControl.Reporting.Files;

/// <summary>Writes <c>result.json</c>. Outside <c>run</c>, it depends on the model and the design alone.</summary>
internal sealed class ResultWriter(Utf8JsonWriter json, NetworkModel model, bool isJoint)
{
    public static void Write(Stream stream, RunResult run) =>
        JsonOutput.Write(stream, Formats.For(run.Model, run.Design), json =>
        {
            var writer = new ResultWriter(json, run.Model, run.Design.Policy == Policy.Joint);
            writer.WriteDesign(run.Design);
            json.WriteObject("run", () => writer.WriteRun(run));
        });

    private void WriteDesign(NetworkDesign design)
    {
        json.WriteString("status", Status.Name(design.IsCertified));
        json.WriteRemarks(Reasons.Of(design.Failure), []);
        json.WriteString("policy", design.Policy.Name());
        json.WriteNumbers("equilibrium", model.StateNames.Zip(design.Equilibrium));
        json.WriteFinite("totalEffort", design.TotalEffort);
        json.WriteFinite("decayRate", design.DecayRate);
        json.WriteFloor(design.Floor);
        WriteJoint(design.Joint);
        WriteSubsystems(design.Subsystems.Index());
        json.WriteArray("redesigns", design.Redesigns, WriteRedesign);
    }

    private void WriteRedesign(Redesign redesign)
    {
        json.WriteStartObject();
        json.WriteFinite("time", redesign.Time);
        json.WriteFinite("decayRate", redesign.Decay?.Rate ?? 0);
        json.WriteNumbers("state", redesign.State.Select(state => (StateName(state.Key), state.Value)));
        WriteJoint(redesign.Joint);
        WriteSubsystems(redesign.Subsystems.Select(entry => (entry.Key, entry.Value)));
        json.WriteEndObject();
    }

    private void WriteJoint(JointFunction? function)
    {
        if (function is null)
        {
            return;
        }

        json.WriteStartObject("joint");
        json.WriteString("lyapunov", function.Lyapunov.Format(StateName));
        json.WriteArray("integrals", function.Integrals, integral =>
        {
            json.WriteStartObject();
            json.WriteNumber("weight", integral.Weight);
            json.WriteString("integrand", integral.Integrand);
            json.WriteString("to", integral.To.Format(StateName));
            json.WriteEndObject();
        });
        json.WriteNumber("level", function.Level);
        json.WriteEndObject();
    }

    private void WriteSubsystems(IEnumerable<(int Index, SubsystemDesign Entry)> entries) =>
        json.WriteObject("subsystems", () =>
        {
            foreach (var (index, entry) in entries)
            {
                json.WriteObject(model.SubsystemNames[index], () => WriteEntry(model.Subsystems[index], entry));
            }
        });

    private void WriteEntry(Subsystem subsystem, SubsystemDesign entry)
    {
        if (!isJoint)
        {
            json.WriteString("lyapunov", entry.Lyapunov.Format(StateName));
            json.WriteFinite("level", entry.Level);
            json.WriteNumbers("row", entry.Row.Select(cell => (model.SubsystemNames[cell.Subsystem], cell.Value)));
        }

        json.WriteStartObject("control");
        foreach (var law in entry.Control)
        {
            json.WriteString(model.NameOf(law.State), law.Law.Format(StateName));
        }

        json.WriteEndObject();
        json.WriteNumbers("bound", entry.Control.Select(law => (model.NameOf(law.State), law.Bound)));
        json.WriteOffsets(subsystem);
        if (!entry.Ranges.IsEmpty)
        {
            json.WriteStartObject("range");
            foreach (var (state, low, high) in entry.Ranges)
            {
                json.WriteArray(StateName(state), [low, high], json.WriteNumberValue);
            }

            json.WriteEndObject();
        }

        json.WriteRemarks(Reasons.Of(entry.Failure), Reasons.Of(entry.Remarks));
    }

    private void WriteRun(RunResult run)
    {
        var cost = run.Statistics;
        json.WriteArray("verdict", Verdicts.Of(run).Sentences, json.WriteStringValue);
        json.WriteNumbers("seconds",
        [
            ("lyapunov", cost.LyapunovTime.TotalSeconds), ("design", cost.DesignTime.TotalSeconds),
            ("verify", cost.VerifyTime.TotalSeconds), ("simulate", cost.SimulateTime.TotalSeconds),
        ]);
        json.WriteNumber("messages", cost.Messages);
        json.WriteNumber("solves", cost.Solves);
        json.WriteNumber("rounds", Math.Max(1, run.EffortByRound.Length));
        if (!run.Attempts.IsEmpty)
        {
            json.WriteArray("tried", run.Attempts, WriteAttempt);
        }

        json.WriteArray("redesigns", cost.Redesigns, redesign =>
        {
            json.WriteStartObject();
            json.WriteNumber("messages", redesign.Messages);
            json.WriteNumber("solves", redesign.Solves);
            json.WriteEndObject();
        });
        json.WriteNumber("restarts", cost.Restarts);
        json.WriteNumbers("faults", cost.Faults.Select(fault => (fault.Key, (double)fault.Value)));
        if (run.ClosedLoop is not null && model.Simulation.Control == ControlMode.Sampled)
        {
            json.WriteObject("sampled", () => WriteSampled(run.LevelsBroken));
        }

        json.WriteStartObject("placement");
        foreach (var (name, address) in model.SubsystemNames.Zip(cost.Placement))
        {
            json.WriteString(name, address);
            json.FlushIfLong();
        }

        json.WriteEndObject();
    }

    private void WriteAttempt(PolicyAttempt attempt)
    {
        json.WriteStartObject();
        json.WriteString("policy", attempt.Policy.Name());
        json.WriteString("status", Status.Name(attempt.TotalEffort is not null));
        json.WriteFinite("totalEffort", attempt.TotalEffort ?? double.NaN);
        json.WriteEndObject();
    }

    private void WriteSampled(ImmutableArray<int> levelsBroken)
    {
        json.WriteBoolean("coveredByProof", model.Margins.IsSampled);
        json.WriteBoolean("levelsHeld", levelsBroken.IsEmpty);
        json.WriteArray("levelsBroken", levelsBroken, index => json.WriteStringValue(model.SubsystemNames[index]));
    }

    private string StateName(int state) => model.StateNames[state];
}
