using SaeTools.Engine.Files;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>What the survey estimators need of a file of records.</summary>
internal static class SurveyFile
{
    /// <summary>The key that the file's first records would have if they were piped in.</summary>
    public static KeyColumns DefaultKey(IRecordSource source, RunContext context)
    {
        ColumnRequest[] all = [.. source.Names.Select(ColumnRequest.Label)];
        RecordBatch? first = source.Read(all, context.WithOwnNotices()).FirstOrDefault();
        return AreaTable.OfUnits(first?.Table ?? new Table([], 0), null).KeyColumns;
    }
}
