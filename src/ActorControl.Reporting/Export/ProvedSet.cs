using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Models;
using ActorControl.Models.Derivation;
using ActorControl.Models.Expressions;

namespace ActorControl.Reporting.Export;

/// <summary>A weight times the integral of a term's change from the equilibrium, from 0 to a linear form.</summary>
/// <param name="Name">The name of the function that computes the term.</param>
/// <param name="Term">The term, in which every variable stands for the variable of integration.</param>
/// <param name="Weight">The factor.</param>
/// <param name="To">The upper end, in deviations.</param>
/// <param name="Panels">How many panels the <see cref="Quadrature"/> needs.</param>
internal sealed record Integral(string Name, Expression Term, double Weight, Polynomial<double> To, int Panels);

/// <summary>
/// That |polynomial + integrals| ≤ bound, in deviations. For a V the magnitude changes nothing, except that an
/// overflow to −∞ fails too.
/// </summary>
internal sealed record Condition(Polynomial<double> Polynomial, ImmutableArray<Integral> Integrals, double Bound);

/// <summary>Conditions that one generated function tests.</summary>
internal sealed record SetTest(string Name, string Description, ImmutableArray<Condition> Conditions);

/// <summary>
/// The set that a verified design keeps invariant, as tests to be made in order. Every state is in some condition, so a
/// value that is not finite fails one.
/// </summary>
internal static class ProvedSet
{
    /// <summary>The share of the level by which the quadrature of one integral may be off.</summary>
    private const double Accuracy = 1e-8;

    public static ImmutableArray<SetTest> Of(NetworkModel model, NetworkDesign design, ImmutableArray<string> words)
    {
        SetTest OfSubsystem(SubsystemDesign entry, int i) => new(
            $"inside_{words[i]}",
            $"Whether the V of {model.SubsystemNames[i]} is within its level.",
            [new(entry.Lyapunov, [], entry.Level)]);

        return design.Joint is { } joint ? OfJoint(model, design, joint) : [.. design.Subsystems.Select(OfSubsystem)];
    }

    /// <summary>The forms and the terms come from the model, just as they did for the check of the proof.</summary>
    private static ImmutableArray<SetTest> OfJoint(NetworkModel model, NetworkDesign design, JointFunction joint)
    {
        var point = design.Equilibrium.AddRange(design.Offsets);
        var network = WholeNetwork.About(model, point, joint.Proof?.KeepsPolynomials ?? false)!;
        Sector[] faces = joint.Proof is { } proof
            ? [.. proof.Reaches.Select(reach => new Sector(-reach.Value, reach.Value))]
            : [.. joint.Polytope!.Slabs.Select(slab => new Sector(slab.Low, slab.High))];
        Integral Rebuilt(IntegralTerm claim, int k)
        {
            var term = network.Terms.First(
                each => Integrands.CanIntegrate(network, each) && Integrands.IsIntegralOf(claim, network, each));
            var (low, high) = faces[term.Arguments[0].Form];
            var tolerance = Accuracy * joint.Level / Math.Abs(claim.Weight);
            var panels = Quadrature.PanelsFor(term.Function, Math.Max(-low, high), tolerance);
            return new($"term_{k + 1}", term.Function, claim.Weight, claim.To, panels);
        }

        // A parameter's error has a reach too, but is no part of the state.
        var box = network.Forms
            .Zip(faces, (form, ends) => new Condition(form.Value.ToDouble() - ends.Middle, [], ends.Radius))
            .Where((_, form) => model.ToleranceOf(form) is null);
        var level = new Condition(joint.Lyapunov, [.. joint.Integrals.Select(Rebuilt)], joint.Level);
        return
        [
            new("inside_box", "Whether the state is in the box of the proof. Beyond it, V may fall again.", [.. box]),
            new("inside_level", "Whether V is within its level. Beyond the box, a term may have no value.", [level]),
        ];
    }
}
