using System.Text;

namespace SaeTools.Engine.Files;

internal enum FileFormat
{
    Text,
    Json,
    Xlsx,
    Xls,
    Ods,
    Stata,
    Spss,
    SasTransport,
    Parquet,
}

/// <summary>
/// Tells a file's format by its content, and opens it with that format's reader. Only the readers name their libraries'
/// types, so a library is loaded when its format is first read.
/// </summary>
internal static class FileFormats
{
    /// <summary>Holds every signature, and enough text to show its encoding.</summary>
    private const int SignatureBytes = 1_024;

    /// <param name="content">Unpacked.</param>
    public static FileFormat Detect(FileContent content, RunContext context)
    {
        byte[] start = content.Start(SignatureBytes);
        if (Zip.Starts(start))
            return OfDocument(content.Seekable(context));
        if (CompoundFile.Starts(start) || CompoundFile.StartsBare(start))
            return FileFormat.Xls;
        if (StataHeader.Starts(start))
            return FileFormat.Stata;
        if (SpssDictionary.Starts(start))
            return FileFormat.Spss;
        if (TransportMember.Starts(start))
            return FileFormat.SasTransport;
        if (ParquetFooter.Starts(start))
            return FileFormat.Parquet;

        string text = StartOfText(start);
        UnreadFormats.Refuse(start, text);
        return JsonTable.Starts(text) ? FileFormat.Json : FileFormat.Text;
    }

    /// <returns>Null for the formats whose cells are found in a grid.</returns>
    public static TypedRecords? OpenTyped(
        FileFormat format,
        FileContent content,
        ImportOptions options,
        RunContext context
    )
    {
        ITypedFile? file = format switch
        {
            FileFormat.Stata => new StataFile(content.Seekable(context), options, context),
            FileFormat.Spss => new SpssFile(content.Seekable(context), options, context),
            FileFormat.SasTransport => new TransportFile(content.Seekable(context), options, context),
            FileFormat.Parquet => new ParquetFile(content.Seekable(context), context),
            _ => null,
        };
        return file is null ? null : new TypedRecords(file, options, context);
    }

    public static TypedRecords OpenFolder(string path, ImportOptions options, RunContext context) =>
        new(new ParquetFolder(path, context), options, context);

    /// <summary>For text and workbooks.</summary>
    public static Grid ReadGrid(FileFormat format, FileContent content, ImportOptions options, RunContext context)
    {
        if (format == FileFormat.Text)
            return TextFile.Read(content.ReadAll(context), options, context);
        using IWorkbook workbook = format switch
        {
            FileFormat.Xlsx => ExcelWorkbook.OfXlsx(content.Seekable(context), context),
            FileFormat.Xls => ExcelWorkbook.OfXls(content, options, context),
            _ => new OdsWorkbook(content.Seekable(context), context),
        };
        return Workbook.Read(workbook, options, context);
    }

    private static FileFormat OfDocument(FileContent content)
    {
        string[] parts = [.. Zip.Names(content).Select(name => name.Replace('\\', '/'))];
        if (parts.Contains("xl/workbook.xml", StringComparer.OrdinalIgnoreCase))
            return FileFormat.Xlsx;
        if (parts.Contains("content.xml"))
            return FileFormat.Ods;
        throw parts.Contains("xl/workbook.bin")
            ? UnreadFormats.Error("a binary workbook (.xlsb)", "Save it as .xlsx.")
            : UnreadFormats.Error("an Office document without worksheets", "Copy its table into a workbook.");
    }

    /// <summary>
    /// Without byte order marks, and without the zeros of UTF-16 and UTF-32: enough to look for ASCII.
    /// </summary>
    private static string StartOfText(byte[] start) =>
        Encoding.Latin1.GetString([.. start.Where(sign => sign != 0).SkipWhile(sign => sign >= 0x80)]).TrimStart();
}
