#Requires -Version 7.4
<#
.SYNOPSIS
Builds, tests and packages SaeTools. It needs only the .NET SDK; CONTRIBUTING.md describes the tasks.
.EXAMPLE
dotnet tool exec PowerShell -- ./build.ps1 Test
#>
param(
    [ValidateSet('Build', 'Demo', 'Test', 'Lint', 'Format', 'Fuzz', 'Study', 'Benchmark', 'Samples', 'Package', 'Install')]
    [string] $Task = 'Build',
    # One study or benchmark.
    [string] $Name = 'all'
)
$ErrorActionPreference = 'Stop'
$env:DOTNET_NOLOGO = $env:DOTNET_CLI_TELEMETRY_OPTOUT = '1'
. "$PSScriptRoot/build/Common.ps1"
$solution, $studies = "$PSScriptRoot/SaeTools.sln", "$PSScriptRoot/tests/SaeTools.Studies"

# Whatever loads the module runs in a child process, so that this one never locks bin.
if ($Task -in 'Build', 'Demo', 'Test', 'Benchmark', 'Package', 'Install') { & "$PSScriptRoot/build/Build-Module.ps1" }
switch ($Task) {
    'Demo' { Invoke-Pwsh "$PSScriptRoot/build/Show-Demo.ps1" }
    'Test' { Invoke-Pwsh "$PSScriptRoot/build/Invoke-Tests.ps1" }
    'Lint' {
        Invoke-Dotnet build $solution --configuration Release --no-incremental --verbosity quiet -warnaserror '-warnNotAsError:NU1900,NU1901,NU1902,NU1903,NU1904'
        Invoke-Formatter check
    }
    'Format' { Invoke-Formatter format }
    'Fuzz' { Invoke-Dotnet test "$PSScriptRoot/tests/SaeTools.Engine.Tests" --configuration Release --filter Fuzz --environment SAETOOLS_FUZZ_RUNS=1000000 }
    'Study' { Invoke-Dotnet run --project $studies --configuration Release '--' study $Name }
    'Samples' { Invoke-Dotnet run --project $studies --configuration Release '--' samples "$PSScriptRoot/samples" }
    'Benchmark' { Invoke-Pwsh "$PSScriptRoot/tests/Benchmarks/Measure-Speed.ps1" -Name $Name }
    'Package' { Invoke-Pwsh "$PSScriptRoot/build/New-Package.ps1" }
    'Install' { Invoke-Pwsh "$PSScriptRoot/build/Install-Local.ps1" }
}
