namespace ActorControl.Cli.Tests.Architecture;

/// <summary>The walls between the layers. Each rule tells whether a use breaks it.</summary>
internal static class Rules
{
    public static readonly string[] Layers =
    [
        "ActorControl.Algebra", "ActorControl.Models", "ActorControl.Certificates", "ActorControl.Optimization",
        "ActorControl.Control", "ActorControl.Grids", "ActorControl.Protocol", "ActorControl.Actors",
        "ActorControl.Reporting", "ActorControl", "actor-control",
    ];

    /// <summary>The namespaces and types of each layer that others may use, without the common prefix.</summary>
    private static readonly Dictionary<string, string[]> Surfaces = new()
    {
        ["ActorControl.Algebra"] = ["Algebra"],
        ["ActorControl.Models"] =
        [
            "Models", "Models.Text", "Models.Derivation.Centring", "Models.Expressions.BoundedAlgebra",
            "Models.Expressions.Call", "Models.Expressions.Constant", "Models.Expressions.Extremum",
            "Models.Expressions.Power", "Models.Expressions.Product", "Models.Expressions.Sum",
            "Models.Expressions.Enclosing", "Models.Expressions.Evaluation", "Models.Expressions.Expression",
            "Models.Expressions.ExpressionBuilder", "Models.Expressions.ExpressionException",
            "Models.Expressions.ExpressionLexer", "Models.Expressions.Printing", "Models.Expressions.Sweep",
            "Models.Expressions.Call", "Models.Expressions.Constant", "Models.Expressions.Sum",
            "Models.Expressions.Variable",
            "Models.Derivation.WholeNetwork", "Models.Expressions.Variable",
        ],
        ["ActorControl.Certificates"] =
        [
            "Certificates", "Reporting.Verification", "Certificates.Files.FileNames", "Certificates.Files.Fingerprint",
            "Certificates.Files.FolderVerifier", "Certificates.Files.Formats", "Certificates.Files.JsonFile",
            "Certificates.Files.JsonPlace", "Certificates.Files.ModelNames", "Certificates.Files.Status",
            "Certificates.Files.StoredRegions", "Certificates.Files.Unreadable",
        ],
        ["ActorControl.Optimization"] =
        [
            "Optimization.Sos", "Optimization.Sdp.InteriorGap", "Optimization.Sdp.SdpaFile",
            "Optimization.Sdp.SdpaFormatException", "Optimization.Sdp.SdpIteration", "Optimization.Sdp.SdpOptions",
            "Optimization.Sdp.SdpProblem", "Optimization.Sdp.SdpSolution", "Optimization.Sdp.SdpSolver",
            "Optimization.Sdp.SdpStatus", "Optimization.Sdp.SdpTooLargeException", "Optimization.Sdp.SolverLog",
            "Optimization.Sdp.StartingPoint", "Optimization.Lmi",
        ],
        ["ActorControl.Control"] =
        [
            "Control.Levels", "Control.ProblemExport", "Control.Methods.DesignMethods", "Control.Methods.IDesignMethod",
            "Control.Lyapunov.LyapunovSearch", "Control.Lyapunov.RegionFailure", "Control.Lyapunov.RegionNote",
            "Control.Design.LocalDesigner", "Control.Design.LocalOutcome", "Control.Design.LocalProblem",
            "Control.Design.Offer", "Control.Design.DesignFailure", "Control.Design.DesignNote",
            "Control.Design.Circumstances", "Control.Design.Demand", "Control.Design.FormReach",
            "Control.Design.InputRange", "Control.Design.LooseTerm", "Control.Design.NeededBound",
            "Control.Design.Overreach", "Control.Coordination.ComparisonMatrix", "Control.Coordination.GradientPolicy",
            "Control.Coordination.ICoordinationPolicy", "Control.Coordination.INegotiation",
            "Control.Coordination.OfferFamily", "Control.Coordination.Steering", "Control.Coordination.SubsystemReport",
            "Control.Lyapunov.FittedFunctions", "Control.Structure.Obstruction", "Control.Structure.ObstructionSearch",
            "Control.Simulation", "Control.Methods.IComparisonMethod", "Control.Joint.JointDesigner",
            "Control.Polytope",
            "Control.Joint.JointDesign", "Control.Joint.JointOutcome", "Control.Joint.JointObstacle",
        ],
        ["ActorControl.Grids"] = ["Grids", "Grids.Dynamics.Machine"],
        ["ActorControl.Protocol"] =
        [
            "Protocol.RunRequest", "Protocol.RunGoal", "Protocol.RetrySchedule", "Protocol.RunResult",
            "Protocol.RunStatistics", "Protocol.RedesignCost", "Protocol.RunEvent", "Protocol.Phase",
            "Protocol.PhaseEntered", "Protocol.Progressed", "Protocol.RunFinished", "Protocol.RunFailed",
            "Protocol.DesignRefuted", "Protocol.NetworkFailure", "Protocol.RegionRefuted", "Protocol.IRole",
            "Protocol.Effects", "Protocol.Outgoing", "Protocol.Address", "Protocol.Message", "Protocol.Start",
            "Protocol.Tick", "Protocol.Crashed", "Protocol.Job", "Protocol.JobResult", "Protocol.SolverStep",
            "Protocol.CoordinatorRole", "Protocol.GroupRole", "Protocol.LeaderRole", "Protocol.PlantRole",
            "Protocol.SubsystemRole", "Protocol.Exploration.Explorer", "Protocol.Exploration.ExplorationOptions",
            "Protocol.Exploration.ExplorationResult", "Protocol.Exploration.MessageOrders",
            "Protocol.Exploration.Violation", "Protocol.Exploration.ViolationKind",
            "Protocol.PolicyAttempt", "Protocol.LocalMessage",
        ],
        ["ActorControl.Actors"] =
        [
            "Actors.ActorHost", "Actors.SharedSystem", "Actors.Worker", "Actors.RunFailedException",
            "Actors.HostOptions", "Actors.ClusterOptions", "Actors.NetworkOptions", "Actors.WorkerOptions",
            "Actors.TlsFiles", "Actors.FaultKinds",
        ],
        ["ActorControl.Reporting"] =
        [
            "Reporting.Verdicts", "Reporting.PlainVerdict", "Reporting.Statement", "Reporting.StatementKind",
            "Reporting.Wording", "Reporting.WordedResults", "Reporting.RangeRow", "Reporting.Comparison",
            "Reporting.PolicyOutcome", "Reporting.SweepPoint", "Reporting.DisturbanceLimit", "Reporting.Html.Report",
            "Reporting.ControllerLanguage", "Reporting.Export.ControllerFiles",
            "Reporting.Files.JsonOutput", "Reporting.Files.Manifest", "Reporting.Files.OutputFile",
            "Reporting.Files.OutputFolder", "Reporting.Files.ResultFiles", "Reporting.Files.SdpExport",
            "Reporting.ClearingVerdict", "Reporting.Files.ClearingFiles",
        ],
        ["ActorControl"] =
            ["CompareOptions", "ControllerExport", "Designer", "ResultFolder", "RunProgress", "RunStage", "Sweep"],
    };

    /// <summary>Clocks, chance, threads and I/O, by the start of their names.</summary>
    private static readonly string[] Impure =
    [
        "System.DateTime", "System.TimeProvider", "System.Diagnostics.Stopwatch", "System.Diagnostics.Process",
        "System.Random", "System.Guid", "System.Threading.", "System.Timers.", "System.IO.", "System.Net.",
        "System.Console",
    ];

    public static bool GoesAgainstTheOrder(Use use) =>
        Array.IndexOf(Layers, use.To.Assembly) > Array.IndexOf(Layers, use.From.Assembly);

    public static bool PassesASurface(Use use) =>
        use.From.Assembly != use.To.Assembly
        && Layers.Contains(use.To.Assembly)
        && !use.To.IsAmong(Surfaces.GetValueOrDefault(use.To.Assembly, []).Select(name => $"ActorControl.{name}"));

    /// <summary>The code behind <c>verify</c> lies in the first three layers, and trusts only the framework.</summary>
    public static bool WidensTheCheck(Use use) =>
        IsTrusted(use.From) && !IsTrusted(use.To) && !IsFramework(use.To);

    public static bool LeaksAkka(Use use) => use.To.IsUnder("Akka.") && use.From.Assembly != "ActorControl.Actors";

    /// <summary>The explorer is the roles' host, and has a namespace of its own.</summary>
    public static bool MakesARoleImpure(Use use) =>
        use is { From: { Namespace: "ActorControl.Protocol", Type: not "ActorControl.Protocol.Job" }, IsInJob: false }
        && Impure.Any(use.To.IsUnder);

    private static bool IsTrusted(Place place) => Layers.Take(3).Contains(place.Assembly);

    private static bool IsFramework(Place place) => place.IsUnder("System.") || place.IsUnder("Microsoft.Win32.");
}
