using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Reads a table as it was downloaded or saved: unpacked, told by its content, and given its key.</summary>
public static class TableFile
{
    /// <summary>The table, with its key first as text, named Area.</summary>
    public static Table Read(string path, ImportOptions options, RunContext context) =>
        FileErrors.Naming(path, () =>
            Directory.Exists(path)
                ? FileKey.WithKey(FileFormats.OpenFolder(path, options, context).ReadAll(context), options, context)
                : Read(FileContent.Of(path), options, context)
        );

    public static Table Read(byte[] bytes, ImportOptions options, RunContext context) =>
        Read(FileContent.Of(bytes), options, context);

    private static Table Read(FileContent file, ImportOptions options, RunContext context)
    {
        (FileContent content, ImportOptions inner) = Unpacker.Unpack(file, options, context);
        FileFormat format = FileFormats.Detect(content, context);
        if (FileFormats.OpenTyped(format, content, inner, context) is { } records)
            return FileKey.WithKey(records.ReadAll(context), inner, context);
        if (format == FileFormat.Json)
            return GridTable.Read(new JsonTable(content, inner, context).Columns, JsonTable.Separator, inner, context);
        return GridTable.Read(FileFormats.ReadGrid(format, content, inner, context), inner, context);
    }
}
