using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Reads a table as it was downloaded or saved: bytes, grid, header, bounds, names, types.</summary>
public static class TableFile
{
    /// <summary>The table, with its key first as text, named Area.</summary>
    public static Table Read(string path, ImportOptions options, RunContext context)
    {
        try
        {
            return Read(FileBytes.Read(path, Limits.FileBytes, context), options, context);
        }
        catch (SaeException error)
        {
            throw new SaeException(error.Id, $"{path}: {error.Message}", error.InnerException);
        }
    }

    internal static Table Read(byte[] bytes, ImportOptions options, RunContext context)
    {
        bytes = FileBytes.Gunzip(bytes, Limits.FileBytes, context);
        Grid grid = FileBytes.IsZip(bytes)
            ? Workbook.Read(bytes, options, context)
            : TextFile.Read(bytes, options, context);
        if (
            grid is { RowCount: > 0, Separator: not null }
            && grid.Raw(0, 0).TrimStart()
                is ['<', '!' or '?' or 'h' or 'H', ..]
                    or ['[', '[' or '{', ..]
                    or ['{', ..]
                    or ['[']
                    or ['%', 'P', 'D', 'F', ..]
        )
            throw new SaeException(
                ErrorId.InvalidFile,
                "The file is HTML, XML, JSON or PDF, not a table. Download it as CSV or .xlsx; pipe JSON through ConvertFrom-Json."
            );

        return GridTable.Read(grid, options, context);
    }
}
