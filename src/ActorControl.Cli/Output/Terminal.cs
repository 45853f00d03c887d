using System.Text;
using ActorControl.Models.Text;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace ActorControl.Cli;

/// <summary>
/// Standard output and standard error. All text passes <see cref="Safe"/> and is never read as markup,
/// so nothing in a model can restyle the terminal or move its cursor.
/// </summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    /// <summary>Wide enough that nothing piped is ever wrapped.</summary>
    private const int PipeWidth = 100_000;

    // A terminal that reports fewer columns than the narrowest is taken to have the usual width.
    private const int NarrowestWidth = 20, UsualWidth = 80;

    private readonly Lock _errorLock = new();
    private IAnsiConsole? _console;
    private int _statusLength;

    public TextWriter Out => output;

    public TextWriter Error => error;

    /// <summary>The columns of the screen that shows standard output, or null if it is redirected.</summary>
    public int? OutWidth { get; init; }

    /// <summary>The columns of the screen that shows standard error, or null if it is redirected.</summary>
    public int? ErrorWidth { get; init; }

    public static Terminal OfConsole()
    {
        // A pipe gets UTF-8 whatever the locale, because our own readers and JSON expect it.
        static StreamWriter Utf8(Stream pipe) =>
            new(pipe, new UTF8Encoding(false), bufferSize: 1 << 14) { AutoFlush = true };

        return new Terminal(
            Console.IsOutputRedirected ? Utf8(Console.OpenStandardOutput()) : Console.Out,
            Console.IsErrorRedirected ? Utf8(Console.OpenStandardError()) : Console.Error)
        {
            OutWidth = WidthUnless(Console.IsOutputRedirected),
            ErrorWidth = WidthUnless(Console.IsErrorRedirected),
        };
    }

    /// <summary>One line of text, with control and invisible characters spelt out.</summary>
    public static string Safe(string text) => Printable.Of(text);

    /// <summary>Writes lines to standard output.</summary>
    public void Say(string text) => output.WriteLine(SafeLines(text));

    /// <summary>Draws on standard output: in colour and to fit on a screen, plain and unwrapped otherwise.</summary>
    public void Draw(IRenderable picture)
    {
        _console ??= CreateConsole();
        if (OutWidth is not null)
        {
            _console.Write(picture);
            return;
        }

        var lines = string.Concat(picture.GetSegments(_console).Select(segment => segment.Text)).TrimEnd().Split('\n');
        output.WriteLine(string.Join(output.NewLine, lines.Select(line => line.TrimEnd())));
    }

    /// <summary>Writes lines to standard error, in place of the status line.</summary>
    public void Tell(string text) => WriteError(SafeLines(text) + error.NewLine, statusLength: 0);

    public void Warn(string text) => Tell($"warning: {text}");

    /// <summary>Rewrites the last line of a screen; empty text clears it.</summary>
    public void ShowStatus(string text)
    {
        var line = Safe(text);
        line = line[..Math.Min(line.Length, (ErrorWidth ?? PipeWidth) - 1)];
        WriteError(line, line.Length);
    }

    private static int? WidthUnless(bool isRedirected) =>
        isRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb" ? null
            : Console.WindowWidth is >= NarrowestWidth and var width ? width
            : UsualWidth;

    private string SafeLines(string text) =>
        string.Join(output.NewLine, text.Replace("\r\n", "\n").Split('\n').Select(Safe));

    private void WriteError(string text, int statusLength)
    {
        lock (_errorLock)
        {
            var erase = _statusLength == 0 ? "" : $"\r{new string(' ', _statusLength)}\r";
            _statusLength = statusLength;
            try
            {
                error.Write(erase + text);
            }
            catch (IOException)
            {
                // Standard error may be on the very disk that is full. The exit code must speak then.
            }
        }
    }

    private IAnsiConsole CreateConsole()
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(output),
            Ansi = OutWidth is null ? AnsiSupport.No : AnsiSupport.Detect,
            ColorSystem = OutWidth is null ? ColorSystemSupport.NoColors : ColorSystemSupport.Detect,
            Interactive = InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = OutWidth ?? PipeWidth;
        return console;
    }
}
