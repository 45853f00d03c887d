using System.Globalization;
using System.Text;
using ActorControl.Models.Text;
using static ActorControl.Models.Tests.Given;

namespace ActorControl.Models.Tests;

public class SyntaxTests
{
    private const string Clean =
        """{"subsystems": {"s": {"dynamics": {"x": "y", "y": "-x - 0.5*y"}, "controlled": ["y"]}}}""";
    private const string Accented = "# d\u00e9but \u2013 \u20ac\r\nsubsystems.s.dynamics { \u00e9 = \"\u2013\u00e9\" "
        + "}\r\ninitial.\u00e9 = 0.5\r\n";

    [Theory]
    [InlineData("subsystems { s { dynamics { x = y, y = -x - 0.5*y }, controlled = [y] } }")]
    [InlineData(
        "subsystems.s.dynamics.x = y\nsubsystems.s.dynamics.y : -x - y/2 # note\nsubsystems.s.controlled = y // note")]
    [InlineData(
        "subsystems.s { dynamics.x = y }\rsubsystems { s { dynamics.y = \"\"\"-x\n - 0.5*y\"\"\", "
        + "controlled = [\ny,\n], }, }")]
    [InlineData(
        "\uFEFFsubsystems\n{\n\ts\u00A0= { dynamics { \"\\u0078\" = y, x = y, y = \"-x -\\t0.5*y\" }\ncontrolled = [y, "
        + "y], lyapunov = null } }")]
    [InlineData(
        "format = 1, parameters { c = b/2, b = 1 }, subsystems.s { dynamics { x = y, y = -x - c*y }, "
        + "controlled = [y] }")]
    public void Each_way_to_write_a_model_means_the_same(string text) =>
        Assert.Equal(Model(Clean).Meaning(), Model(text).Meaning());

    [Theory]
    [InlineData("a {\n  b = 1\n", "1:3: this '{' is never closed")]
    [InlineData("a = [x*y\nb = 2", "2:3: unexpected '='")]
    [InlineData("a { b = [1 }", "1:12: expected ']' to close the '[' at m.conf:1:9")]
    [InlineData("a { b = 1 }\r\n}\r\nc = 2", "2:1: this '}' closes nothing")]
    [InlineData("{ a = 1 }, b = 2 }", "1:10: unexpected ','")]
    [InlineData("a = \"open\nb = 1", "1:5: this string has no closing quote")]
    [InlineData("a = \"\"\"open", "1:5: these triple quotes are never closed")]
    [InlineData("a = \"C:\\models\"", "1:8: '\\m' is not a valid escape")]
    [InlineData("a = 1,, b = 2", "1:7: expected a key")]
    [InlineData("a = ,", "1:5: expected a value")]
    [InlineData("a { x = 1 y = 2 }", "1:13: unexpected '=' after '1 y'")]
    [InlineData("a = 1\na = 2", "2:1: the duplicate key 'a' conflicts with the one at m.conf:1:1")]
    [InlineData("a = [x]\na = [y]", "2:1: the duplicate key 'a'")]
    [InlineData("a = 1\na.b = 2", "2:1: the duplicate key 'a'")]
    [InlineData("a { k = 0,65 }", "1:10: '0,65' has a decimal comma")]
    [InlineData("y = -x\n  + 2*y\n", "2:3: '+ 2*y' is not a key. To continue an equation")]
    [InlineData("include \"other.conf\"", "1:1: HOCON's 'include' is not supported")]
    [InlineData("a = ${b}", "1:5: HOCON substitutions")]
    [InlineData("a += [b]", "1:1: HOCON's '+=' is not supported")]
    [InlineData("a = \"b\" \"c\"", "concatenation of values is not supported")]
    [InlineData("/* note */", "1:1: '/*' comments are not supported")]
    [InlineData("[1]", "1:1: a model is an object")]
    [InlineData("", "1:1: the model has no 'subsystems'")]
    public void A_syntax_error_has_its_place_and_cause(string text, string expected)
    {
        Assert.StartsWith("m.conf:", Cause(text), StringComparison.Ordinal);
        Assert.Contains(expected, Cause(text), StringComparison.Ordinal);
    }

    [Fact]
    public void An_error_points_at_the_text_even_after_escapes()
    {
        var error = Refusal(Single("  x = \"\\u2212x + speed\"\n  sped = -sped"));
        Assert.Equal((2, 18), (error.Line, error.Column));
        Assert.Equal(
            "m.conf:2:18: unknown name 'speed'. Did you mean 'sped'?\n    x = \"\\u2212x + speed\"\n          "
            + "         ^",
            error.Message);
    }

    [Theory]
    [InlineData("\"\\u001b[2J\" = 1")]
    [InlineData("\u001b]0;title\u0007 = 1")]
    [InlineData("subsystems { \"\\u009b\\r\u202E\" {} }")]
    public void Control_characters_never_reach_an_error_raw(string text) =>
        Assert.DoesNotContain(Refusal(text).Message, c => c != '\n' && (char.IsControl(c) || c == '\u202E'));

    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, false)]
    [InlineData(1200, true)]
    [InlineData(1201, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(12001, true)]
    [InlineData(1252, false)]
    public void A_file_means_the_same_in_each_encoding(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var expected = Model(Single("\u00e9 = -\u00e9", "initial.\u00e9 = 0.5"));
        WithFile([.. marked ? encoding.Preamble : [], .. encoding.GetBytes(Accented)], path =>
            Assert.Equal(expected.Meaning(), ModelReader.Load(path).Meaning()));
    }

    [Fact]
    public void A_file_over_the_limit_is_refused() => WithFile(new byte[(1 << 20) + 1], path =>
        Assert.EndsWith(
            "limit of 1 MiB.",
            Assert.Throws<InputException>(() => TextFile.Read(path, 1 << 20)).Message,
            StringComparison.Ordinal));

    [Theory]
    [InlineData("missing.conf", "there is no such file.")]
    [InlineData("cases", "this is a folder. Name a file.")]
    public void A_path_that_is_no_file_is_named(string name, string cause)
    {
        var refusal = Assert.Throws<InputException>(() => ModelReader.Load(PathOf(name)));
        Assert.Equal($"{PathOf(name)}: {cause}", refusal.Message);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    public void The_locale_changes_nothing(string culture)
    {
        static (NetworkModel Model, string Generated) Work() =>
            (Case("networks/competing-species", "design.policy=HURWITZ", "initial.a=7e-1"),
                VanDerPolGenerator.Generate(5, Topology.Ring, -1));

        var (expected, original) = (Work(), CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        var actual = Work();
        CultureInfo.CurrentCulture = original;
        Assert.Equal((expected.Model.Meaning(), expected.Generated), (actual.Model.Meaning(), actual.Generated));
    }

    private static void WithFile(byte[] content, Action<string> test)
    {
        var folder = Directory.CreateTempSubdirectory("my models ");
        try
        {
            var path = Path.Combine(folder.FullName, "a model.conf");
            File.WriteAllBytes(path, content);
            test(path);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
