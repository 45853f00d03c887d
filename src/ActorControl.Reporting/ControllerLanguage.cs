namespace ActorControl.Reporting;

/// <summary>The languages in which a controller can be exported.</summary>
public enum ControllerLanguage
{
    /// <summary><c>controller.h</c> and <c>controller.c</c>, in C99 with no allocation.</summary>
    C,

    /// <summary><c>controller.py</c>, which also has the open-loop equations.</summary>
    Python,

    /// <summary><c>controller.m</c>, for MATLAB and Octave.</summary>
    Matlab,
}
