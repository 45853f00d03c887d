using System.Text.Json.Nodes;
using static ActorControl.Reporting.Html.Typography;

namespace ActorControl.Reporting.Html;

/// <summary>The network's graph under a slider that moves through time.</summary>
internal static class NetworkSection
{
    private const int MostNodes = 80;
    private const int MostFrames = 400;

    public static void AddTo(Page page, RunView view)
    {
        if (view.Motions.Length == 0 || view is { IsJoint: true, Run.Design.Joint: null })
        {
            return;
        }

        var shown = view.Neighbourhood(MostNodes, centres: 3);
        var graph = new NetworkGraph(view, shown);
        var times = view.Motions.MaxBy(motion => motion.Trajectory.Times[^1])!.Trajectory.Times;
        var count = Math.Min(times.Length, view.IsSummary ? (MostFrames / 2) + 1 : MostFrames + 1);
        double TimeOf(int frame) => times[(int)((long)frame * (times.Length - 1) / Math.Max(1, count - 1))];
        double[] frames = [.. Enumerable.Range(0, count).Select(TimeOf)];

        // A page on paper keeps its first frame, so that is one in which the simulations already differ.
        var telling = Math.Min(times[^1] / 10, 0.95 * view.Motions.Min(motion => motion.Trajectory.Times[^1]));
        var first = Array.FindLastIndex(frames, time => time <= telling);
        var data = new JsonObject
        {
            ["times"] = new JsonArray([.. frames.Select(time => (JsonNode)Numeral(time))]),
            ["panels"] = new JsonArray([.. view.Motions.Select(motion => Frames(motion, frames, shown))]),
        };

        var share = $"{shown.Length} of {Integer(view.Entries.Length)}";
        var some = Markup.If(
            shown.Length < view.Entries.Length, $" Shown: the worst subsystems and those nearest to them, {share}.");
        Figure Still(Motion motion) =>
            graph.Draw(motion, SampleAt(motion, frames[first]), Moment(motion, frames[first]));
        page.Section("The network over time");
        page.Add($"""
            <figure id="network" data-frames="{data.ToJsonString()}">
            <div class="controls" hidden><button type="button">Play</button>
            <input type="range" min="0" max="{count - 1}" value="{first}" aria-label="Time"
             autocomplete="off"><output></output></div>
            {page.Panels([.. view.Motions.Select(Still)])}
            <figcaption>Each ring is a subsystem's level, and its disc fills the share that V takes of it; any number
            below is V itself. A line joins subsystems that drive each other, and an arrow marks a link that runs
            one way.{view.Shadows}{some}</figcaption></figure>

            """);
    }

    /// <summary>The last sample at or before the time.</summary>
    private static int SampleAt(Motion motion, double time) =>
        motion.Trajectory.Times.BinarySearch(time) is var at && at >= 0 ? at : ~at - 1;

    private static string Moment(Motion motion, double time) =>
        motion.Trajectory.Escape is { } escape && escape.Time <= time
            ? $"{(escape.LeftDomain ? "left the domain" : "escaped")} at t = {Numeral(escape.Time, 3)}"
            : $"t = {Numeral(time)}";

    /// <summary>
    /// One simulation's frames up to its end, which the script holds from then on. Nothing in them is model text.
    /// </summary>
    private static JsonArray Frames(Motion motion, double[] frames, int[] shown)
    {
        JsonNode Frame(double time)
        {
            var sample = SampleAt(motion, time);
            var (values, designs) = (motion.History.Values[sample], motion.History.Designs[sample]);
            JsonNode Share(int i) => values[i] / designs[i].Level is var share && share < 9 ? Math.Round(share, 3) : 9;
            return new JsonObject
            {
                ["moment"] = Moment(motion, time),
                ["shares"] = new JsonArray([.. shown.Select(Share)]),
                ["values"] = string.Join(' ', shown.Take(NetworkGraph.MostLabelled).Select(i => Numeral(values[i], 2))),
            };
        }

        var end = Array.FindIndex(frames, time => time >= motion.Trajectory.Times[^1]);
        return new JsonArray([.. frames.Take(end + 1).Select(Frame)]);
    }
}
