using System.Runtime.Serialization;
using ActorControl.Algebra;
using ActorControl.Certificates;
using ActorControl.Control.Design;
using ActorControl.Control.Lyapunov;
using ActorControl.Protocol;
using Akka.Actor;
using CsCheck;
using MessagePack;
using Failure = ActorControl.Certificates.Failure;

namespace ActorControl.Actors.Tests;

public sealed class WireTests() : PatientTestKit(AkkaSettings.Serializing)
{
    private const string Seed = "0000000000a1";

    [Fact]
    public void Every_double_crosses_bit_for_bit() => Gen.Long.Array[0, 20].Sample(
        bits =>
        {
            double[] special = [-0.0, double.NaN, double.Epsilon, double.NegativeInfinity];
            double[] sent = [.. bits.Select(BitConverter.Int64BitsToDouble), .. special];

            var received = (Sample)((Envelope)WireSerializer.Read(WireSerializer.Write(SampleOf(sent)))).Message;

            Assert.Equal(
                sent.Select(BitConverter.DoubleToInt64Bits),
                received.Deviations.Select(BitConverter.DoubleToInt64Bits));
        },
        seed: Seed);

    [Fact]
    public void A_polynomial_with_any_rationals_crosses_exactly() =>
        Gen.Select(Gen.Int[0, 100_000].Array[0, 6], Gen.Long, Gen.Int[-400, 400], Gen.Int[1, 1000]).Array[0, 8].Sample(
            terms =>
            {
                var sent = Polynomial<Rational>.Sum(terms.Select(term =>
                    new Term<Rational>(
                        Monomial.Of(term.Item1), Rational.FromDecimal(term.Item2, term.Item3) / term.Item4)));

                var bytes = MessagePackSerializer.Serialize(sent, WireSerializer.Options);

                Assert.Equal(
                    sent, MessagePackSerializer.Deserialize<Polynomial<Rational>>(bytes, WireSerializer.Options));
            },
            seed: Seed);

    [Fact]
    public void Failures_and_notes_of_every_layer_cross_as_equal_values()
    {
        var input = new InputRange("u", new(Low: -1, High: null), Offset: 0.5);
        var demand = new Demand(ControlDegree: 3, new([new(input, Bound: 2.9)]));
        Failure?[] failures =
        [
            null,
            new Failure.Worded("from a file"),
            new DesignFailure.OverLimit(demand, demand, new(true, false, true, false, Inputs: 1, States: 2)),
            new NetworkFailure.Infeasible(new(["a", "b"])) { RedesignTime = 1.5 },
        ];
        Assert.All(failures, failure =>
        {
            Note[] notes = [new RegionNote.Capped(new(["x"]), Multiple: 2.1), new DesignNote.BlocksEnlarged()];
            var function = Polynomial<double>.Sum([new Term<double>(Monomial.Of([0, 0]), 1)]);
            var sent = new Region(function) { Failure = failure, Remarks = [.. notes] };

            var bytes = WireSerializer.Write(new Envelope(Address.Of(0), Address.Leader, new RegionFound(sent)));

            var received = ((RegionFound)((Envelope)WireSerializer.Read(bytes)).Message).Region;
            Assert.Equal(failure, received.Failure);
            Assert.Equal(notes, received.Remarks.AsEnumerable());
        });
    }

    [Fact]
    public void Damaged_bytes_give_a_registered_message_or_a_refusal()
    {
        var model = Networks.Ring(3);
        var whole = WireSerializer.Write(new Envelope(
            Address.Plant, Address.Of(0), new Briefing(model.Subsystems[0], new(model.Design, false), null)));
        var serializer = Sys.Serialization.FindSerializerForType(typeof(Envelope));
        Gen.Select(Gen.Int[0, whole.Length - 1], Gen.Byte).Sample(
            (at, value) =>
            {
                byte[] damaged = [.. whole[..at], value, .. whole[(at + 1)..]];

                var failure = Record.Exception(
                    () => Assert.IsAssignableFrom<WireMessage>(serializer.FromBinary(damaged, null)));

                Assert.True(failure is null or SerializationException, failure?.ToString());
            },
            seed: Seed,
            iter: 500);
    }

    [Fact]
    public void An_unregistered_type_cannot_be_sent()
    {
        Assert.Throws<SerializationException>(() => Sys.Serialization.Serialize(new Uri("urn:any")));
        Assert.Throws<MessagePackSerializationException>(
            () => WireSerializer.Write(new Envelope(default, default, new Foreign())));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void No_serializer_builds_a_type_that_the_wire_names(int serializer)
    {
        Sys.EventStream.Subscribe(TestActor, typeof(Refusal));
        var json = """{"$type":"System.Text.StringBuilder, System.Runtime"}"""u8.ToArray();

        Assert.Throws<SerializationException>(
            () => Sys.Serialization.Deserialize(json, serializer, "System.Text.StringBuilder"));

        ExpectMsg<Refusal>();
    }

    [Fact]
    public void Large_messages_from_two_senders_cross_in_pieces_that_fit_a_frame()
    {
        var messages = new[] { Large(1), Large(2) };
        var pieces = messages.Select(message => new Cutter().Cut(message)).ToArray();
        var reassembler = new Reassembler();

        var joined = pieces[0].Zip(pieces[1]).SelectMany(pair => new[] { pair.First, pair.Second })
            .Select(reassembler.Add).OfType<WireMessage>();

        Assert.Equal(messages.Select(WireSerializer.Write), joined.Select(WireSerializer.Write).ToList());
        Assert.All(pieces[0], piece => Assert.InRange(WireSerializer.Write(piece).Length, 1, 100_000));
        Assert.Equal(0, reassembler.HeldBytes);
    }

    [Fact]
    public void A_message_with_a_gap_is_dropped_whole_and_never_spliced_with_the_next()
    {
        var cutter = new Cutter();
        var (first, second, third) = (cutter.Cut(Large(1)), cutter.Cut(Large(2)), cutter.Cut(Large(3)));

        var joined = first[..2].Concat(second[2..]).Concat(third).Select(new Reassembler().Add).OfType<WireMessage>()
            .ToList();

        Assert.Equal(WireSerializer.Write(Large(3)), WireSerializer.Write(Assert.Single(joined)));
    }

    [Fact]
    public void Unfinished_messages_hold_a_bounded_number_of_bytes()
    {
        const int Limit = 1_000_000;
        var reassembler = new Reassembler(Limit);

        for (var sender = 0; sender < 30; sender++)
        {
            reassembler.Add(new Cutter().Cut(Large(sender))[0]);
            Assert.InRange(reassembler.HeldBytes, 1, Limit);
        }
    }

    [Fact]
    public void Parcels_keep_the_order_and_pass_the_limit_only_with_one_envelope() =>
        Gen.Int[0, 400].Array[1, 600].Sample(
            lengths =>
            {
                const int Limit = 3000;
                var envelopes = lengths.Select(length => SampleOf(new double[length])).ToList();

                var parcels = Parcels.Pack(envelopes, Limit).ToList();

                Assert.Equal(envelopes, parcels.SelectMany(each => each.Parcel.Envelopes));
                Assert.All(parcels, each => Assert.True(each.Bytes.Length <= Limit || each.Parcel.Envelopes is [_]));
            },
            seed: Seed,
            iter: 10);

    [Fact]
    public void A_message_that_no_receiver_would_hold_is_reported_and_its_companions_travel()
    {
        var (partition, groups) = (Partition.Of(Networks.Ring(8).Subsystems, parts: 1), CreateTestProbe());
        var outbox = Sys.ActorOf(Props.Create<OutboxActor>(partition, groups.Ref, groups.Ref, TestActor, 100_000));

        outbox.Tell(Large(1), ActorRefs.NoSender);
        outbox.Tell(SampleOf([1]), ActorRefs.NoSender);

        Assert.Equal(Address.Of(7), ExpectMsg<Oversize>().To);
        Assert.InRange(((Piece)groups.ExpectMsg<Akka.Cluster.Sharding.ShardingEnvelope>().Message).Total, 1, 100);
    }

    private static Envelope Large(int value) => SampleOf([.. Enumerable.Repeat<double>(value, 50_000)]);

    private static Envelope SampleOf(double[] values) =>
        new(Address.Plant, Address.Of(7), new Sample(1, 0, 2, [.. values]));

    private sealed record Foreign : Message;
}
