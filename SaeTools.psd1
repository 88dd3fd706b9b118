@{
    RootModule           = 'bin/SaeTools.dll'
    ModuleVersion        = '0.3.0'
    GUID                 = 'e3e5da1f-6f2a-4704-bf9f-1c74ce9ee075'
    Author               = 'The SaeTools authors'
    Description          = 'Small area estimation from surveys, with MSEs, model selection, benchmarking and reports.'
    PowerShellVersion    = '7.4'
    CompatiblePSEditions = @('Core')
    FormatsToProcess     = 'bin/SaeTools.Format.ps1xml'
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    CmdletsToExport      = @(
        'Add-SmoothedVariance'
        'Compare-AreaEstimate'
        'Compare-SaeRelease'
        'ConvertTo-LongAreaData'
        'ConvertTo-SaeRelease'
        'ConvertTo-WideAreaData'
        'Export-SaeFit'
        'Export-SaeReport'
        'Get-AggregateEstimate'
        'Get-AreaNeighbor'
        'Get-AreaRank'
        'Get-BenchmarkedEstimate'
        'Get-BootstrapMse'
        'Get-CompositeEstimate'
        'Get-DirectEstimate'
        'Get-SaeModel'
        'Get-SyntheticEstimate'
        'Import-AreaData'
        'Import-SaeFit'
        'Invoke-FayHerriot'
        'Invoke-LocalPolynomialFH'
        'Invoke-MissingBivariateFH'
        'Invoke-MultivariateFH'
        'Invoke-NestedErrorModel'
        'Join-AreaData'
        'Select-SaeModel'
        'Test-SaeModel'
    )
    PrivateData          = @{
        PSData = @{
            Tags = @('statistics', 'small-area-estimation', 'Fay-Herriot', 'survey', 'Windows', 'Linux', 'MacOS')
        }
    }
}
