namespace SaeTools.Engine.Reports.Maps;

/// <summary>A colour of a map, and what its legend says of it.</summary>
internal sealed record Shade(string Colour, string Meaning)
{
    public static readonly Shade Unknown = new("#d9d9d9", "unknown");
}
