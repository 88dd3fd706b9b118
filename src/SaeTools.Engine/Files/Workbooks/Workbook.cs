using System.Globalization;
using System.Text.RegularExpressions;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Chooses the sheet of a workbook, and reads it into a grid.</summary>
internal static partial class Workbook
{
    /// <summary>Enough to get past any titles and into the data.</summary>
    private const int SampledRows = 400;

    /// <summary>More rows of numbers than this are no longer a cover's facts.</summary>
    private const int LongestCover = 10;

    /// <summary>What a sheet looks like, from the least to the most like data.</summary>
    private enum Content
    {
        Nothing,
        Text,

        /// <summary>Numbers that only count notes or pages, or that stand on a cover.</summary>
        List,

        /// <summary>Many numbers, but only in the first column, or on a sheet with a name such as Index.</summary>
        PossibleTable,
        Table,
    }

    public static Grid Read(IWorkbook workbook, ImportOptions options, RunContext context)
    {
        if (workbook.Tabs.Count == 0)
            return new Grid([]);
        int tab = options.Worksheet is { } wanted ? Find(workbook.Tabs, wanted) : Choose(workbook, options, context);
        context.Note($"Worksheet: {Wording.Quote(workbook.Tabs[tab].Name)}.");
        return SheetGrid.Of(workbook.Read(tab, int.MaxValue, context), options, context);
    }

    private static int Find(IReadOnlyList<SheetTab> tabs, string wanted)
    {
        string[] names = [.. tabs.Select(tab => tab.Name)];
        int named = Array.FindIndex(names, name => ColumnNames.Same(name.Trim(), wanted.Trim()));
        if (named >= 0)
            return named;
        if (
            int.TryParse(wanted, CultureInfo.InvariantCulture, out int position)
            && position >= 1
            && position <= names.Length
        )
            return position - 1;
        throw new SaeException(
            ErrorId.InvalidArgument,
            $"There is no worksheet {Wording.Quote(wanted)}. Give -Worksheet one of {Wording.FirstFew(names, 15)}."
        );
    }

    /// <summary>The first of the sheets that are most like data, visible ones before hidden ones.</summary>
    private static int Choose(IWorkbook workbook, ImportOptions options, RunContext context)
    {
        if (workbook.Tabs.Count == 1)
            return 0;
        Candidate[] candidates = [.. workbook.Tabs.Select((_, tab) => Judge(workbook, tab, options, context))];
        Candidate best = candidates.MaxBy(sheet => sheet.Rank)!;
        string[] rivals = [.. candidates.Where(sheet => sheet.Rivals(best)).Select(sheet => sheet.Tab.Name)];
        if (best.Content >= Content.List && rivals.Length > 0)
            context.Warn(
                $"Worksheet {Wording.Quote(best.Tab.Name)} was read, but there are tables of numbers in "
                    + $"{Wording.FirstFew(rivals)} too. Name the one that you mean with -Worksheet."
            );
        return best.Index;
    }

    private static Candidate Judge(IWorkbook workbook, int index, ImportOptions options, RunContext context)
    {
        SheetTab tab = workbook.Tabs[index];
        int rows = (int)Math.Min(int.MaxValue, (long)SampledRows + (options.Skip ?? 0));
        Grid grid = SheetGrid.Of(workbook.Read(index, rows, context), options, context.WithOwnNotices());
        return new Candidate(index, tab, ContentOf(grid, tab.Name), grid.RowCount);
    }

    private static Content ContentOf(Grid grid, string name)
    {
        if (grid.RowCount == 0)
            return Content.Nothing;
        var kinds = new RowKinds(grid);
        int[] data = [.. Enumerable.Range(0, grid.RowCount).Where(kinds.IsData)];
        if (data.Length < 2 || kinds.Extent < 2)
            return Content.Text;

        int[] numeric = [.. kinds.NumericColumns.Where(column => !Counts(grid, data, column))];
        int[] measured = [.. numeric.Where(column => column > kinds.FirstColumn)];
        // A cover's facts have no header above them, though one of them may look like one: Year, 2024.
        bool hasHeader = Enumerable
            .Range(0, data[0])
            .Where(row => !StatesYear(grid, row))
            .Any(row => measured.Any(column => !grid.IsEmpty(row, column)));
        bool isLong = data.Length > LongestCover;
        if (measured.Length > 0 && (hasHeader || isLong) && !FrontMatter().IsMatch(name.Trim()))
            return Content.Table;
        return numeric.Length > 0 && isLong ? Content.PossibleTable : Content.List;
    }

    private static bool StatesYear(Grid grid, int row)
    {
        int label = grid.FirstFilled(row);
        return grid.Filled(row) == 2
            && YearLabel().IsMatch(grid.Text(row, label))
            && grid.Read(row, label + 1).Kind == CellKind.Number;
    }

    /// <summary>Whether the column holds 1, 2, 3 and so on.</summary>
    private static bool Counts(Grid grid, int[] rows, int column) =>
        rows.Select((row, i) => grid.Read(row, column).WithPoint == i + 1).All(isInStep => isInStep);

    [GeneratedRegex(
        @"^(cover|title|(table.of.)?contents?|index|(foot)?notes?|read.?me|about|info(rmation)?"
            + "|meta.?data|definitions|codebook|titel|inhalt|impressum|erläuterungen|sommaire|índice|notas)"
            + "([ _]?(sheet|page|blatt|seite))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex FrontMatter();

    [GeneratedRegex(@"(year|jahr|année|año|period):?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex YearLabel();

    private sealed record Candidate(int Index, SheetTab Tab, Content Content, int Rows)
    {
        /// <summary>Where no sheet has numbers, the longest is taken.</summary>
        public (Content, bool, int) Rank => (Content, Tab.IsVisible, Content == Content.Text ? Rows : 0);

        /// <summary>Whether the user may have meant this sheet instead.</summary>
        public bool Rivals(Candidate chosen)
        {
            if (Index == chosen.Index || !Tab.IsVisible)
                return false;
            if (Content == Content.List)
                return chosen.Content == Content.List || !chosen.Tab.IsVisible;
            return Content >= Content.PossibleTable;
        }
    }
}
