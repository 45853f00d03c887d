namespace ActorControl.Algebra.Tests;

public class ExactVectorTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    [InlineData(1100)]
    public void A_dot_product_is_the_sum_of_the_exact_products(int spread)
    {
        var random = new Random(spread);
        double Entry() => random.Next(8) switch
        {
            0 => 0,
            1 => Math.BitDecrement(1.0) * (random.Next(2) == 0 ? 1 : -1),
            _ => Math.ScaleB((2 * random.NextDouble()) - 1, Math.Min(1023, random.Next(-spread, spread + 1))),
        };
        double[] Vector() => [.. Enumerable.Range(0, random.Next(12)).Select(_ => Entry())];

        for (var trial = 0; trial < 2000; trial++)
        {
            var (a, b) = (Vector(), Vector());
            var products = a.Zip(b, (x, y) => Rational.FromDouble(x) * Rational.FromDouble(y));
            var sum = products.Aggregate(Rational.Zero, (total, product) => total + product);

            Assert.Equal(sum, new ExactVector(a).Dot(new ExactVector(b)));
        }
    }
}
