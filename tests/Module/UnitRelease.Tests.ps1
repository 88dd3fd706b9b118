BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    . "$PSScriptRoot/Planted.ps1"
    $Survey = Import-Csv "$Samples/survey.csv"
    $Design = @{
        Area = 'district'
        Weight = 'w'
        Cluster = 'cluster'
        Census = & "$Samples/New-HouseholdCensus.ps1" "$TestDrive/households.csv" -Scale 0.05
    }
    $figures = @{ Transform = 'Log'; PovertyLine = 22000; Statistic = 'Headcount', 'Gini' }
    $all = $Survey | Invoke-NestedErrorModel 'income ~ education' @Design @figures
    $Headcounts, $Ginis = $all.Where({ $_.Indicator -eq 'income_headcount' }, 'Split')
    $Pooled = $Ginis | Get-AggregateEstimate region -Weight PopulationSize -Replicates 50
}

Describe 'A release of a unit-level model' {
    It 'counts the poor records, whatever their weights' {
        $poor = $Survey | Where-Object { [double] $_.income -lt 22000 } | Group-Object district -AsHashTable -AsString
        $rows = $Headcounts | ConvertTo-SaeRelease -MinimumCount 3

        $rows.ForEach({ $_.Quality -eq 'Suppressed' }) | Should -Be $rows.ForEach({ $poor[$_.Area].Count -lt 3 })
        { $Ginis | ConvertTo-SaeRelease -MinimumCount 3 } | Should -Throw "*'income_gini' was not fitted as one*"
    }

    It 'counts the 1s of each cell' {
        $ones = $Survey | Where-Object poor -EQ 1 | Group-Object { "$($_.district) $($_.age65)" } -AsHashTable -AsString
        $rows = $Survey | Invoke-NestedErrorModel 'poor ~ education + age65' -Family Binomial -By age65 @Design |
            ConvertTo-SaeRelease -MinimumCount 2

        $rows.ForEach({ $_.Quality -eq 'Suppressed' }) |
            Should -Be $rows.ForEach({ $ones["$($_.Area) $($_.age65)"].Count -lt 2 })
        $rows | Get-ReportText page.html | Should -BeLike '*given by age65*logistic model*'
    }

    It 'tells its statistic, its line and its design' {
        $Headcounts | ConvertTo-SaeRelease | Get-ReportText page.html |
            Should -BeLike '*below the poverty line*line is 22,000.*weights are allowed for*one cluster*logarithms*'
    }

    It 'says that a Gini coefficient is pooled, and so gives no suppressed one away' {
        $Ginis[0] | Add-Member Estimate $null -Force
        $page = $Ginis + $Pooled | ConvertTo-SaeRelease -WarningVariable warnings | Get-ReportText page.html

        $warnings | Should -BeNullOrEmpty
        $page | Should -BeLike '*Gini coefficient*pooled population*'
        $page | Should -Not -BeLike '*averages of their areas*'
        $Ginis + $Pooled | Get-ReportText page.html @{ Replicates = 40 } | Should -Match 'gini: pooled figure by region'
    }
}
