namespace ActorControl.Control.Coordination;

/// <summary>Descends the total effort along the reported sensitivities, with momentum and a step that shrinks to nothing.</summary>
internal sealed class GradientNegotiation(int maxRounds) : INegotiation
{
    private double[][] _position = [];
    private double[][] _momentum = [];
    private double[] _scale = [];
    private int _round;

    public IReadOnlyList<Steering>? Next(IReadOnlyList<SubsystemReport> reports)
    {
        if (reports.All(report => report.IsFeasible && report.Effort == 0))
        {
            return null;
        }

        if (_round++ == 0)
        {
            _position = [.. reports.Select(report => new double[report.Freedoms])];
            _momentum = [.. reports.Select(report => new double[report.Freedoms])];
            _scale = new double[reports.Count];
        }

        double[][] gradient = [.. reports.Select(report => new double[report.Freedoms])];
        foreach (var (subsystem, part) in reports.SelectMany(report => report.Sensitivities))
        {
            for (var k = 0; k < part.Length; k++)
            {
                gradient[subsystem][k] += part[k];
            }
        }

        var step = 0.2 * (1 - ((_round - 1.0) / maxRounds));
        for (var i = 0; i < reports.Count; i++)
        {
            _scale[i] = Math.Max(0.9 * _scale[i], Math.Sqrt(gradient[i].Sum(g => g * g)));
            for (var k = 0; k < gradient[i].Length && _scale[i] > 0; k++)
            {
                _momentum[i][k] = (0.7 * _momentum[i][k]) + (0.3 * gradient[i][k] / _scale[i]);
                _position[i][k] -= step * _momentum[i][k];
            }

            _position[i][0] = Math.Max(0, _position[i][0]);
        }

        return [.. _position.Select(position => new Steering([.. position]))];
    }
}
