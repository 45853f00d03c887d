using ActorControl.Algebra;
using ActorControl.Control.Lyapunov;
using ActorControl.Optimization.Lmi;
using MathNet.Numerics.LinearAlgebra;

namespace ActorControl.Control.Joint;

/// <summary>
/// A positive definite quadratic form as a sum of one part on each clique of a tree. Each clique also has a lower bound
/// on the whole form in its own variables: its part, plus the least that its ancestors' parts can be.
/// </summary>
internal sealed class CliqueForms
{
    private readonly ImmutableArray<Clique> _cliques;
    private readonly List<Matrix<double>> _axes = [];

    private CliqueForms(ImmutableArray<Clique> cliques, ImmutableArray<Polynomial<double>> parts) =>
        (_cliques, Parts) = (cliques, parts);

    public ImmutableArray<Polynomial<double>> Parts { get; }

    public List<Polynomial<double>> Inherited { get; } = [];

    public Polynomial<double> Sum => field ??= Polynomial<double>.Sum(Parts.SelectMany(part => part.Terms));

    /// <summary>Null unless every lower bound is positive definite.</summary>
    public static CliqueForms? Of(ImmutableArray<Clique> cliques, IEnumerable<Polynomial<double>> parts)
    {
        var forms = new CliqueForms(cliques, [.. parts]);
        foreach (var (k, clique) in cliques.Index())
        {
            forms.Inherited.Add(
                clique.Parent is { } parent ? forms.Marginal(parent, clique.Shared) : Polynomial<double>.Zero);
            if (QuadraticForm.Axes(QuadraticForm.MatrixOf(forms.LowerBound(k), clique.Variables)) is not { } axes)
            {
                return null;
            }

            forms._axes.Add(axes);
        }

        return forms;
    }

    public Polynomial<double> LowerBound(int clique) => Inherited[clique] + Parts[clique];

    public CliqueForms Times(double factor) => Of(_cliques, Parts.Select(part => factor * part)) ?? this;

    /// <summary>
    /// The most that a linear form in the clique's variables can be where its lower bound is at most 1.
    /// </summary>
    public double Extent(int clique, Polynomial<double> linear)
    {
        var variables = _cliques[clique].Variables;
        var slopes = Vector<double>.Build.Dense(variables.Length, k => linear[Monomial.Of(variables[k])]);
        return _axes[clique].TransposeThisAndMultiply(slopes).L2Norm();
    }

    // With the ellipsoid's axes as the columns of E, its shadow on some variables has the matrix (E_s·E_sᵀ)⁻¹.
    public Polynomial<double> Marginal(int clique, ImmutableArray<int> kept)
    {
        var rows = Matrix<double>.Build.DenseOfRowVectors(
            kept.Select(variable => _axes[clique].Row(_cliques[clique].Variables.IndexOf(variable))));
        return QuadraticForm.Of((1 - JointSettings.PieceMargin) * rows.TransposeAndMultiply(rows).Inverse(), kept);
    }
}
