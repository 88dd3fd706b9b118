#Requires -Version 7.4
<#
.SYNOPSIS
An unattended run, for cron or Task Scheduler. It replaces the output whole, or exits 1 and leaves it alone.
.EXAMPLE
pwsh -NoProfile -File Update-Estimates.ps1 districts.csv estimates.csv
#>
param(
    [string] $InputPath = "$PSScriptRoot/districts.csv",
    [string] $OutputPath = 'estimates.csv',
    [string] $Formula = 'income ~ education + age65 + unemployed'
)
# Without this, a script goes on after an error and exits 0.
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
# Export-Csv writes numbers in the current culture.
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture

$estimates = Import-AreaData -LiteralPath $InputPath | Invoke-FayHerriot $Formula | Get-BootstrapMse
$without = @($estimates | Where-Object Source -eq None)
if ($without) { throw "No estimate for $($without.Area -join ', '). Fill in their covariates in $InputPath." }

# Within one folder, a move replaces the old file in a single step.
$target = $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($OutputPath)
$partial = "$target.$PID.partial"
try {
    $estimates | Export-Csv -LiteralPath $partial
    [IO.File]::Move($partial, $target, $true)
}
finally {
    Remove-Item -LiteralPath $partial -ErrorAction Ignore
}
