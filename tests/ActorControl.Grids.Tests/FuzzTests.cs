using ActorControl.Models;
using CsCheck;
using static ActorControl.Grids.Tests.Given;

namespace ActorControl.Grids.Tests;

/// <summary>Whatever is done to a file, it gives a model of finite numbers, or an error with a place.</summary>
public sealed class FuzzTests
{
    private static readonly string[] Pieces =
    [
        "", ",", "'", "\"", "/", "\n", "\r", " ", "0", "-", "1", "2", "3", "4", "9", "Q", ".", "e9", "e-11", "e999",
        "NaN", "\n0\n", "[", "]", ";", "%", "%{\n", "...", "=", "\0", "\uD800", "é", "2147483648",
    ];

    private static readonly Gen<(double Where, int Removed, string Added)[]> Edits =
        Gen.Select(Gen.Double.Unit, OneOf(0, 0, 1, 1, 2, 9, 200), OneOf(Pieces)).Array[1, 5];

    [Theory]
    [InlineData("raw")]
    [InlineData("dyr")]
    [InlineData("matpower")]
    public void An_edited_file_is_read_or_refused(string kind)
    {
        var (random, refused) = (new PCG(1, 2024), 0);
        const int Cases = 600;
        for (var count = 0; count < Cases; count++)
        {
            string Edited(string text) => Edits.Generate(random, null, out _).Aggregate(text, Apply);
            var options = new GridOptions { Model = (GridModel)(count % 2) };
            refused += IsRefused(() => kind switch
            {
                "raw" => Read(Edited(NineBus.Replace("  ", "")), NineMachines, options),
                "dyr" => Read(NineBus, Edited(NineMachines.Replace("  ", "")), options),
                _ => Read(Edited(Matpower), options: options),
            }) ? 1 : 0;
        }

        Assert.InRange(refused, Cases / 10, Cases - (Cases / 20));
    }

    [Fact]
    public void A_file_cut_off_before_its_last_shunts_is_never_taken_for_a_whole_one()
    {
        var whole = NineBus.IndexOf("0 / END OF SWITCHED", StringComparison.Ordinal);
        for (var length = 0; length < whole; length += 7)
        {
            Assert.True(IsRefused(() => Read(NineBus[..length])), $"the first {length} characters were read");
        }
    }

    private static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(k => choices[k]);

    private static string Apply(string text, (double Where, int Removed, string Added) edit)
    {
        var at = (int)(edit.Where * text.Length);
        return text[..at] + edit.Added + text[Math.Min(text.Length, at + edit.Removed)..];
    }

    private static bool IsRefused(Func<Grid> read)
    {
        try
        {
            Assert.DoesNotMatch("NaN|Infinity", new GridImport(IsJson: true).Write(read()));
            return false;
        }
        catch (InputException refusal)
        {
            Assert.Matches(@"^(case|dyr):\d+:\d+: ", refusal.Message);
            return true;
        }
    }
}
