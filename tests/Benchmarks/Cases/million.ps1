Write-PeakRow '1,000,000 areas: read, fit, 200 replicates, export' @"
Import-AreaData '$(Get-Table 1000000)' |
    Invoke-FayHerriot 'y ~ $terms' -Variance v |
    Get-BootstrapMse -Replicates 200 |
    Export-Csv '$Work/million.csv'
"@
