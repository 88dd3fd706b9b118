# Dot-sourced by every test file.
. "$PSScriptRoot/../../build/Common.ps1"
Import-Module $Manifest
$ProgressPreference = 'SilentlyContinue'
$WarningPreference = 'SilentlyContinue'

$Samples = Join-Path $Root samples
$Model = 'income ~ education + age65'
$Districts = Import-AreaData "$Samples/districts.csv"
$Fit = $Districts | Invoke-FayHerriot $Model
$MainJob = "Import-AreaData '$Samples/districts.csv' | Invoke-FayHerriot '$Model' | " +
'Get-BootstrapMse 50 | ConvertTo-Json -Compress'

function Use-Environment([hashtable] $Variables, [scriptblock] $Action) {
    $before = @{}
    foreach ($variable in $Variables.Keys) {
        $before[$variable] = [Environment]::GetEnvironmentVariable($variable)
        Set-Item "env:$variable" $Variables[$variable]
    }
    try {
        & $Action
    }
    finally {
        foreach ($variable in $before.Keys) { Set-Item "env:$variable" $before[$variable] }
    }
}

# Runs commands in a new PowerShell, with these environment variables, and returns all that it prints.
function Invoke-Child([string] $Commands, [hashtable] $Environment = @{}, [string[]] $Shell) {
    $program, $arguments = $Shell ? $Shell : @($Pwsh) + $PwshArguments
    $preferences = '$ErrorActionPreference = "Stop"; $ProgressPreference = "Ignore"; $WarningPreference = "Ignore"'
    Use-Environment $Environment {
        & $program @arguments -Command "$preferences; $Commands" 2>&1 | ForEach-Object ToString
    }
}

function Use-Culture([string] $Name, [scriptblock] $Action) {
    $before = [cultureinfo]::CurrentCulture
    try {
        [cultureinfo]::CurrentCulture = $Name
        & $Action
    }
    finally {
        [cultureinfo]::CurrentCulture = $before
    }
}
