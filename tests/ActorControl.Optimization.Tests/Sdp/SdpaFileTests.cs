using ActorControl.Optimization.Sdp;
using CsCheck;

namespace ActorControl.Optimization.Tests.Sdp;

public sealed class SdpaFileTests
{
    /// <summary>The least x + y with [x, 1; 1, y] semidefinite and x ≥ 2, which is 2.5.</summary>
    private const string Header = "2\n2\n2 -1\n1 1\n";
    private const string Plain = Header + "0 1 1 2 -1\n0 2 1 1 2\n1 1 1 1 1\n1 2 1 1 1\n2 1 2 2 1\n";

    [Theory]
    [InlineData(Plain)]
    [InlineData("\uFEFF\"title\r\n* note\r\n 2 = mDIM\r\n2=nBLOCK\r\n(2, -1) sizes\r\n{+1.0,\r\n1D0}\r\n\r\n"
        + "0,1,2,1,−1\r\n0 1 1 2 -1 * again\r\n0\t2 1 1 .2E+1\r\n1 1 1 1 1.\r\n1 2 1 1 1\r\n2 1 2 2 1")]
    public void A_file_is_read_with_the_liberties_of_the_format(string text)
    {
        (string status, double? objective) = Solve(text);

        Assert.Equal("optimal", status);
        Assert.Equal(2.5, objective!.Value, 1e-7);
    }

    [Theory]
    [InlineData("1\n1\n-2\n1\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 -1\n", "primal-infeasible")]
    [InlineData("1\n1\n-1\n-1\n1 1 1 1 1\n", "dual-infeasible")]
    public void Infeasibility_is_named_as_SDPA_names_it(string text, string status) =>
        Assert.Equal((status, null), Solve(text));

    [Theory]
    [InlineData("", "1:1: at the end of the file: Expected the number of constraints")]
    [InlineData("2\n1\n0\n", "3:1: at '0': A block size cannot be zero")]
    [InlineData("1\n1\n2\n1,5\n", "4:3: at '5': This number is one too many")]
    [InlineData(Header + "1 1 1 1 NaN\n", "5:9: at 'NaN': Expected the entry's value")]
    [InlineData(Header + "1 1 1 1\n1 1 1 1 1\n", "5:8: at the end of the line: Expected the entry's value")]
    [InlineData(Header + "3 1 1 1 1\n", "5:1: at '3': Expected a matrix number, a whole number from 0 to 2")]
    [InlineData(Header + "1 1 1 3 1\n", "5:7: at '3': Expected a column")]
    [InlineData("1\n1\n-2\n1\n1 1 1 2 1\n", "5:7: at '2': This block is diagonal")]
    [InlineData(Plain + "0 1 2 1 7\n", "10:9: at '7': This entry, or its mirror image, was already given as -1")]
    [InlineData("2000000000\n", "1:1: at '2000000000': The SDP is too large")]
    [InlineData("1\n2000000000\n", "2:1: at '2000000000': The SDP is too large")]
    [InlineData("1\n1\n100000\n", "3:1: at '100000': The SDP is too large")]
    [InlineData("1\n1\n-2000000000\n", "3:1: at '-2000000000': The SDP is too large")]
    [InlineData("1\n3\n900 900 900\n", "3:5: at '900': The SDP is too large")]
    public void A_fault_is_reported_with_its_place_and_text(string text, string expected)
    {
        var fault = Assert.Throws<SdpaFormatException>(() => Solve(text));
        Assert.StartsWith("p.dat-s:" + expected, fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_written_problem_has_the_same_optimum()
    {
        var planted = new PlantedProblem(4, [4, 3], 2, 1, 6, 6);
        planted.Problem.AddBlock(0);
        planted.Problem.AddConstraint(0);

        Assert.Equal(-planted.Optimum, Solve(Write(planted.Problem)).Objective!.Value, 1e-5);
    }

    [Fact]
    public void A_written_problem_stays_infeasible()
    {
        var problem = new SdpProblem();
        problem.AddConstraint(1);

        Assert.Equal("dual-infeasible", Solve(Write(problem)).Status);
    }

    [Fact]
    public void A_damaged_file_is_solved_or_refused_with_a_place()
    {
        string[] tokens = ["", "-", "\n", " ", "0", "1", "e308", "e-320", "9999999999", "*", ",", "\0"];
        Gen<string> scrap = Gen.OneOf(Gen.Int[0, tokens.Length - 1].Select(i => tokens[i]), Gen.String[0, 3]);
        var damage = Gen.Select(Gen.Int[0, Plain.Length - 8], Gen.Int[0, 2], scrap).Array[1, 3];
        var random = new PCG(1, 2);
        for (int trial = 0; trial < 5000; trial++)
        {
            string text = Plain;
            foreach ((int start, int length, string insert) in damage.Generate(random, null, out _))
            {
                text = text.Remove(start, length).Insert(start, insert);
            }

            if (Record.Exception(() => Solve(text)) is { } error)
            {
                Assert.Matches(@"^p\.dat-s:\d+:\d+: ", Assert.IsType<SdpaFormatException>(error).Message);
            }
        }
    }

    private static string Write(SdpProblem problem)
    {
        using var text = new StringWriter();
        SdpaFile.Write(problem, text);
        return text.ToString();
    }

    private static (string Status, double? Objective) Solve(string text) => SdpaFile.Describe(
        SdpSolver.Solve(SdpaFile.Read(new StringReader(text), "p.dat-s"), SdpOptions.Default, CancellationToken.None));
}
