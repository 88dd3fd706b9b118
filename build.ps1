#Requires -Version 7.4
<#
.SYNOPSIS
Builds, tests and packages SaeTools. It needs the .NET SDK, and Node.js for Lint. CONTRIBUTING.md describes the tasks.
.EXAMPLE
dotnet tool exec PowerShell -- ./build.ps1 Test
#>
param(
    [ValidateSet(
        'Build', 'Demo', 'Test', 'Lint', 'Format', 'Fuzz', 'Study', 'Benchmark', 'Samples', 'Package', 'Install'
    )]
    [string] $Task = 'Build',
    # One study or benchmark.
    [string] $Name = 'all',
    # The manifest of another built SaeTools, for the benchmarks to compare with.
    [string] $Against,
    # An R script that times another bootstrap, for the same purpose. Measure-Speed.ps1 says what it must do.
    [string] $Baseline
)
$ErrorActionPreference = 'Stop'
$env:DOTNET_NOLOGO = '1'
$env:DOTNET_CLI_TELEMETRY_OPTOUT = '1'
$env:POWERSHELL_TELEMETRY_OPTOUT = '1'
. "$PSScriptRoot/build/Common.ps1"

if ($Task -in 'Build', 'Demo', 'Test', 'Benchmark', 'Package', 'Install') {
    & "$Root/build/Build-Module.ps1"
}

# Whatever loads the module runs in a child process, so that this one never locks bin.
switch ($Task) {
    'Demo' { Invoke-Pwsh "$Root/build/Show-Demo.ps1" }
    'Test' { Invoke-Pwsh "$Root/build/Invoke-Tests.ps1" }
    'Lint' {
        # A notice about the package feed is no fault of the code.
        $strictness = '-warnaserror', '-warnNotAsError:NU1900,NU1901,NU1902,NU1903,NU1904'
        Invoke-Dotnet build "$Root/SaeTools.sln" --configuration Release --no-incremental --verbosity quiet @strictness
        Invoke-Formatter check
        & "$Root/build/Test-Scripts.ps1"
        & "$Root/build/Test-JavaScript.ps1"
        & "$Root/build/Test-Width.ps1"
    }
    'Format' { Invoke-Formatter format }
    'Fuzz' {
        $runs = 'SAETOOLS_FUZZ_RUNS=1000000'
        Invoke-Dotnet test $EngineTests --configuration Release --filter Fuzz --environment $runs
    }
    'Study' { Invoke-Studies study $Name }
    'Samples' { Invoke-Studies samples "$Root/samples" }
    'Benchmark' {
        $comparison = @(
            if ($Against) { '-Against', (Convert-Path -LiteralPath $Against) }
            if ($Baseline) { '-Baseline', (Convert-Path -LiteralPath $Baseline) }
        )
        Invoke-Pwsh "$Root/tests/Benchmarks/Measure-Speed.ps1" -Name $Name @comparison
    }
    'Package' { Invoke-Pwsh "$Root/build/New-Package.ps1" }
    'Install' { Invoke-Pwsh "$Root/build/Install-Local.ps1" }
}
