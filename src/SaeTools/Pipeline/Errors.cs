using System.Management.Automation;
using SaeTools.Engine;

namespace SaeTools.Pipeline;

/// <summary>The engine's failures as PowerShell's.</summary>
internal static class Errors
{
    public static SaeException InvalidArgument(string message) => new(ErrorId.InvalidArgument, message);

    public static SaeException NoEstimates() =>
        new(ErrorId.TooFewAreas, "There is no input. Pipe in estimates, for example from Invoke-FayHerriot.");

    public static ErrorRecord RecordOf(SaeException error) =>
        new(error, error.Id.ToString(), CategoryOf(error.Id), targetObject: null);

    private static ErrorCategory CategoryOf(ErrorId id) =>
        id switch
        {
            ErrorId.ColumnNotFound or ErrorId.FileNotFound => ErrorCategory.ObjectNotFound,
            ErrorId.InvalidArgument or ErrorId.NoUncertainty => ErrorCategory.InvalidArgument,
            ErrorId.InvalidFormula => ErrorCategory.SyntaxError,
            ErrorId.InputTooLarge => ErrorCategory.LimitsExceeded,
            ErrorId.NotConverged => ErrorCategory.InvalidResult,
            ErrorId.FitUnavailable => ErrorCategory.InvalidType,
            ErrorId.FileExists => ErrorCategory.ResourceExists,
            ErrorId.WriteFailed => ErrorCategory.WriteError,
            _ => ErrorCategory.InvalidData,
        };
}
