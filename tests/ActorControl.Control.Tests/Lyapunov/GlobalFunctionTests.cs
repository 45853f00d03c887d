using ActorControl.Certificates;
using ActorControl.Control.Lyapunov;
using ActorControl.Models;

namespace ActorControl.Control.Tests.Lyapunov;

/// <summary>Equations whose terms must cancel exactly in dV/dt. The comments give a function that does it.</summary>
public class GlobalFunctionTests
{
    [Theory]
    [InlineData(2, "-x + y + x*y", "-x - y - x^2")] // x² + y²
    [InlineData(2, "-0.7*x + 0.3*y + 1.3*x*y", "-x - 2*y - 0.41*x^2")] // 0.41·x² + 1.3·y²
    [InlineData(2, "-x + 1e3*x*y", "-y - 1e-4*x^2")] // x² + 1e7·y²
    [InlineData(2, "-x + y*(x + 2*y)", "-3*y - x*(x + 2*y)")] // x² + y²
    [InlineData(2, "-x + x*y^2", "-y - 2*x^2*y")] // 2·x² + y²
    [InlineData(2, "10*(y - x)", "0.5*x - y - x*z", "x*y - 8/3*z")] // x²/10 + y² + z²
    [InlineData(2, "-x + 2*y*z", "-2*y - 5*x*z", "-z + 1.5*x*y")] // x² + y² + 2·z²
    [InlineData(4, "2*y - x^3", "-3*x^3 - y^3")] // 3·x⁴ + 4·y²
    [InlineData(4, "0.37*y - 1.1*x^3", "-2.9*x^3 - 0.2*y^3")] // 2.9·x⁴ + 0.74·y²
    [InlineData(4, "y - x^3", "-x^3 - y")] // x⁴ + 2·y²
    [InlineData(4, "-x + y", "-x^3 - y")] // x⁴ + 2·y²
    [InlineData(4, "-x^3 - y^3", "x - y^3")] // 2·x² + y⁴
    [InlineData(4, "y^3 - x^3", "-2*x^3 - y^5")] // 2·x⁴ + y⁴
    [InlineData(4, "y", "-x - y - x^3")] // The energy, with a little of x·y.
    [InlineData(4, "2*y - x^3", "-3*x^3 - y^3", "-z")] // 3·x⁴ + 4·y² + z²
    [InlineData(6, "y - x^3", "-x^5 - y^3")] // x⁶ + 3·y²
    public void Convergence_from_the_whole_space_is_proved(int degree, params string[] rates)
    {
        var equations = rates.Select((rate, k) => $"{"xyz"[k]} = \"{rate}\"");
        var model = ModelReader.Parse(
            $"subsystems.s.dynamics {{ {string.Join(", ", equations)} }}, design.lyapunov-degree = {degree}");

        var region = LyapunovSearch.Find(model.Subsystems[0], model.Design, CancellationToken.None);

        Assert.True(region.IsGlobal, region.Reason ?? region.Lyapunov.ToString());
        Assert.True(RegionChecker.Holds(model.Subsystems[0], region));
    }
}
