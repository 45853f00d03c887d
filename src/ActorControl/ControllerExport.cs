using ActorControl.Models;
using ActorControl.Reporting;
using ActorControl.Reporting.Export;

namespace ActorControl;

/// <summary>Takes a verified design to where it will run.</summary>
public static class ControllerExport
{
    /// <summary>
    /// Writes the design at time 0 as source code: its laws, a test for its proved set, and a header that says what was
    /// proved and assumed. The code comes from the very values that were checked, and no file is read again.
    /// </summary>
    /// <param name="verification">The outcome of <see cref="ResultFolder.Verify"/>.</param>
    /// <param name="language">The language.</param>
    /// <param name="folder">Where the files go. Only those of an earlier export are replaced, if unedited.</param>
    /// <param name="cancellation">Stops the export before it writes.</param>
    /// <returns>The paths of the files.</returns>
    /// <exception cref="InputException">
    /// The verification does not hold or has no design, the folder is unusable, or another file would be replaced.
    /// </exception>
    /// <exception cref="IOException">The files could not be written.</exception>
    public static ImmutableArray<string> Export(
        this Verification verification,
        ControllerLanguage language,
        string folder,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(verification);
        ArgumentNullException.ThrowIfNull(folder);
        return ControllerFiles.Write(verification, language, folder, cancellation);
    }
}
