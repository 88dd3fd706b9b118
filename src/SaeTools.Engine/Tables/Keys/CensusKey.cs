using System.Text.RegularExpressions;

namespace SaeTools.Engine.Tables;

/// <summary>A Census Bureau GEO_ID: 0500000US01001 is summary level 050, a county, with the code 01001.</summary>
internal sealed partial record CensusKey(string Level, string Code)
{
    public static CensusKey? Of(string key)
    {
        Match match = Pattern().Match(key);
        return match.Success ? new CensusKey(match.Groups["level"].Value, match.Groups["code"].Value) : null;
    }

    [GeneratedRegex("^(?<level>[0-9]{3})([0-9A-Z]{2}){1,2}US(?<code>[0-9A-Z]*)$", RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}
