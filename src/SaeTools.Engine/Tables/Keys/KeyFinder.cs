using System.Text.RegularExpressions;

namespace SaeTools.Engine.Tables;

/// <summary>Finds the column that names the areas where the user names none.</summary>
/// <param name="columnAt">Called only for the columns that have to be looked at.</param>
internal sealed partial class KeyFinder(IReadOnlyList<string> names, Func<int, Column> columnAt)
{
    /// <summary>
    /// A key with a few gaps is an error to report; a column with fewer cells than this share is no key.
    /// </summary>
    private const double MostRemarks = 0.25;

    public KeyFinder(Table table)
        : this([.. table.Columns.Select(column => column.Name)], index => table.Columns[index]) { }

    public KeyTraits Traits { get; } = new(names, columnAt);

    private bool HasErrors => names.Any(ErrorNamePattern().IsMatch);

    /// <summary>The column "Area", unless it holds fractions: then it is a surface. -1 if there is none.</summary>
    public int NamedArea()
    {
        int index = names.ToList().FindIndex(name => ColumnNames.Same(name, ColumnNames.Area));
        return index >= 0 && Traits.HoldsFractions(index) ? -1 : index;
    }

    /// <summary>
    /// The column "Area", or else the first after any row numbers or remarks. If that repeats, like a region before
    /// its districts, a column of areas that does not repeat is preferred.
    /// </summary>
    /// <param name="areUnits">Whether the rows are known to be survey records, whose areas do repeat.</param>
    public int Likeliest(bool areUnits = false)
    {
        int index = NamedArea();
        if (index >= 0)
            return index;
        int first = 0;
        while (first + 1 < names.Count && (HoldsRowNumbers(first) || HoldsRemarks(first)))
            first++;
        if (first > 0 && IsLastResort(first))
            return 0;
        if (!areUnits && names.Count > 1 && HoldsMeasurements(first))
            return NamedPlaces(first);
        return areUnits || names.Count < 2 || Traits.AreDistinct(first) ? first : FinerAreas(first);
    }

    /// <summary>
    /// Why the column cannot be meant as the key, and which could; null if it can, or none is better.
    /// </summary>
    /// <param name="mayRepeat">Whether the rows may be survey records.</param>
    public string? Objection(int index, bool mayRepeat)
    {
        if (!HoldsMeasurements(index))
            return null;
        string[] candidates = [.. Traits.Candidates(mayRepeat).Where(name => name != names[index])];
        return candidates.Length == 0
            ? null
            : $"Column {Wording.Quote(names[index])} holds measurements, so it does not name the areas. "
                + $"Give -Area a column that could: {Wording.FirstFew(candidates)}.";
    }

    /// <summary>Whether the name is that of codes, or of places.</summary>
    public static bool NamesKeys(string name) => CodeNamePattern().IsMatch(name) || PlaceNamePattern().IsMatch(name);

    public bool HoldsMeasurements(int index)
    {
        // Census tracts and some other codes have decimals.
        if (Traits.HoldsFractions(index))
            return !CodeNamePattern().IsMatch(names[index]);
        return index > 0 && CountNamePattern().IsMatch(names[index]) && Traits.HoldsNumbers(index);
    }

    /// <summary>
    /// A household's number does not repeat either. So the column must be named as areas are, or else hold names or
    /// codes beside sampling errors, which records do not have.
    /// </summary>
    private int FinerAreas(int first)
    {
        bool hasErrors = HasErrors;
        bool MayNameAreas(int index) =>
            PlaceNamePattern().IsMatch(names[index])
            || (hasErrors && (CodeNamePattern().IsMatch(names[index]) || !Traits.HoldsNumbers(index)));
        return After(first)
            .OrderByDescending(index => PlaceNamePattern().IsMatch(names[index]))
            .FirstOrDefault(index => MayNameAreas(index) && Traits.CouldBeKey(index), first);
    }

    /// <summary>After measurements, the key is the only column that is named as areas are.</summary>
    private int NamedPlaces(int first)
    {
        int[] places = [.. After(first).Where(index => PlaceNamePattern().IsMatch(names[index]))];
        bool isKey = places is [int only] && (HasErrors ? Traits.Labels().Contains(only) : Traits.CouldBeKey(only));
        return isKey ? places[0] : first;
    }

    private IEnumerable<int> After(int first) =>
        Enumerable.Range(0, Math.Min(names.Count, KeyTraits.SearchedColumns)).Skip(first + 1);

    /// <summary>
    /// Whether the unnamed numbers before measurements are all that tells the rows apart, or are codes.
    /// </summary>
    private bool IsLastResort(int next)
    {
        if (!HoldsMeasurements(next) || !Traits.CouldBeKey(0))
            return false;
        IEnumerable<int> others = Traits.Labels().Where(index => index > next && !HoldsMeasurements(index));
        bool hasOtherKey = others.Any(index => !Traits.HoldsNumbers(index) || Traits.AreDistinct(index));
        return !hasOtherKey || RowNumbers.LookLikeCodes(columnAt(0));
    }

    private bool HoldsRowNumbers(int index)
    {
        Column Cells() => columnAt(index);
        int next = index + 1;

        // R and pandas leave one column unnamed. Statistical offices leave two: the code and the name.
        if (names[next] is "Column2" or "H2" && Traits.AreDistinct(index))
            return false;
        if (RowNumbers.AreIn(names[index], Cells))
            return true;
        if (RowNumbers.AreResetIndex(names[index], Cells))
            return !Traits.HoldsNumbers(next) || Traits.CouldBeKey(next);
        if (!RowNumbers.CouldBeIn(names[index], Cells))
            return false;

        // Numbers in no order may as well be the codes of a pivot table, so they give way only to a better key.
        if (!Traits.HoldsNumbers(next))
            return true;
        bool isNextLikelier = CodeNamePattern().IsMatch(names[next]) || !RowNumbers.LookLikeCodes(Cells());
        return isNextLikelier && Traits.CouldBeKey(next);
    }

    /// <summary>
    /// A column that is nearly empty, like the Notes with which CDC WONDER begins, before one of names.
    /// </summary>
    private bool HoldsRemarks(int index) => Traits.ShareFilled(index) < MostRemarks && !Traits.HoldsNumbers(index + 1);

    [GeneratedRegex(
        "^area$|code|tract|key|fips|geoid|(^|[^a-z])id$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex CodeNamePattern();

    [GeneratedRegex(
        @"^(sub.?)?(area|domain|district|county|municip\w*?|commune|comuna|canton|province|department|parish|borough"
            + @"|ward|tract|city|town|zone|gemeinde|kreis|geo|geography|fips|nuts\d?|lau|adm(in)?\d|[lm]soa\d*|lad\d*)"
            + @"([ _.]?(name|code|id|fips|nm|cd|pcode))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PlaceNamePattern();

    [GeneratedRegex(
        @"(^|[ _.])(se|moe|var|variance|vardir|stderr|standard.error)$|_\d+P?M$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ErrorNamePattern();

    [GeneratedRegex("^(n|ni|count|size|pop(ulation)?|total)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CountNamePattern();
}
