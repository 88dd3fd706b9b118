# Dot-sourced by every test file.
. "$PSScriptRoot/../../build/Common.ps1"
Import-Module $Manifest
$ProgressPreference = $WarningPreference = 'SilentlyContinue'

$Samples = Join-Path $Root samples
$Model = 'income ~ education + age65'
$Districts = Import-AreaData "$Samples/districts.csv"
$Fit = $Districts | Invoke-FayHerriot $Model
$MainJob = "Import-AreaData '$Samples/districts.csv' | Invoke-FayHerriot '$Model' | Get-BootstrapMse 50 | ConvertTo-Json -Compress"

# Runs commands in a new PowerShell, with these environment variables, and returns all that it prints.
function Invoke-Child([string] $Commands, [hashtable] $Environment = @{}) {
    $before = @{}
    $Environment.Keys | ForEach-Object { $before[$_] = [Environment]::GetEnvironmentVariable($_); Set-Item "env:$_" $Environment[$_] }
    try { & $Pwsh @PwshArguments -Command "`$ErrorActionPreference = 'Stop'; `$ProgressPreference = `$WarningPreference = 'Ignore'; $Commands" 2>&1 | ForEach-Object ToString }
    finally { $before.Keys | ForEach-Object { Set-Item "env:$_" $before[$_] } }
}

function Use-Culture([string] $Name, [scriptblock] $Action) {
    $before = [cultureinfo]::CurrentCulture
    try { [cultureinfo]::CurrentCulture = $Name; & $Action }
    finally { [cultureinfo]::CurrentCulture = $before }
}
