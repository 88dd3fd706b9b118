$script = @"
Import-Module '$Manifest'
`$ProgressPreference = 'Ignore'
Import-AreaData '$(Get-Table 1000000)' |
    Invoke-FayHerriot 'y ~ $terms' -Variance v |
    Get-BootstrapMse -Replicates 200 |
    Export-Csv '$Work/million.csv'
(Get-Process -Id `$PID).PeakWorkingSet64
"@
$clock = [Diagnostics.Stopwatch]::StartNew()
$peakBytes = [double] (& $Pwsh @PwshArguments -Command $script)
$memory = '{0:0.00} GB at the peak' -f ($peakBytes / 1e9)
Write-Row '1,000,000 areas: read, fit, 200 replicates, export' $clock.Elapsed.TotalSeconds -Note $memory
