using ActorControl.Models.Reading;
using ActorControl.Models.Syntax;
using ActorControl.Models.Text;

namespace ActorControl.Models;

/// <summary>
/// Reads a model from HOCON or JSON, refines its equilibrium, and derives each subsystem's neighbours.
/// </summary>
public static class ModelReader
{
    /// <summary>Reads a model file in UTF-8, UTF-16, UTF-32 or Windows-1252.</summary>
    /// <param name="path">The file.</param>
    /// <param name="overrides">Changes to it, in order, such as <c>design.policy=hurwitz</c>.</param>
    /// <exception cref="InputException">The file cannot be read, or the model is faulty.</exception>
    public static NetworkModel Load(string path, IEnumerable<string>? overrides = null) =>
        Load(path, overrides, SizeLimits.Default);

    /// <summary>Reads a model file without the limits on its size, and so may take all the memory there is.</summary>
    /// <inheritdoc cref="Load(string, IEnumerable{string})"/>
    public static NetworkModel LoadLarge(string path, IEnumerable<string>? overrides = null) =>
        Load(path, overrides, SizeLimits.Lifted);

    /// <summary>Reads a model from text.</summary>
    /// <param name="text">The model.</param>
    /// <param name="sourceName">What errors call the text. It also names a model that has no <c>name</c>.</param>
    /// <param name="overrides">Changes to it, in order, such as <c>design.policy=hurwitz</c>.</param>
    /// <exception cref="InputException">The model is faulty.</exception>
    public static NetworkModel Parse(
        string text, string sourceName = "model", IEnumerable<string>? overrides = null) =>
        Parse(text, sourceName, overrides, SizeLimits.Default);

    internal static NetworkModel Load(string path, IEnumerable<string>? overrides, SizeLimits limits)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Parse(TextFile.Read(path, limits.FileBytes, limits.Advice), path, overrides, limits);
    }

    internal static NetworkModel Parse(
        string text, string sourceName, IEnumerable<string>? overrides, SizeLimits limits)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(sourceName);
        var source = new SourceText(sourceName, text.TrimStart('\uFEFF'));
        if (text.Length > limits.FileBytes)
        {
            throw source.Error(0, $"the text is over the limit of {limits.FileBytes >> 20} MiB.{limits.Advice}");
        }

        var root = HoconParser.Parse(source, limits);
        foreach (var assignment in overrides ?? [])
        {
            Overrides.Apply(root, assignment, label: $"--set {assignment}");
        }

        return ModelAssembler.Assemble(root, Path.GetFileNameWithoutExtension(sourceName), text.Length, limits);
    }
}
