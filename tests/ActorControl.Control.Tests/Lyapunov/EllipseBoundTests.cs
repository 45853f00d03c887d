using ActorControl.Algebra;
using ActorControl.Control.Lyapunov;
using ActorControl.Models;

namespace ActorControl.Control.Tests.Lyapunov;

public class EllipseBoundTests
{
    [Theory]
    [InlineData("-y*(1 - x^2) - x")]
    [InlineData("-y - x + x^2")]
    [InlineData("-y - x + x*y + x^5")]
    [InlineData("-y - x")]
    public void The_dense_bound_equals_the_general_one(string rate)
    {
        var text = $$"""subsystems { s { dynamics { x = "y", y = "{{rate}}" } } }""";
        var model = ModelReader.Parse(text, "test.conf", []);
        var system = new IsolatedSystem(model.Subsystems[0], model.Design);
        var (x, y) = (Polynomial.Variable(system.States[0]), Polynomial.Variable(system.States[1]));
        Polynomial<double>[] basis = [(1.5 * x * x) + (x * y) + (y * y), x * x, x * y];
        var cap = system.Ball(system.Cap);
        var function = basis[0] + (0.1 * basis[1]) + (-0.2 * basis[2]);

        var (_, level) = new EllipseBound(system, basis, cap).At(0.1, -0.2);

        Assert.Equal(1, level / LevelBound.Of(function, system.Fall(function), cap, system.States), 1e-6);
    }
}
