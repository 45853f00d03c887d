using ActorControl.Certificates;
using ActorControl.Models;

namespace ActorControl.Reporting.Files;

/// <summary>Reads the claims in <c>lyapunov.json</c>, and gives each its proof if there is one.</summary>
internal sealed class LyapunovReader(NetworkModel model, ModelNames names)
{
    /// <summary>The regions exactly as claimed, without proofs.</summary>
    public NetworkRegions Read(JsonPlace root)
    {
        var isCertified = Status.Read(root.WithKeys("format", "status", "equilibrium", "floor", "subsystems")["status"]);
        var regions = new NetworkRegions(
            names.Point(root["equilibrium"]), [.. names.EverySubsystem(root["subsystems"]).Zip(model.Subsystems, Region)])
        {
            Offsets = names.Offsets(root["subsystems"]),
            Floor = Formats.FloorOf(root),
            DropsResiduals = Formats.IsFirst(root),
        };
        return regions.IsCertified == isCertified ? regions : throw root["status"].Mismatch(
            isCertified ? "the status is certified, but a subsystem gives a reason why it is not" : "no subsystem gives a reason for this status");
    }

    public NetworkRegions WithProofs(NetworkRegions regions, JsonPlace certificates)
    {
        var reader = new CertificateReader(names);
        var proofs = CertificateReader.Section(certificates, "regions") is { } section ? names.SomeSubsystems(section) : [];
        return regions with
        {
            Subsystems =
            [
                .. regions.Subsystems.Select((region, i) =>
                    region.Reason is null && proofs.TryGetValue(i, out var proof) ? region with { Proof = reader.Region(proof) } : region),
            ],
        };
    }

    private Region Region(JsonPlace place, Subsystem subsystem)
    {
        if (place.WithKeys("lyapunov", "global", "offset", "fingerprint", "reason", "notes")["fingerprint"].Text() != Fingerprint.Of(subsystem))
        {
            throw place["fingerprint"].Mismatch(
                $"the function of '{subsystem.Name}' was made for other equations, another equilibrium or another given shape");
        }

        var region = new Region(names.Polynomial(place["lyapunov"]))
        {
            IsGlobal = place["global"].Boolean(),
            Reason = place.Optional("reason")?.Text(),
            Notes = [.. place.Optional("notes")?.Items().Select(note => note.Text()) ?? []],
        };
        return region is { IsGlobal: true, Reason: not null }
            ? throw place["global"].Mismatch($"'{subsystem.Name}' has no region, so it cannot be global")
            : region;
    }
}
