using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>
/// What every cmdlet shares: errors with stable ids, warnings and progress on the pipeline's thread, and a prompt stop.
/// </summary>
public abstract class SaeCommand : PSCmdlet, IDisposable
{
    private const int ProgressId = 1_976;
    private const int PollMilliseconds = 200;

    private readonly CancellationTokenSource _stop = new();

    public void Dispose()
    {
        // Work that a stop left behind still reads the token, and a source without a timer holds nothing to free.
        _stop.Cancel();
        GC.SuppressFinalize(this);
    }

    protected sealed override void ProcessRecord()
    {
        try
        {
            Receive();
        }
        catch (SaeException error)
        {
            ThrowTerminatingError(Errors.RecordOf(error));
        }
    }

    protected sealed override void EndProcessing()
    {
        try
        {
            Finish();
        }
        catch (SaeException error)
        {
            ThrowTerminatingError(Errors.RecordOf(error));
        }
    }

    protected sealed override void StopProcessing() => _stop.Cancel();

    private protected abstract void Receive();

    private protected virtual void Finish() { }

    /// <summary>Runs the engine beside the pipeline's thread, which stays free to report and to stop at once.</summary>
    private protected T Run<T>(Func<RunContext, T> work) => Start(work)();

    /// <returns>What waits for the result.</returns>
    private protected Func<T> Start<T>(Func<RunContext, T> work)
    {
        var context = new RunContext(_stop.Token);
        Task<T> task = Task.Run(() => work(context));
        return () => Await(task, context);
    }

    private T Await<T>(Task<T> task, RunContext context)
    {
        bool showsProgress = false;
        try
        {
            while (Task.WaitAny([task], PollMilliseconds, _stop.Token) < 0)
            {
                WriteNotices(context);
                if (context.Progress is not { } progress)
                    continue;
                showsProgress = true;
                WriteProgress(ProgressOf(progress.Activity, ProgressRecordType.Processing, progress.Fraction));
            }
            if (showsProgress)
                WriteProgress(ProgressOf("Done", ProgressRecordType.Completed, double.NaN));
            WriteNotices(context);
            return task.GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            throw new PipelineStoppedException();
        }
    }

    /// <param name="fraction">NaN if it is not known.</param>
    private ProgressRecord ProgressOf(string status, ProgressRecordType type, double fraction)
    {
        var record = new ProgressRecord(ProgressId, MyInvocation.MyCommand.Name, status) { RecordType = type };
        if (!double.IsNaN(fraction))
            record.PercentComplete = Math.Clamp((int)(100 * fraction), 0, 100);
        return record;
    }

    private protected void WriteRecords(Table table)
    {
        foreach (PSObject record in RecordFactory.Of(table))
            WriteObject(record);
    }

    /// <summary>
    /// The process's own directory is not PowerShell's location, so every path goes through the provider.
    /// </summary>
    private protected string FilePath(string path)
    {
        try
        {
            string resolved = SessionState.Path.GetUnresolvedProviderPathFromPSPath(
                path,
                out ProviderInfo provider,
                out _
            );
            if (provider.Name == "FileSystem")
                return EscapedPath.Plain(resolved);
            throw Errors.InvalidArgument(
                $"{Wording.Quote(path)} belongs to the {provider.Name} provider. Give the path of a file."
            );
        }
        catch (SessionStateException error)
        {
            throw new SaeException(ErrorId.FileNotFound, $"{path}: {error.Message} Check the path.", error);
        }
    }

    /// <summary>A name such as data[2024].csv is a file before it is a pattern.</summary>
    private protected string[] MatchingFiles(string pattern)
    {
        string literal = FilePath(pattern);
        if (File.Exists(literal) || !WildcardPattern.ContainsWildcardCharacters(pattern))
            return [literal];
        string[] files = InvokeProvider.Item.Exists(pattern)
            ? [.. GetResolvedProviderPathFromPSPath(pattern, out _).Where(File.Exists)]
            : [];
        return files.Length > 0
            ? files
            : throw new SaeException(ErrorId.FileNotFound, $"No file matches {literal}. Check the path.");
    }

    private protected static T Choice<T>(string name)
        where T : struct, Enum => Enum.Parse<T>(name, ignoreCase: true);

    private void WriteNotices(RunContext context)
    {
        foreach (Notice notice in context.TakeNotices())
        {
            if (notice.IsWarning)
                WriteWarning(notice.Text);
            else
                WriteVerbose(notice.Text);
        }
    }
}
