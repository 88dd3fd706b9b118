# Runs the engine's tests and then the built module's, and prints one tally.
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"
$project = "$Root/tests/SaeTools.Engine.Tests"
$results = Reset-Folder "$Artifacts/test-results"

dotnet test $project --configuration Release --results-directory $results --logger 'trx;LogFileName=engine.trx' --blame-hang-timeout 5m --blame-hang-dump-type none
$enginePassed = $LASTEXITCODE -eq 0
$engine = ([xml] (Get-Content -Raw -LiteralPath "$results/engine.trx")).TestRun.ResultSummary.Counters

# Restoring the engine's tests has downloaded Pester, and the other CsvHelper that a test needs.
$env:SAETOOLS_PACKAGES = Invoke-Dotnet msbuild $project '-getProperty:NuGetPackageRoot'
Import-Module "$env:SAETOOLS_PACKAGES/pester/6.2.0/tools/Pester.psd1"
$module = Invoke-Pester -Path "$Root/tests/Module" -PassThru

$failed = [int] $engine.failed + $module.FailedCount + $module.FailedContainersCount + $module.FailedBlocksCount
"$([int] $engine.passed + $module.PassedCount) passed, $failed failed"
exit [int] (-not $enginePassed -or $module.Result -ne 'Passed')
