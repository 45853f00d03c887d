using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace ActorControl.Cli.Tests.Architecture;

/// <summary>A type, by the assembly that holds it. A nested type counts as the one around it.</summary>
internal sealed record Place(string Assembly, string Type)
{
    public string Namespace => Type[..Math.Max(0, Type.LastIndexOf('.'))];

    public static Place Of(IType type) => new(type.Assembly.Name.Split(',')[0], type.FullName.Split('+', '/', '`')[0]);

    /// <summary>Whether one of the names is this type's, or that of its very namespace.</summary>
    public bool IsAmong(IEnumerable<string> names) => names.Any(name => name == Type || name == Namespace);

    public bool IsUnder(string prefix) => Type.StartsWith(prefix, StringComparison.Ordinal);
}

/// <summary>One type's dependency on another, in a signature or in code.</summary>
internal sealed record Use(Place From, Place To, bool IsInJob = false)
{
    public static Use[] In(params IEnumerable<string> assemblies)
    {
        var loader = new ArchLoader().LoadAssemblies([.. assemblies.Select(System.Reflection.Assembly.Load)]);
        var uses =
            from type in loader.Build().Types
            let isJob = type is Class { BaseClass.FullName: "ActorControl.Protocol.Job" }
            from dependency in type.Dependencies
            from target in dependency.TargetGenericArguments.SelectMany(Within).Append(dependency.Target)
            where target is not GenericParameter && !target.IsCompilerGenerated
            select new Use(Place.Of(type), Place.Of(target), isJob);
        return [.. uses.Distinct()];
    }

    public override string ToString() => $"{From.Type} uses {To.Type}";

    private static IEnumerable<IType> Within(GenericArgument argument) =>
        argument.GenericArguments.SelectMany(Within).Append(argument.Type);
}
