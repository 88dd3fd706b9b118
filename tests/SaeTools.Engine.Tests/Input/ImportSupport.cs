using SaeTools.Engine.Files;

namespace SaeTools.Engine.Tests;

/// <summary>What an import gives, as text that a test can compare.</summary>
internal static class ImportSupport
{
    public static string Warnings(string text, ImportOptions? options = null)
    {
        var context = new RunContext();
        Read(text, options, context);
        return context.Warnings();
    }

    /// <summary>Without the copy of the key.</summary>
    public static string Rows(Table table)
    {
        string Row(int row) => string.Join(',', table.Columns.Skip(1).Select(column => column.Text(row)));
        return string.Join('|', Enumerable.Range(0, table.RowCount).Select(Row));
    }
}
