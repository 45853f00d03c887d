using ActorControl.Algebra;

namespace ActorControl.Certificates.Tests;

public class PackingTests
{
    [Fact]
    public void A_packed_proof_keeps_every_variable_and_every_bit()
    {
        Monomial[] basis = [Monomial.Of(1_999_999, Channel.FirstVariable + 3), Monomial.One, Monomial.Of(0, 0, 7)];
        double[] row = [double.Epsilon, -0.1, double.NaN];
        var squares = new NonNegativityProof([new SquareSum([.. basis], [[.. row], []])], [[], []]);
        var floor = Polynomial<double>.Of(Monomial.Of(5, 5), 1e-14);
        var proof = new DesignProof(new(floor, squares), squares, [new(squares, squares)])
        {
            Enclosure = new([new Reach("θ", 0.25, squares)], [new TermEnclosure("sin(θ)", 300, [new Sector(-1, 2)])]),
            Allowance = 1e-9,
        };

        var unpacked = ProofUnpacker.Design(ProofPacker.Pack(proof));

        Assert.Equal(basis, unpacked.Bounds[0].Lower.Squares[0].Basis);
        Assert.Equal(row, unpacked.Enclosure.Reaches[0].Proof.Squares[0].Rows[0]);
        Assert.Equal((floor, 1e-9), (unpacked.Positive.Floor, unpacked.Allowance));
        Assert.Equal(ProofPacker.Pack(proof), ProofPacker.Pack(unpacked));
    }
}
