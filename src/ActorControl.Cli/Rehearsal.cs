using ActorControl.Algebra;
using ActorControl.Optimization.Sos;
using Spectre.Console;

namespace ActorControl.Cli;

/// <summary>
/// Throwaway work on a spare core, which loads and compiles what a design needs later. The solver's vector code cannot
/// be precompiled, and in a short run every solver thread would otherwise wait for the same compilation.
/// </summary>
internal static class Rehearsal
{
    public static void BeginFor(string[] args)
    {
        if (Environment.ProcessorCount > 1 && args is ["run" or "design" or "lyapunov", _, ..])
        {
            new Thread(Rehearse) { IsBackground = true, Name = "rehearsal" }.Start();
        }
    }

    private static void Rehearse()
    {
        // The least value of a quartic on a disc.
        var (x, y) = (Polynomial.Variable(0), Polynomial.Variable(1));
        var program = new SosProgram();
        var bound = program.NewScalar();
        var above = program.RequireNonNegative(x.Pow(4) + y.Pow(4) + (x * y) - bound, on: [1.0 - (x * x) - (y * y)]);
        program.Minimize(-bound, margin: 1e-3).Prove(above);

        new Terminal(TextWriter.Null, TextWriter.Null).Draw(new Table().AddColumn("bound").AddRow("0"));
    }
}
