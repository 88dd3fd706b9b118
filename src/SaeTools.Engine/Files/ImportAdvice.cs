using System.Text.RegularExpressions;

namespace SaeTools.Engine.Files;

/// <summary>A reader's messages advise Import-AreaData's options, which other cmdlets that read files lack.</summary>
public static partial class ImportAdvice
{
    /// <summary>Reads, and adds the way to those options to each message that names one.</summary>
    /// <param name="handOver">How imported rows reach the cmdlet, such as "give its rows to -With".</param>
    public static T Redirected<T>(string handOver, RunContext context, Func<RunContext, T> read)
    {
        string Completed(string message) =>
            OptionPattern().IsMatch(message) ? $"{message} For that, use Import-AreaData and {handOver}." : message;

        RunContext reading = context.WithOwnNotices();
        try
        {
            return read(reading);
        }
        catch (SaeException error)
        {
            throw new SaeException(error.Id, Completed(error.Message), error.InnerException);
        }
        finally
        {
            foreach (Notice notice in reading.TakeNotices())
            {
                if (notice.IsWarning)
                    context.Warn(Completed(notice.Text));
                else
                    context.Note(notice.Text);
            }
        }
    }

    [GeneratedRegex(
        "(?<!Import-AreaData.*) -(Header|Skip|Table|Delimiter|Encoding|DecimalSeparator|Worksheet|(Missing|Zero)Value)"
    )]
    private static partial Regex OptionPattern();
}
