using ActorControl.Models;

namespace ActorControl.Control.Methods;

/// <summary>The one place where a policy's name becomes its behaviour.</summary>
internal static class DesignMethods
{
    public static IDesignMethod Method(this DesignOptions options) => options.Policy switch
    {
        Policy.Local => new LocalMethod(options.Coordinator),
        Policy.Hurwitz => new HurwitzMethod(),
        Policy.Negotiated => new NegotiatedMethod(),
        _ => throw new ArgumentOutOfRangeException(nameof(options), options.Policy, "There is no such policy."),
    };
}
