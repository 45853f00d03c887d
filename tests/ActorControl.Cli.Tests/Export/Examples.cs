using System.Collections.Concurrent;
using ActorControl.Tests;

namespace ActorControl.Cli.Tests.Export;

/// <summary>The stored results and those of <c>cases/export</c>, each made at most once.</summary>
public sealed class Examples : IDisposable
{
    private readonly Scratch _results = new();
    private readonly ConcurrentDictionary<string, Task<Example>> _made = [];

    internal Task<Example> this[string name] => _made.GetOrAdd(name, Make);

    public void Dispose() => _results.Dispose();

    private async Task<Example> Make(string name) => Directory.Exists($"stored/{name}")
        ? Example.Stored(name)
        : await Example.Run($"cases/export/{name}.json", _results[name]);
}

[CollectionDefinition(nameof(Examples))]
public sealed class SharingExamples : ICollectionFixture<Examples>;
