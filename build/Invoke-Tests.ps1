# Runs the engine's tests and then the built module's, and prints one tally.
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"

$results = Reset-Folder "$Artifacts/test-results"
$logging = '--results-directory', $results, '--logger', 'trx;LogFileName=engine.trx'
$hangGuard = '--blame-hang-timeout', '5m', '--blame-hang-dump-type', 'none'
dotnet test $EngineTests --configuration Release @logging @hangGuard
$enginePassed = $LASTEXITCODE -eq 0
$engine = ([xml] (Get-Content -Raw -LiteralPath "$results/engine.trx")).TestRun.ResultSummary.Counters

# Restoring the engine's tests has downloaded Pester, and the other CsvHelper that a test needs.
$env:SAETOOLS_PACKAGES = Invoke-Dotnet msbuild $EngineTests '-getProperty:NuGetPackageRoot'
Import-Module "$env:SAETOOLS_PACKAGES/pester/6.2.0/tools/Pester.psd1"
$module = Invoke-Pester -Path "$Root/tests/Module" -PassThru
$modulePassed = $module.Result -eq 'Passed'

$passed = [int] $engine.passed + $module.PassedCount
$failed = [int] $engine.failed + $module.FailedCount + $module.FailedContainersCount + $module.FailedBlocksCount
$skipped = [int] $engine.total - [int] $engine.executed + $module.SkippedCount + $module.InconclusiveCount
"$passed passed, $failed failed, $skipped skipped"
exit ($enginePassed -and $modulePassed ? 0 : 1)
