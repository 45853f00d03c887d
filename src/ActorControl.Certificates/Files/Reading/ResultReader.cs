using ActorControl.Models;
using ActorControl.Models.Text;

namespace ActorControl.Certificates.Files;

/// <summary>Reads the claims in <c>result.json</c>, and notes where the proof of each stands.</summary>
internal sealed class ResultReader(ModelNames names, ParallelOptions parallel)
{
    private readonly CertificateReader _certificates = new(names);
    private readonly Dictionary<SubsystemDesign, JsonPlace> _proofs = new(ReferenceEqualityComparer.Instance);
    private bool _isJoint;

    /// <summary>
    /// The design exactly as claimed: <see cref="NetworkDesign.IsCertified"/> is only the file's word.
    /// </summary>
    public NetworkDesign Read(JsonPlace result, JsonPlace? certificates)
    {
        result.WithKeys(
            "format", "status", "reason", "policy", "equilibrium", "totalEffort", "decayRate", "floor", "subsystems",
            "joint", "redesigns", "run");
        var proofs = CertificateReader.Section(certificates, "design")
            ?.WithKeys("subsystems", "weights", "joint", "redesigns");
        var policy = PolicyNames.Parse(result["policy"].Text()) is { } named and not Policy.Auto
            ? named
            : throw result["policy"].Error("expected local, hurwitz, negotiated or joint");
        _isJoint = policy == Policy.Joint;
        var isCertified = Status.Read(result["status"]);
        var equilibrium = names.Point(result["equilibrium"]);
        var offsets = names.Offsets(result["subsystems"]);
        return new NetworkDesign
        {
            IsCertified = isCertified,
            Failure = Failure.FromText(result.Optional("reason")?.Text()),
            Policy = policy,
            Equilibrium = equilibrium,
            Offsets = offsets,
            Floor = Formats.FloorOf(result),
            DropsResiduals = Formats.IsFirst(result),
            TotalEffort = result["totalEffort"].Number(),
            Subsystems = [.. Entries(result, proofs).Select(entry => entry.Value)],
            Decay = _certificates.Decay(proofs, result["decayRate"].Number()),
            Joint = Joint(result, proofs),
            Redesigns = Redesigns(result, proofs),
        };
    }

    /// <summary>Reads the proof of an entry that <see cref="Read"/> gave. Several threads may ask at once.</summary>
    public DesignProof? ProofOf(SubsystemDesign entry) =>
        _proofs.TryGetValue(entry, out var place) ? _certificates.Design(place.Loaded(), entry) : null;

    private ImmutableArray<Redesign> Redesigns(JsonPlace result, JsonPlace? proofs)
    {
        var claimed = result.Optional("redesigns")?.Items().ToArray() ?? [];
        var proved = proofs?["redesigns"].Items().ToArray();
        var count = Phrases.Count(claimed.Length, "redesign");
        Redesign Numbered(JsonPlace redesign, int k) =>
            Redesign(WithSameOffsets(redesign, result), proved?[k].WithKeys("time", "subsystems", "weights", "joint"));
        return proved is not null && proved.Length != claimed.Length
            ? throw (result.Optional("redesigns") ?? result).Mismatch(
                $"this file has {count}, and {FileNames.Certificates} has {proved.Length}")
            : [.. claimed.Select(Numbered)];
    }

    private JsonPlace WithSameOffsets(JsonPlace redesign, JsonPlace result)
    {
        var first = names.EverySubsystem(result["subsystems"]);
        foreach (var (subsystem, entry) in names.SomeSubsystems(redesign["subsystems"]))
        {
            if (!names.OffsetsOf(subsystem, entry).SequenceEqual(names.OffsetsOf(subsystem, first[subsystem])))
            {
                throw entry.Mismatch("a redesign cannot change an offset");
            }
        }

        return redesign;
    }

    private Redesign Redesign(JsonPlace place, JsonPlace? proofs)
    {
        var time = place.WithKeys("time", "decayRate", "state", "subsystems", "joint")["time"];
        if (proofs?["time"].Number() is { } provedTime && provedTime != time.Number())
        {
            throw time.Mismatch($"{FileNames.Certificates} has this redesign at another time");
        }

        return new Redesign(time.Number())
        {
            State = names.SomeStates(place["state"])
                .ToImmutableSortedDictionary(state => state.Key, state => state.Value.Number()),
            Subsystems = Entries(place, proofs).ToImmutableSortedDictionary(),
            Decay = _certificates.Decay(proofs, place["decayRate"].Number()),
            Joint = Joint(place, proofs),
        };
    }

    private JointFunction? Joint(JsonPlace stage, JsonPlace? proofs) =>
        stage.Optional("joint") is not { } place ? null
        : _isJoint ? new JointReader(names).Function(place.Loaded(), proofs?.Optional("joint")?.Loaded())
        : throw place.Mismatch("only the joint policy has a function of the whole network");

    private KeyValuePair<int, SubsystemDesign>[] Entries(JsonPlace stage, JsonPlace? stageProofs)
    {
        var entries = names.SomeSubsystems(stage["subsystems"]);
        var proofs = stageProofs is { } present ? names.SomeSubsystems(present["subsystems"]) : [];
        if (proofs.Keys.Any(subsystem => !entries.ContainsKey(subsystem)))
        {
            throw stage["subsystems"].Mismatch($"an entry is missing here that {FileNames.Certificates} has");
        }

        var (subsystems, places) = (entries.Keys, entries.Values);
        var claims = InParallel.Map(places.Count, parallel, k => Entry(places[k].Loaded()));
        foreach (var (subsystem, proof) in proofs)
        {
            _proofs.Add(claims[entries.IndexOfKey(subsystem)], proof);
        }

        return [.. subsystems.Zip(claims, KeyValuePair.Create)];
    }

    private SubsystemDesign Entry(JsonPlace place)
    {
        var reason = place.Optional("reason")?.Text();
        return (_isJoint ? WithoutRow(place) : WithRow(place, hasFailed: reason is not null)) with
        {
            Control = Laws(place["control"], place["bound"]),
            Ranges = place.Optional("range") is { } ranges
                ? [.. names.SomeStates(ranges).Select(range => Range(range.Key, range.Value))]
                : [],
            Failure = Failure.FromText(reason),
            Remarks = [.. place.Optional("notes")?.Items().Select(note => new Note.Worded(note.Text())) ?? []],
        };
    }

    private static SubsystemDesign WithoutRow(JsonPlace place)
    {
        place.WithKeys("control", "bound", "offset", "range", "reason", "notes");
        return SubsystemDesign.OfJointDesign;
    }

    private SubsystemDesign WithRow(JsonPlace place, bool hasFailed)
    {
        place.WithKeys("lyapunov", "level", "row", "control", "bound", "offset", "range", "reason", "notes");
        var lyapunov = names.Polynomial(place["lyapunov"]);
        var level = hasFailed && place["level"].IsNull ? double.PositiveInfinity : place["level"].Number();
        return new SubsystemDesign(lyapunov, level)
        {
            Row = [.. names.SomeSubsystems(place["row"]).Select(cell => new RowEntry(cell.Key, cell.Value.Number()))],
        };
    }

    private static StateRange Range(int state, JsonPlace place) => new(state, place.Pair().Low, place.Pair().High);

    private ImmutableArray<ControlLaw> Laws(JsonPlace control, JsonPlace bound)
    {
        var (laws, bounds) = (names.SomeInputs(control), names.SomeInputs(bound));
        return laws.Keys.Except(bounds.Keys).Any() ? throw control.Mismatch("a law here has no bound")
            : bounds.Keys.Except(laws.Keys).Any() ? throw bound.Mismatch("a bound here has no law")
            : [.. laws.Select(law => new ControlLaw(law.Key, names.Polynomial(law.Value), bounds[law.Key].Number()))];
    }
}
