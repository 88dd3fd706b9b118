using System.Text.RegularExpressions;

namespace SaeTools.Engine.Tables;

/// <summary>Finds the column that names the areas where the user names none, and those that could.</summary>
/// <param name="columnAt">Called only for the columns that have to be looked at.</param>
internal sealed partial class KeyFinder(IReadOnlyList<string> names, Func<int, Column> columnAt)
{
    /// <summary>Enough cells to tell a column's kind.</summary>
    private const int SampleCells = 5_000;

    /// <summary>Keys stand at the left, and advice should not take long on a wide table.</summary>
    private const int SearchedColumns = 50;

    private const int SearchedPairs = 6;

    /// <summary>A key with a few gaps is an error to report; a column with fewer cells than this share is no key.</summary>
    private const double MostRemarks = 0.25;

    public KeyFinder(Table table)
        : this([.. table.Columns.Select(column => column.Name)], index => table.Columns[index]) { }

    /// <summary>The column "Area", unless it holds fractions: then it is a surface. -1 if there is none.</summary>
    public int NamedArea()
    {
        int index = names.ToList().FindIndex(name => ColumnNames.Same(name, ColumnNames.Area));
        return index >= 0 && HoldsFractions(index) ? -1 : index;
    }

    /// <summary>The column "Area", or else the first after any row numbers or remarks.</summary>
    public int Likeliest()
    {
        int index = NamedArea();
        if (index >= 0)
            return index;
        int first = 0;
        while (first + 1 < names.Count && (HoldsRowNumbers(first) || HoldsRemarks(first)))
            first++;
        return first > 0 && IsLastResort(first) ? 0 : first;
    }

    /// <summary>Why the column cannot be meant as the key, and which could; null if it can, or none is better.</summary>
    /// <param name="mayRepeat">Whether the rows may be survey records.</param>
    public string? Objection(int index, bool mayRepeat)
    {
        if (!HoldsMeasurements(index))
            return null;
        string[] candidates = [.. Candidates(mayRepeat).Where(name => name != names[index])];
        return candidates.Length == 0
            ? null
            : $"Column {Wording.Quote(names[index])} holds measurements, so it does not name the areas. "
                + $"Give -Area a column that could: {Wording.FirstFew(candidates)}.";
    }

    /// <summary>Whether the column has a different name or whole number in every row.</summary>
    public bool CouldBeKey(int index) => !HoldsFractions(index) && !Texts(index).Contains(null) && AreDistinct(index);

    /// <summary>A sentence that lists the columns with one value for each row; empty if there are none.</summary>
    public string Suggestion()
    {
        int[] labels = Labels();
        bool hasOwnKey = labels.Any(index => !HoldsNumbers(index) && AreDistinct(index));
        int[] leading = hasOwnKey ? [] : [.. labels.Where(index => !IsCopiedKey(index)).Take(SearchedPairs)];
        leading = [.. leading.Where(index => !AreDistinct(index))];
        string? pair = leading
            .SelectMany(first => leading.Where(second => second > first).Select(second => (first, second)))
            .Where(pair => AreDistinct(pair.first, pair.second))
            .Select(pair => $"{Wording.Quote(names[pair.first])}, {Wording.Quote(names[pair.second])}")
            .FirstOrDefault();
        string[] singles = Candidates(mayRepeat: false);
        if (pair is null && singles.Length == 0)
            return NamesAndCodes(labels);
        string alone = singles.Length == 0 ? "" : $" Columns that could be the key: {Wording.FirstFew(singles)}.";
        return pair is null ? alone : $" The columns {pair} could be the key together.{alone}";
    }

    /// <summary>For a table that has to be filtered first. The areas' column usually has the most labels.</summary>
    private string NamesAndCodes(int[] labels)
    {
        string[] worded =
        [
            .. labels
                .Where(index => !HoldsNumbers(index) && !IsCopiedKey(index))
                .OrderByDescending(index => Texts(index).Distinct().Count())
                .Select(index => names[index]),
        ];
        return worded.Length < 2 ? "" : $" Columns of names or codes: {Wording.FirstFew(worded)}.";
    }

    private bool HoldsNumbers(int index) =>
        Sample(index).All(cell => cell.Kind != CellKind.Text && !cell.LooksLikeCode);

    public bool HoldsMeasurements(int index)
    {
        // Census tracts and some other codes have decimals.
        if (HoldsFractions(index))
            return !CodeNamePattern().IsMatch(names[index]);
        return index > 0 && CountNamePattern().IsMatch(names[index]) && HoldsNumbers(index);
    }

    /// <summary>Whether the unnamed numbers before measurements are all that tells the rows apart, or are codes.</summary>
    private bool IsLastResort(int next)
    {
        if (!HoldsMeasurements(next) || !CouldBeKey(0))
            return false;
        bool MayNameAreas(int index) => !HoldsMeasurements(index) && (!HoldsNumbers(index) || AreDistinct(index));
        return RowNumbers.LookLikeCodes(columnAt(0)) || !Labels().Where(index => index > next).Any(MayNameAreas);
    }

    private bool HoldsRowNumbers(int index)
    {
        Column Cells() => columnAt(index);
        int next = index + 1;

        // R and pandas leave one column unnamed. Statistical offices leave two: the code and the name.
        if (names[next] is "Column2" or "H2" && AreDistinct(index))
            return false;
        if (RowNumbers.AreIn(names[index], Cells))
            return true;
        if (RowNumbers.AreResetIndex(names[index], Cells))
            return !HoldsNumbers(next) || CouldBeKey(next);
        if (!RowNumbers.CouldBeIn(names[index], Cells))
            return false;

        // Numbers in no order may as well be the codes of a pivot table, so they give way only to a better key.
        bool isNamedAsKey = CodeNamePattern().IsMatch(names[next]);
        return !HoldsNumbers(next) || (CouldBeKey(next) && (isNamedAsKey || !RowNumbers.LookLikeCodes(Cells())));
    }

    /// <summary>A column that is nearly empty, like the Notes with which CDC WONDER begins, before one of names.</summary>
    private bool HoldsRemarks(int index) =>
        Texts(index).Take(SampleCells).DefaultIfEmpty().Average(text => text is null ? 0 : 1) < MostRemarks
        && !HoldsNumbers(index + 1);

    /// <summary>Names and codes come before whole numbers, which may be counts.</summary>
    private string[] Candidates(bool mayRepeat) =>
        [
            .. Labels()
                .Where(index => mayRepeat || AreDistinct(index))
                .OrderBy(HoldsNumbers)
                .Select(index => names[index]),
        ];

    /// <summary>The columns without a gap or a fraction.</summary>
    private int[] Labels() =>
        [
            .. Enumerable
                .Range(0, Math.Min(names.Count, SearchedColumns))
                .Where(index => !HoldsFractions(index) && !Texts(index).Contains(null)),
        ];

    /// <summary>Import-AreaData puts a copy of the key first, as Area.</summary>
    private bool IsCopiedKey(int index) =>
        ColumnNames.Same(names[index], ColumnNames.Area)
        && Enumerable.Range(0, names.Count).Any(other => other != index && columnAt(other).HasTextsOf(columnAt(index)));

    private bool AreDistinct(int index) => Texts(index).All(new HashSet<string?>().Add);

    private bool AreDistinct(int first, int second) =>
        Texts(first).Zip(Texts(second)).All(new HashSet<(string?, string?)>().Add);

    private bool HoldsFractions(int index)
    {
        Column column = columnAt(index);
        int cells = Math.Min(column.Count, SampleCells);
        int numbers = 0;
        int texts = 0;
        bool hasFraction = false;
        // Once half of the cells are text, the numbers cannot be the more.
        for (int row = 0; row < cells && 2 * texts < cells; row++)
        {
            CellReading cell = column.Read(row);
            if (cell.Kind == CellKind.Text)
                texts++;
            if (cell.Kind != CellKind.Number)
                continue;
            numbers++;
            hasFraction |= IsFraction(cell.WithPoint) || IsFraction(cell.WithComma);
        }
        return hasFraction && numbers > texts;
    }

    private static bool IsFraction(double value) => double.IsFinite(value) && !double.IsInteger(value);

    private IEnumerable<CellReading> Sample(int index)
    {
        Column column = columnAt(index);
        return Enumerable.Range(0, Math.Min(column.Count, SampleCells)).Select(column.Read);
    }

    private IEnumerable<string?> Texts(int index)
    {
        Column column = columnAt(index);
        return Enumerable.Range(0, column.Count).Select(column.Text);
    }

    [GeneratedRegex(
        "^area$|code|tract|key|fips|geoid|(^|[^a-z])id$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex CodeNamePattern();

    [GeneratedRegex("^(n|ni|count|size|pop(ulation)?|total)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CountNamePattern();
}
