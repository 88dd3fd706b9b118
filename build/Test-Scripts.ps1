# Refuses a PowerShell script that does not parse.
param(
    # A folder to check instead of the checkout.
    [string] $Path
)
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"

$scripts = @(Get-SourceFile ($Path ? $Path : $Root) '.ps1', '.psm1', '.psd1')
$problems = @(
    foreach ($file in $scripts.FullName) {
        $syntaxErrors = $null
        $null = [Management.Automation.Language.Parser]::ParseFile($file, [ref] $null, [ref] $syntaxErrors)
        foreach ($syntaxError in $syntaxErrors) {
            "$file($($syntaxError.Extent.StartLineNumber)): $($syntaxError.Message)"
        }
    }
)
$problems
if ($problems) { throw "The scripts have $($problems.Count) syntax errors, listed above." }
"Checked $($scripts.Count) scripts."
