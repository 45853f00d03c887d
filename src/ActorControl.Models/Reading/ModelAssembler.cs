using ActorControl.Algebra;
using ActorControl.Models.Derivation;
using ActorControl.Models.Equilibria;
using ActorControl.Models.Expressions;
using ActorControl.Models.Syntax;
using ActorControl.Models.Text;

namespace ActorControl.Models.Reading;

/// <summary>Turns a parsed tree into a checked model, whether a file or code made the tree.</summary>
internal static class ModelAssembler
{
    /// <summary>The version of the model format that this reader knows.</summary>
    public const int Format = 1;

    private static readonly string[] Keys =
        ["subsystems", "name", "parameters", "equilibrium", "initial", "design", "simulation", "disturbances", "format"];

    public static NetworkModel Assemble(ObjectNode root, string defaultName, long textLength)
    {
        var (scope, warnings) = (new Scope(textLength), new List<string>());
        var options = new OptionsReader(scope, warnings);
        options.Number(root.Find("format"), format => format == Format, $"{Format} for this version of the program");

        RefuseMisplacedKeys(root);
        var model = new Section(root, Keys);
        var parameters = Section.FieldsOf(model["parameters"]);
        ParameterReader.Define(parameters, scope);
        var network = new SubsystemReader(model["subsystems"] ?? throw root.Place.Error("the model has no 'subsystems'."), scope);
        var name = model["name"]?.Value.AsScalar("'name'").Text ?? defaultName;
        var (design, simulation) = (options.ReadDesign(model["design"]), options.ReadSimulation(model["simulation"]));
        var disturbances = DisturbanceReader.Read(model["disturbances"], scope, simulation.Duration, warnings);
        var (guess, initial) = (ByState(model["equilibrium"], scope), ByState(model["initial"], scope));
        if (root.Place.Source.IsFile)
        {
            ParameterReader.RefuseIdleOverrides(parameters, scope);
        }

        var equations = network.Equations;
        var rest = new EquilibriumFinder(equations, scope.StateNames, network.Places).Find([.. guess.Select(value => value ?? 0)], warnings);
        CheckDeviations(model["initial"], scope, rest.Point);
        if (scope.StateNames.Contains("t"))
        {
            warnings.Add("A state is named 't', as the time column of the CSV files is. The first column is the time.");
        }

        return new NetworkModel
        {
            Name = name,
            StateNames = [.. scope.StateNames],
            SubsystemNames = [.. network.Subsystems.Select(subsystem => subsystem.Key.Name)],
            Equilibrium = rest.Point,
            Warnings = [.. warnings],
            Subsystems = Decomposition.Derive(network.Subsystems, rest.Rates, scope.StateNames),
            Equations = equations,
            Initial = initial,
            Design = design,
            Simulation = simulation,
            Disturbances = disturbances,
        }.WithTypicalSizes();
    }

    private static void RefuseMisplacedKeys(ObjectNode root)
    {
        var parameters = root.Find("parameters")?.Value as ObjectNode;
        foreach (var (key, _) in root.Fields.Where(field => !Keys.Contains(field.Key.Name)))
        {
            if ((parameters?.Find(key.Name) is null ? OptionsReader.SectionOf(key.Name) : "parameters") is { } section)
            {
                throw key.Place.Error($"unknown key {key}. Did you mean {Printable.Quote($"{section}.{key.Name}")}?");
            }
        }
    }

    private static ImmutableArray<Rational?> ByState(Field? section, Scope scope)
    {
        var values = new Rational?[scope.StateNames.Count];
        foreach (var (state, value, _) in scope.NumbersByState(section))
        {
            values[state] = value;
        }

        return [.. values];
    }

    private static void CheckDeviations(Field? initial, Scope scope, ImmutableArray<double> equilibrium)
    {
        // Only an equilibrium near the largest double can push a deviation past it.
        foreach (var field in Section.FieldsOf(initial))
        {
            if (equilibrium[scope.State(field.Key)] is var rest and (> 1e290 or < -1e290)
                && !(scope.Number(field) - Rational.FromDouble(rest)).FitsDouble())
            {
                throw field.Value.Place.Error($"{field.Key} starts further from its equilibrium {Printable.Number(rest)} than a double can hold.");
            }
        }
    }
}
