using ActorControl.Algebra;
using ActorControl.Models.Derivation;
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
    [
        "subsystems", "name", "parameters", "definitions", "equilibrium", "initial", "design", "simulation",
        "disturbances", "tolerances", "format",
    ];

    public static NetworkModel Assemble(ObjectNode root, string defaultName, long textLength, SizeLimits limits)
    {
        var (scope, warnings) = (new Scope(), new List<string>());
        var reader = new ExpressionReader(scope, textLength, limits);
        var options = new OptionsReader(reader, warnings);
        options.Number(root.Find("format"), format => format == Format, $"{Format} for this version of the program");

        RefuseMisplacedKeys(root);
        var model = new Section(root, Keys);
        var (parameters, definitions) = (Section.FieldsOf(model["parameters"]), Section.FieldsOf(model["definitions"]));
        NamedValues.DefineParameters(parameters, reader);
        var network = new SubsystemReader(
            model["subsystems"] ?? throw root.Place.Error("the model has no 'subsystems'."), reader);
        NamedValues.DefineDefinitions(definitions, reader);
        var declared = network.Read();
        var equations = new EquationReader(network, declared, reader);
        var plain = equations.ReadIfPlain();
        var written = plain is null ? equations.ReadAsWritten() : [];

        var name = model["name"]?.Value.AsScalar("'name'").Text ?? defaultName;
        var uncertain = new MarginsReader(reader, options, parameters);
        var tolerances = uncertain.ReadTolerances(model["tolerances"]);
        var margins = options.ReadMargins(model["design"], model["simulation"]) with { Tolerances = tolerances };
        var isPlain = plain is not null && model["definitions"] is null && margins.IsNone;
        var design = options.ReadDesign(model["design"], isPlain);
        var simulation = options.ReadSimulation(model["simulation"], margins.IsSampled);
        var disturbances = DisturbanceReader.Read(model["disturbances"], reader, simulation.Duration, warnings);
        var guess = ByVariable(model["equilibrium"], scope.StateOrInput, scope.VariableNames.Count, reader);
        var initial = ByVariable(model["initial"], scope.State, scope.StateCount, reader);
        if (root.Place.Source.IsFile)
        {
            NamedValues.RefuseIdleOverrides(parameters, "parameter", scope);
            NamedValues.RefuseIdleOverrides(definitions, "definition", scope);
        }

        var finder = new OperatingPointReader(declared, network.Equations, reader, warnings);
        var rest = plain is { } polynomials ? finder.Find(polynomials, guess) : finder.Find(written, guess, initial);
        CheckDeviations(model["initial"], scope, initial, rest.Point);
        if (scope.VariableNames.Take(scope.StateCount).Contains("t"))
        {
            warnings.Add("A state is named 't', as the time column of the CSV files is. The first column is the time.");
        }

        Place PlaceOf(int subsystem) => declared[subsystem].Field.Key.Place;
        return new NetworkModel
        {
            Name = name,
            StateNames = [.. scope.VariableNames.Take(scope.StateCount)],
            InputNames = [.. scope.VariableNames.Skip(scope.StateCount)],
            SubsystemNames = [.. declared.Select(subsystem => subsystem.Outline.Name)],
            Equilibrium = rest.Point[..scope.StateCount],
            Offsets = rest.Point[scope.StateCount..],
            Prescribed = rest.Prescribed,
            Warnings = [.. warnings],
            Subsystems = Decomposition.Link(rest.Subsystems, scope.StateCount, PlaceOf, limits),
            SizeLimits = limits,
            Equations = plain ?? [],
            Written = written,
            Trees = plain is not null ? equations.PlainTrees : written.Length <= ModelLimits.JointStates ? written : [],
            Margins = margins,
            UncertainTrees = margins.Tolerances.IsEmpty || scope.StateCount > ModelLimits.JointStates
                ? []
                : uncertain.ReadUncertain(margins.Tolerances, definitions, network.Equations),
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

    private static ImmutableArray<Interval?> ByVariable(
        Field? section, Func<Key, int> variableOf, int count, ExpressionReader reader)
    {
        var values = new Interval?[count];
        foreach (var (variable, value, _) in reader.Constants(section, variableOf))
        {
            values[variable] = value;
        }

        return [.. values];
    }

    private static void CheckDeviations(
        Field? initial, Scope scope, ImmutableArray<Interval?> start, ImmutableArray<double> equilibrium)
    {
        // Only an equilibrium near the largest double can push a deviation past it.
        foreach (var field in Section.FieldsOf(initial))
        {
            if (equilibrium[scope.State(field.Key)] is var rest and (> 1e290 or < -1e290)
                && !(start[scope.State(field.Key)]!.Value.Middle - Rational.FromDouble(rest)).FitsDouble())
            {
                throw field.Value.Place.Error(
                    $"{field.Key} starts further from its equilibrium {Printable.Number(rest)} than a "
                    + "double can hold.");
            }
        }
    }
}
