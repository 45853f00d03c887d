using ActorControl.Models;

namespace ActorControl.Cli.Tests;

public class UnitsTests
{
    private const int Orders = 12;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_certified_model_stays_certified_in_any_units_and_with_weaker_nonlinear_terms(int seed)
    {
        var random = new Random(seed);
        var network = await FirstCertified(random);
        int Power() => random.Next(-Orders / 2, (Orders / 2) + 1);

        foreach (var weakness in (int[])[0, -random.Next(1, Orders), -Orders])
        {
            var text = network.Write([.. Enumerable.Range(0, network.States).Select(_ => Power())], Power(), weakness);

            var result = await new Designer().DesignAsync(ModelReader.Parse(text));

            Assert.True(result.Design.IsCertified, $"{text}\n{result.Explain()}");
        }
    }

    private static async Task<RandomNetwork> FirstCertified(Random random)
    {
        const int Draws = 5;
        foreach (var network in Enumerable.Range(0, Draws).Select(_ => new RandomNetwork(random)))
        {
            var model = ModelReader.Parse(network.Write(new int[network.States], speed: 0, weakness: 0));
            if ((await new Designer().DesignAsync(model)).Design.IsCertified)
            {
                return network;
            }
        }

        throw new InvalidOperationException($"None of {Draws} weakly coupled networks was certified.");
    }
}
