BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $survey = Import-Csv "$Samples/survey.csv"
}

Describe 'The Command of a model' {
    It 'repeats the later steps, with a variable for a table' {
        $Population = Import-AreaData "$Samples/census.csv"
        $rows = $survey | Invoke-NestedErrorModel $Model -Area district -Population $Population |
            Get-BootstrapMse 5 -Seed 3 | Get-AggregateEstimate region -Weight households -Replicates 5

        $command = ($rows | Get-SaeModel).Command

        $command | Should -BeLike '*-Population $Population*| Get-BootstrapMse*| Get-AggregateEstimate*'
        Invoke-Expression "`$survey | $command" | ConvertTo-Csv | Should -Be ($rows | ConvertTo-Csv)
    }

    It 'spells out a hashtable of targets' {
        $targets = @{}
        $Districts.region | ForEach-Object { $targets[$_] = 45000.5 }
        $rows = $Fit | Get-BenchmarkedEstimate households -Group region -Target $targets

        $again = Invoke-Expression "`$Districts | $(($rows | Get-SaeModel).Command)"

        $again | ConvertTo-Csv | Should -Be ($rows | ConvertTo-Csv)
    }

    It 'does not pretend to repeat a step on some of the rows' {
        $rows = $Fit | Select-Object -First 20 | Get-BenchmarkedEstimate households

        ($rows | Get-SaeModel).Command | Should -BeLike 'Invoke-FayHerriot*# and then, on other rows*Get-Benchmarked*'
    }
}
