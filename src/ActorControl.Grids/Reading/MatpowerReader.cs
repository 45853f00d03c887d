using ActorControl.Models.Text;

namespace ActorControl.Grids.Reading;

/// <summary>Reads a MATPOWER case of format 2.</summary>
internal static class MatpowerReader
{
    public static GridCase Read(SourceText source, string name, Omissions omissions)
    {
        var tables = new MatpowerScanner(source).Tables();
        List<Record> Table(string field) => tables.GetValueOrDefault(field) is [_, ..] rows ? rows
            : throw source.Error(0, $"mpc.{field} is missing or empty. Is the file cut off, or older than format 2?");

        if (tables.GetValueOrDefault("dcline")?.Find(line => line.Number(2, "BR_STATUS") > 0) is { } link)
        {
            throw link.At.Error("this DC line carries power, and is not modelled. "
                + "Set its BR_STATUS to 0, and put loads at its buses in its place.");
        }

        var baseMva = Table("baseMVA")[0];
        var grid = baseMva.Count == 1 ? new CaseBuilder(baseMva.Positive(0, "baseMVA"), omissions)
            : throw baseMva.At.Error("baseMVA must be one number, and code is not run.");
        Table("bus").ForEach(row => ReadBus(grid, row));
        Dictionary<int, int> generatorsAt = [];
        foreach (var row in Table("gen"))
        {
            var bus = grid.BusOf(row, 0, "GEN_BUS");
            ReadGenerator(grid, row, bus, id: generatorsAt[bus] = generatorsAt.GetValueOrDefault(bus) + 1);
        }

        Dictionary<(int, int), int> circuits = [];
        foreach (var row in Table("branch"))
        {
            var (from, to) = (grid.BusOf(row, 0, "F_BUS"), grid.BusOf(row, 1, "T_BUS"));
            var ends = (Math.Min(from, to), Math.Max(from, to));
            ReadBranch(grid, row, from, to, circuit: circuits[ends] = circuits.GetValueOrDefault(ends) + 1);
        }

        return grid.Build(name, Table("gen")[0].At);
    }

    private static void ReadBus(CaseBuilder grid, Record row)
    {
        var (number, kind) = (row.Whole(0, "BUS_I", 1, int.MaxValue), (BusKind)row.Whole(1, "BUS_TYPE", 1, 4));
        var angle = double.DegreesToRadians(row.Number(8, "VA"));
        grid.Add(new Bus(number, kind, row.PositiveOr(7, "VM", 1), angle, row.At)
        {
            Load = new(row.Pair(2, "PD", "QD") / grid.BaseMva),
            Shunt = row.Pair(4, "GS", "BS") / grid.BaseMva,
        });
    }

    private static void ReadGenerator(CaseBuilder grid, Record row, int bus, int id)
    {
        if (row.Number(7, "GEN_STATUS") > 0)
        {
            var rating = row.PositiveOr(6, "MBASE", grid.BaseMva) / grid.BaseMva;
            grid.Add(new Generator(bus, $"{id}", row.Pair(1, "PG", "QG") / grid.BaseMva, rating, row.At));
            grid[bus] = grid[bus].Kind == BusKind.Load
                ? grid[bus]
                : grid[bus] with { Magnitude = row.Positive(5, "VG") };
        }
    }

    private static void ReadBranch(CaseBuilder grid, Record row, int from, int to, int circuit)
    {
        if (row.Number(10, "BR_STATUS") > 0)
        {
            // Here the charging lies behind the ratio.
            var (tap, charging) = (row.PositiveOr(8, "TAP", 1), new Complex(0, row.Number(4, "BR_B") / 2));
            grid.Add(new Branch(from, to, $"{circuit}", row.Pair(2, "BR_R", "BR_X"), row.At)
            {
                Tap = tap,
                Shift = double.DegreesToRadians(row.Number(9, "SHIFT")),
                FromShunt = charging / (tap * tap),
                ToShunt = charging,
            });
        }
    }
}
