# Refuses a line that is wider than CSharpier's layout. CSharpier itself leaves strings, comments and scripts alone.
param(
    # A folder to check instead of the checkout.
    [string] $Path
)
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"

$width = (Get-Content -Raw -LiteralPath "$Root/.csharpierrc.json" | ConvertFrom-Json).printWidth
$files = @(Get-SourceFile ($Path ? $Path : $Root) '.cs', '.ps1', '.psm1', '.psd1', '.js', '.css')
$wideLines = @($files | Select-String -Pattern "^.{$width}.")
foreach ($wide in $wideLines) { "$($wide.Path)($($wide.LineNumber)): $($wide.Line.Length) columns." }
if ($wideLines) { throw "$($wideLines.Count) lines pass $width columns. Wrap those listed above." }
"Checked the width of $($files.Count) files."
