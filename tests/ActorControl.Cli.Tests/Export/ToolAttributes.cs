using System.Reflection;
using ActorControl.Reporting;
using Xunit.Sdk;

namespace ActorControl.Cli.Tests.Export;

/// <summary>One row of a theory, which needs the tool for its language.</summary>
public sealed class InLanguageAttribute : DataAttribute
{
    public InLanguageAttribute(ControllerLanguage language) =>
        (Language, Skip) = (language, Tool.For(language).SkipReason);

    public ControllerLanguage Language { get; }

    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[Language]];
}

public sealed class GccFactAttribute : FactAttribute
{
    public GccFactAttribute() => Skip = Tool.Gcc.SkipReason;
}

public sealed class PythonFactAttribute : FactAttribute
{
    public PythonFactAttribute() => Skip = Tool.Python.SkipReason;
}

public sealed class SciPyTheoryAttribute : TheoryAttribute
{
    public SciPyTheoryAttribute() => Skip = Tool.SciPy.SkipReason;
}
