using System.Text.RegularExpressions;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>
/// Carries, within a cell's text, what its plain text would hide. The signs are Unicode's non-characters.
/// </summary>
internal static partial class CellMarks
{
    /// <summary>The whole text of a formula that has no stored value.</summary>
    public const string Uncalculated = "\uFDD0";

    public const char RaisedStart = '\uFDD1';
    public const char RaisedEnd = '\uFDD2';

    public static string Raised(string text) => $"{RaisedStart}{text}{RaisedEnd}";

    /// <summary>
    /// A superscript beside a number or after a digit is a note, and would read as one more digit: 12.5¹ is not 12.51.
    /// Elsewhere it is part of the text, as in km².
    /// </summary>
    public static string WithoutNotes(string text)
    {
        if (!Superscript().IsMatch(text))
            return text;
        string rest = Superscript().Replace(text, "");
        // A power of ten is no note. With a caret it stays text, which is reported among numbers.
        if (PowerOfTen().IsMatch(text))
            return Superscript().Replace(text, match => "^" + match.Value.Trim(RaisedStart, RaisedEnd));
        if (NumberText.Read(rest).Kind is not (CellKind.Text or CellKind.Empty))
            return rest;
        return Superscript()
            .Replace(text, match => FollowsDigit(text, match) ? "" : match.Value.Trim(RaisedStart, RaisedEnd));
    }

    private static bool FollowsDigit(string text, Match match) =>
        match.Index > 0 && char.IsAsciiDigit(text[match.Index - 1]) && !OrdinalEnding().IsMatch(match.Value);

    [GeneratedRegex(@"\uFDD1[^\uFDD1\uFDD2]*\uFDD2|[¹²³⁰⁴-⁹⁽][¹²³⁰⁴-⁹⁽⁾)]*")]
    private static partial Regex Superscript();

    [GeneratedRegex(@"[x×·*] ?10[\uFDD1¹²³⁰⁴-⁹]")]
    private static partial Regex PowerOfTen();

    /// <summary>As in "1st district" and "1er arrondissement".</summary>
    [GeneratedRegex(@"^\uFDD1(st|nd|rd|th|er|re|e|ème|o|a)\uFDD2$")]
    private static partial Regex OrdinalEnding();
}
