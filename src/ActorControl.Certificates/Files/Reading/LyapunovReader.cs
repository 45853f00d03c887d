using ActorControl.Models;

namespace ActorControl.Certificates.Files;

/// <summary>Reads the claims in <c>lyapunov.json</c>, and gives each its proof if there is one.</summary>
internal sealed class LyapunovReader(NetworkModel model, ModelNames names, ParallelOptions parallel)
{
    /// <summary>The regions exactly as claimed, without proofs.</summary>
    public NetworkRegions Read(JsonPlace root)
    {
        root.WithKeys("format", "status", "equilibrium", "floor", "subsystems");
        var isCertified = Status.Read(root["status"]);
        var (equilibrium, entries) = (names.Point(root["equilibrium"]), names.EverySubsystem(root["subsystems"]));
        var claims = InParallel.Map(entries.Count, parallel, i => Region(entries[i].Loaded(), model.Subsystems[i]));
        var regions = new NetworkRegions(equilibrium, [.. claims])
        {
            Offsets = names.Offsets(root["subsystems"]),
            Floor = Formats.FloorOf(root),
            DropsResiduals = Formats.IsFirst(root),
        };
        return regions.IsCertified == isCertified ? regions : throw root["status"].Mismatch(
            isCertified
                ? "the status is certified, but a subsystem gives a reason why it is not"
                : "no subsystem gives a reason for this status");
    }

    /// <summary>What reads a subsystem's proof, for as long as the file is open.</summary>
    public Func<int, RegionProof?> Proofs(JsonPlace certificates)
    {
        var reader = new CertificateReader(names);
        var section = CertificateReader.Section(certificates, "regions");
        var places = section is null ? [] : names.SomeSubsystems(section.Value);
        return subsystem => places.TryGetValue(subsystem, out var place) ? reader.Region(place.Loaded()) : null;
    }

    public NetworkRegions WithProofs(NetworkRegions regions, JsonPlace certificates)
    {
        var (claims, proofOf) = (regions.Subsystems, Proofs(certificates));
        Region WithProof(int i) => claims[i].Failure is null ? claims[i] with { Proof = proofOf(i) } : claims[i];
        return regions with { Subsystems = [.. InParallel.Map(claims.Length, parallel, WithProof)] };
    }

    private Region Region(JsonPlace place, Subsystem subsystem)
    {
        place.WithKeys("lyapunov", "global", "offset", "fingerprint", "reason", "notes");
        if (place["fingerprint"].Text() != Fingerprint.Of(subsystem))
        {
            throw place["fingerprint"].Mismatch(
                $"the function of '{subsystem.Name}' was made for other equations, "
                + "another equilibrium or another given shape");
        }

        var region = new Region(names.Polynomial(place["lyapunov"]))
        {
            IsGlobal = place["global"].Boolean(),
            Failure = Failure.FromText(place.Optional("reason")?.Text()),
            Remarks = [.. place.Optional("notes")?.Items().Select(note => new Note.Worded(note.Text())) ?? []],
        };
        return region is { IsGlobal: true, Failure: not null }
            ? throw place["global"].Mismatch($"'{subsystem.Name}' has no region, so it cannot be global")
            : region;
    }
}
