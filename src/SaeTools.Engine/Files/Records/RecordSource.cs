using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Opens a file of any readable format, or a table in memory, as records.</summary>
public static class RecordSource
{
    public static IRecordSource Of(Table table) => new TableRecords(table);

    /// <summary>Reads as much of the file as names its columns. Every error of the file starts with its path.</summary>
    public static IRecordSource Open(string path, ImportOptions options, RunContext context)
    {
        IRecordSource OpenPath() =>
            Directory.Exists(path)
                ? FileFormats.OpenFolder(path, options, context)
                : Open(FileContent.Of(path), options, context);
        return new FileRecords(path, FileErrors.Naming(path, OpenPath));
    }

    /// <summary>The records with their labelled codes as the files before them have those.</summary>
    public static IRecordSource Agreeing(this IRecordSource source, LabelAgreement agreement, KeyColumns? key) =>
        new AgreeingRecords(source, agreement, key);

    internal static IRecordSource Open(FileContent file, ImportOptions options, RunContext context)
    {
        (FileContent content, ImportOptions inner) = Unpacker.Unpack(file, options, context);
        FileFormat format = FileFormats.Detect(content, context);
        if (FileFormats.OpenTyped(format, content, inner, context) is { } records)
            return records;
        if (format == FileFormat.Text)
            return TextRecords.Open(content, inner, context);
        if (format == FileFormat.Json)
            return new GridRecords(RecordLayout.Of(new JsonTable(content, inner, context), inner));
        Grid sheet = FileFormats.ReadGrid(format, content, inner, context);
        return new GridRecords(RecordLayout.Of(sheet, inner, context));
    }

    private sealed class AgreeingRecords(IRecordSource source, LabelAgreement agreement, KeyColumns? key)
        : IRecordSource
    {
        public IReadOnlyList<string> Names => source.Names;

        public IEnumerable<RecordBatch> Read(IReadOnlyList<ColumnRequest> columns, RunContext context) =>
            source
                .Read(columns, context)
                .Select(batch => batch with { Table = agreement.Apply(batch.Table, key, context) });
    }

    private sealed class FileRecords(string path, IRecordSource source) : IRecordSource
    {
        public IReadOnlyList<string> Names => source.Names;

        public IEnumerable<RecordBatch> Read(IReadOnlyList<ColumnRequest> columns, RunContext context)
        {
            using IEnumerator<RecordBatch> batches = source.Read(columns, context).GetEnumerator();
            while (FileErrors.Naming(path, batches.MoveNext))
                yield return batches.Current;
        }
    }
}
