// Replaces the negotiated policy's strategy, and compares the result with the built-in one.
//
//   dotnet run -c Release --project samples/CustomPolicy -- samples/spring-chain.conf
using ActorControl;
using ActorControl.Models;
using CustomPolicy;

var model = ModelReader.Load(args is [var path] ? path : "samples/spring-chain.conf", ["design.policy=negotiated"]);

var custom = await new Designer { Host = new() { Coordination = new SpreadLevels(share: 0.4) } }.DesignAsync(model);
var builtIn = await new Designer().DesignAsync(model);

Console.WriteLine($"Nobody steered:    {custom.EffortByRound[0]:G3}");
Console.WriteLine($"Levels spread:     {custom.Design.TotalEffort:G3} after {custom.EffortByRound.Length} rounds");
Console.WriteLine($"Built-in strategy: {builtIn.Design.TotalEffort:G3} after {builtIn.EffortByRound.Length} rounds");
return custom.Design.IsCertified ? 0 : 1;
