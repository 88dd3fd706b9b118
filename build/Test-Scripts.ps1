# The lint of the PowerShell scripts: each must parse, and keep within the width that CSharpier gives the C#.
param(
    # A folder to check instead of the checkout.
    [string] $Path
)
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"

$width = (Get-Content -Raw -LiteralPath "$Root/.csharpierrc.json" | ConvertFrom-Json).printWidth

function Find-Problem([string] $File) {
    $syntaxErrors = $null
    $null = [Management.Automation.Language.Parser]::ParseFile($File, [ref] $null, [ref] $syntaxErrors)
    foreach ($syntaxError in $syntaxErrors) {
        "$File($($syntaxError.Extent.StartLineNumber)): $($syntaxError.Message)"
    }
    foreach ($line in Get-Content -LiteralPath $File | Where-Object Length -GT $width) {
        "$File($($line.ReadCount)): $($line.Length) columns, where $width are allowed."
    }
}

$scripts = Get-ChildItem -LiteralPath ($Path ? $Path : $Root) |
    Where-Object Name -NotIn 'artifacts', 'bin' |
    ForEach-Object { $_.PSIsContainer ? (Get-ChildItem -LiteralPath $_.FullName -Recurse -File) : $_ } |
    Where-Object Extension -In '.ps1', '.psm1', '.psd1'
$problems = @($scripts | ForEach-Object { Find-Problem $_.FullName })
$problems
if ($problems) { throw "The scripts have $($problems.Count) problems, listed above." }
"Checked $($scripts.Count) scripts."
