// Builds a model in code, designs and simulates it, saves the result, and checks the saved proofs.
//
//   dotnet run -c Release --project samples/Api [-- FOLDER]
using ActorControl;
using ActorControl.Models;

var model = new ModelBuilder("Two oscillators")
    .Parameter("k", 0.6)
    .Subsystem("a", s => s.State("x", "y").State("y", "-1.2*y*(1 - x^2) - x + k*x*w").Control("y"))
    .Subsystem("b", s => s.State("v", "w").State("w", "-1.6*w*(1 - v^2) - v - 0.7*v*y").Control("w"))
    .Initial("x", 0.8)
    .Initial("w", -0.5)
    .Build();

using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
var result = await new Designer().SimulateAsync(model, cancellation: patience.Token);
Console.WriteLine(result.Explain());

foreach (var law in result.Design.Subsystems.SelectMany(subsystem => subsystem.Control))
{
    var formula = law.Law.Format(state => model.StateNames[state]);
    Console.WriteLine($"u({model.StateNames[law.State]}) = {formula}, at most {law.Bound:G3}");
}

var folder = new ResultFolder(args is [var path] ? path : "out/api");
folder.Save(result);

var verification = folder.Verify(model);
Console.WriteLine(verification.Explain());
return verification.Holds ? 0 : 1;
