using System.Text.RegularExpressions;
using static ActorControl.Grids.Tests.Given;

namespace ActorControl.Grids.Tests;

public sealed class ReaderTests
{
    private const string Third = "3, 'C', 230", ToThird = "2, 3, '1', 0, 0.1";

    [Theory]
    [InlineData("\"", "'")]
    [InlineData(",", " ")]
    [InlineData(", *", "\t")]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", " / it's a comment, \"too\n")]
    [InlineData("(?=\n0 / END)", "\n@! a heading\n\n")]
    [InlineData(@"0\.085000", "8.5D-2")]
    [InlineData("\"BUS__5__ *\"", "'O'NEIL, A/B'")]
    [InlineData(@", 1\.1000, 0\.9000, 1\.1000, 0\.9000, 60\.0", "")]
    [InlineData(@"4,        5,", "4, -5,")]
    [InlineData(@"0\.176000,[^\n]*", "0.176,,,,,,,,1")]
    [InlineData(@"0 / END OF AREA DATA[\s\S]*", "Q")]
    [InlineData(@"0 / END OF GNE[\s\S]*", "")]
    [InlineData(", 33, 0, 0, 60.000000", ", 32, 0, 0, 60")]
    public void A_case_reads_the_same_however_it_was_saved(string pattern, string replacement)
    {
        var changed = Regex.Replace(NineBus, pattern, replacement);
        Assert.NotEqual(NineBus, changed);
        var import = new GridImport(IsJson: true);
        Assert.Equal(import.Write(Read(NineBus, NineMachines)), import.Write(Read(changed, NineMachines)));
    }

    [Fact]
    public void A_file_may_have_a_byte_order_mark()
    {
        using var scratch = new ActorControl.Tests.Scratch();
        Assert.Equal(9, Grid.Load(scratch.Write("nine.raw", "\uFEFF" + NineBus), null, new()).Case.Buses.Length);
    }

    [Theory]
    [InlineData(", 33,", ", 30,", "case:1:12: this is a RAW file of version 30")]
    [InlineData(", 33, 0, 0, 60.000000", " / PSS/E-29.5", "version 29")]
    [InlineData("^0,", "1,", "case:1:1: IC = 1")]
    [InlineData(@"0\.085000", "abc", "case:23:46: X must be a number, not 'abc'")]
    [InlineData(@"0\.085000", "NaN", "X must be a number")]
    [InlineData(@"4,        5,", "4, 55,", "case:23:11: there is no bus 55")]
    [InlineData(@"4,        5,", "4, 4,", "joins bus 4 to itself")]
    [InlineData(@" 5, ""BUS", " 4, \"BUS", "bus 4 is already defined at case:7:8")]
    [InlineData(@"0 / END OF TRANSMISSION[\s\S]*", "", "cut off: it ends in the branch data")]
    [InlineData(@"STEPUP2[\s\S]*", "STEP", "this quote is not closed")]
    [InlineData("  125,", "  12500,", "does not converge")]
    public void A_faulty_case_is_refused_with_its_place_and_cause(string pattern, string replacement, string message) =>
        Assert.Contains(message, Refusal(Regex.Replace(NineBus, pattern, replacement)));

    [Theory]
    [InlineData(1, "'DC', 1, 5, 100, 500\n1, 1\n2, 1", "two-terminal DC line")]
    [InlineData(2, "'VSC'\n1, 1\n2, 1", "VSC DC line")]
    [InlineData(4, "'MT', 2, 2, 1, 1", "multi-terminal DC line")]
    [InlineData(9, "'F', 1, 2", "FACTS device")]
    [InlineData(11, "'G', 'MODEL', 1, 2", "GNE device")]
    [InlineData(12, "2, '1', 1", "induction machine")]
    public void Nothing_that_carries_power_is_dropped(int sectionsBefore, string record, string name) =>
        Assert.Contains(
            $"this {name} carries power",
            Refusal(Raw(rest: string.Concat(Enumerable.Repeat("0\n", sectionsBefore)) + record)));

    [Fact]
    public void Equipment_out_of_service_changes_nothing()
    {
        var idle = Raw(
            loads: "2, '1', 0, 1, 1, 500, 100",
            generators: "2, '2', 300, 0, 0, 0, 1, 0, 100, 0, 1, 0, 0, 1, 0",
            lines: "1, 2, '2', 0, 0.1, 0, 0, 0, 0, 0, 0, 0, 0, 0",
            transformers: "1, 2, 0, '3', 1, 1, 1, 0, 0, 2, '', 0\n0, 0.1\n1\n1",
            rest: "0\n'DC', 0\n1, 1\n2, 1\n0\n0\n0\n0\n0\n0\n0\n0\n0\n2, 1, 0, 0, 1, 1, 0, 100, '', 50");
        Assert.Equal(new GridImport().Write(Read(Raw(), OneMachine)), new GridImport().Write(Read(idle, OneMachine)));
    }

    [Fact]
    public void Only_one_island_is_studied_and_the_others_are_counted()
    {
        var text = Raw(
            buses: $"{Third}\n8, 'D', 230, 2\n9, 'E', 230, 2\n7, 'F', 230, 4",
            loads: "9, '1', 1, 1, 1, 30",
            generators: "8, '1', 20\n9, '1', 10",
            lines: $"{ToThird}\n8, 9, '1', 0, 0.1\n7, 1, '1', 0, 0.1");
        Assert.Equal([1, 2, 3], Read(text).Case.Buses.Select(bus => bus.Number));
        Assert.Contains("2 other islands, with 30 MW of load and 30 MW of generation", Read(text).Warning);
        Assert.Contains("bus 8 serves as one", Read(text, options: new() { Fault = 9 }).Warning);
        Assert.Contains("no generator in service feeds", Refusal(text, options: new() { Fault = 7 }));
    }

    [Theory]
    [InlineData("'GENCLS' 1 5 0", 0.3)]
    [InlineData("'GENROU' 1 8 .03 .4 .05\n 5 0 1.8 1.7 .31 .55 .25 .2 0 0", 0.31)]
    [InlineData("\"gensal\", '1 ', 8, .03, .05, 5, 0, 1.8, 1.7, .32, .25, .2, 0, 0", 0.32)]
    public void Machine_data_is_moved_to_the_system_base(string record, double reactance)
    {
        var text = Raw().Replace("100, 0, 0.3", "250, 0, 0.3");
        var machine = Read(text, $"1 'GENCLS' 1 0 0 / text\n2 {record} /").Machines[1];
        Assert.Equal(2 * 5 * 2.5 / (Math.Tau * 60), machine.Inertia, 12);
        Assert.Equal(reactance / 2.5, machine.Reactance, 12);
    }

    [Theory]
    [InlineData("2 'SEXS' 1 0.1 10", "dyr:3:1: this record has no closing /")]
    [InlineData("2 'GENROU' 1 8 .03 /", "GENROU takes 14 constants, and this record has 2")]
    [InlineData("2 'GENCLS' 1 4 0 /", "already has a machine record")]
    [InlineData("44 'GENCLS' 1 4 0 /", "dyr:3:1: there is no bus 44")]
    public void Faulty_machine_data_is_refused(string more, string message) =>
        Assert.Contains(message, Refusal(Raw(), OneMachine + more));

    [Fact]
    public void One_warning_counts_all_that_is_left_out()
    {
        var dyr = OneMachine + "2 'SEXS' 1 1 /\n1 'ESDC1A' 1 /\n2 'TGOV1' 1 /\n3 'REGCA1' 1 /\n2 'USRMDL' 1 /";
        Assert.Equal(
            "Ignored or approximated: 2 exciters; 1 governor; 1 inverter or wind model; 1 other dynamic model; "
            + "1 generator without machine data, taken as constant admittance.",
            Read(Raw(Third, generators: "3, '1', 10", lines: ToThird), dyr).Warning);
        Assert.Null(Read(Raw(), OneMachine).Warning);
        Assert.Contains("2 generators given typical machine data", Read(Raw()).Warning);
    }

    [Fact]
    public void A_matpower_case_has_the_flow_of_the_same_raw_case()
    {
        var raw = Raw(
            Third,
            loads: "3, '1', 1, 1, 1, 50, 10, 0, 0, 0, 5",
            lines: "2, 3, '1', 0.01, 0.1, 0.2",
            transformers: "1, 3, 0\n0, 0.1\n1.05, 0, 3\n1");
        AssertNear(Read(raw).VoltageAt(3), Read(Matpower).VoltageAt(3));
    }

    [Theory]
    [InlineData("\nmpc.branch(:, 4) = mpc.branch(:, 4) / 2;", "case:17:3: this code changes the branch data")]
    [InlineData("\nmpc.dcline = [1 2 1 10 10];", "this DC line carries power")]
    [InlineData("\nmpc.dcline = [1 2 0 10 10", "no closing ]")]
    [InlineData("\nmpc.dcline = [1 2 0 10; 1 2 0 5 + 5];", "this row has 6 values")]
    public void Matpower_code_is_refused_rather_than_misread(string more, string message) =>
        Assert.Contains(message, Refusal(Matpower + more));

    [Fact]
    public void Sizes_are_limited()
    {
        Assert.Contains("limit of 20000 buses", Refusal(Raw(string.Join('\n', Enumerable.Range(3, GridLimits.Buses)))));
        Assert.Contains("more than 2000 fields", Refusal(Raw(new string(',', 3000))));
        var many = string.Join('\n', Enumerable.Range(2, GridLimits.Machines).Select(id => $"2, '{id}'"));
        Assert.Contains("1,002 machines", Refusal(Raw(generators: many)));
    }
}
