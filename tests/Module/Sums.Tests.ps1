BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Kept = $Districts | Invoke-FayHerriot $Model -Keep region, households
    $Regions = $Kept | Get-AggregateEstimate region -Weight households

    function Get-Total($Rows) {
        ($Rows | ForEach-Object { $_.Estimate * $_.households } | Measure-Object -Sum).Sum
    }
}

Describe 'Get-AggregateEstimate' {
    It 'gives each region its weighted mean, in order of first appearance' {
        $Regions.Area | Should -Be ($Kept.region | Select-Object -Unique)
        $members = $Kept | Where-Object region -EQ $Regions[0].Area
        $mean = (Get-Total $members) / ($members | Measure-Object households -Sum).Sum
        [math]::Abs($Regions[0].Estimate / $mean - 1) | Should -BeLessThan 1e-12
    }

    It 'totals only the rows that it received' {
        $some = $Kept | Select-Object -First 7
        $total = $some | Get-AggregateEstimate -Weight households -Statistic Total
        $total.Area | Should -Be All
        [math]::Abs($total.Estimate / (Get-Total $some) - 1) | Should -BeLessThan 1e-12
    }

    It 'leaves no error in a sum that was benchmarked to a given target' {
        $sum = $Kept | Get-BenchmarkedEstimate households -Target 40000 | Get-AggregateEstimate -Weight households
        [math]::Round($sum.Estimate, 6) | Should -Be 40000
        $sum.Mse | Should -Be 0
    }

    It 'gives sums that can be compared, ranked and reported' {
        ($Regions | Compare-AreaEstimate -Reference $Regions[1].Area).Against | Should -Contain $Regions[1].Area
        $Regions | Get-AreaRank | ForEach-Object Rank | Sort-Object | Should -Be (1..$Regions.Count)
        $null = $Regions | Export-SaeReport "$TestDrive/regions.html"
        Get-Content -Raw "$TestDrive/regions.html" | Should -Match $Regions[0].Area
    }

    It 'refuses to count areas beside their own sums' {
        { $Kept + $Regions | Get-AggregateEstimate -Weight households } | Should -Throw '*would count twice*'
    }

    It 'says that a group must be known before the fit' {
        $rows = $Districts | Invoke-FayHerriot $Model | Add-Member zone North -PassThru
        { $rows | Get-AggregateEstimate zone } | Should -Throw '*before the fit*'
    }

    It 'warns of too few replicates' {
        $null = $Kept | Get-AggregateEstimate -Weight households -Replicates 5 -WarningVariable said
        "$said" | Should -Match 'at least 50'
    }

    It 'warns that separate fits are taken to be independent' {
        $byRegion = $Districts | Group-Object region | ForEach-Object { $_.Group | Invoke-FayHerriot 'income ~ 1' }
        $null = $byRegion | Get-AggregateEstimate -Weight households -Replicates 50 -WarningVariable said
        "$said" | Should -Match 'independent'
    }
}

Describe 'A table of the survey''s regional figures' {
    BeforeAll { $Official = Import-Csv "$Samples/survey.csv" | Get-DirectEstimate income -Area region -Weight w }

    It 'gives benchmarked sums its values and errors' {
        $sums = $Kept | Get-BenchmarkedEstimate households -Group region -Target $Official |
            Get-AggregateEstimate region -Weight households -Direct $Official -WarningVariable said
        $said | Should -BeNullOrEmpty
        $sums.Direct | Sort-Object | Should -Be ($Official.income | Sort-Object)
        foreach ($sum in $sums) {
            [math]::Abs($sum.Estimate / $sum.Direct - 1) | Should -BeLessThan 1e-12
            [math]::Abs($sum.Mse / $sum.DirectVariance - 1) | Should -BeLessThan 0.2
        }
    }

    It 'stands beside the sums in the checks' {
        $checks = $Kept | Test-SaeModel 50 -Direct $Official -Group region -Weight households
        ($checks | Where-Object Check -EQ DirectSums).Status | Should -Be Pass
        $groups = $checks | Where-Object Check -EQ DirectSum
        $groups.Count | Should -Be $Official.Count
        $groups[0].Advice | Should -BeLike "$($Regions[0].Area): the model gives *, and the survey * (* to *).*"
    }

    It 'may be rows of estimates, or one record' {
        $moved = $Kept | Get-BenchmarkedEstimate households -Group region -Target $Regions
        [math]::Abs($moved[0].Estimate / $Kept[0].Estimate - 1) | Should -BeLessThan 1e-12
        $sum = $Kept | Get-BenchmarkedEstimate households -Target ([pscustomobject]@{ income = 4e4; error = 500 }) `
            -TargetStandardError error | Get-AggregateEstimate -Weight households
        [math]::Abs($sum.Rmse / 500 - 1) | Should -BeLessThan 0.1
    }

    It 'is refused: <Message>' -ForEach @(
        @{ Options = { @{ Target = $Official } }; Message = '*Rows 1 and 2*-Group*' }
        @{ Options = { @{ Target = $Official[1..2]; Group = 'region' } }; Message = '*no figure for*' }
        @{ Options = { @{ TargetStandardError = 100 } }; Message = '*needs a -Target*' }
        @{ Options = { @{ Target = 4e4; TargetStandardError = -1 } }; Message = '*negative*' }
    ) {
        $arguments = & $Options
        { $Kept | Get-BenchmarkedEstimate households @arguments } | Should -Throw $Message
    }
}

Describe 'Compare-AreaEstimate' {
    It 'compares each area with its own group' {
        $comparison = ($Kept | Compare-AreaEstimate -Group region -Weight households -Replicates 50)[0]
        $comparison.Against | Should -Be $Regions[0].Area
        [math]::Abs($comparison.Difference + $Regions[0].Estimate - $Kept[0].Estimate) | Should -BeLessThan 1e-6
    }

    It 'finds a reference that a filter has left out' {
        $comparison = $Kept[0] | Compare-AreaEstimate -Reference $Kept[1].Area
        $comparison.Difference | Should -Be ($Kept[0].Estimate - $Kept[1].Estimate)
    }

    It 'judges a value by the row''s own interval' {
        $row = $Kept[0]
        $verdicts = ($row.Lower - 1), $row.Estimate, ($row.Upper + 1) |
            ForEach-Object { ($row | Compare-AreaEstimate -Value $_).Verdict }
        $verdicts | Should -Be Higher, Unclear, Lower
    }

    It 'refuses <Name>' -ForEach @(
        @{ Name = 'two baselines'; Options = @{ Value = 1; Reference = 'Alderbourne' }; Message = '*Keep one*' }
        @{ Name = 'an unknown area'; Options = @{ Reference = 'Atlantis' }; Message = '*Atlantis*Alderbourne*' }
        @{ Name = 'a period without periods'; Options = @{ FromPeriod = 2020 }; Message = '*-Period*' }
    ) {
        { $Kept | Compare-AreaEstimate @Options } | Should -Throw $Message
    }
}

Describe 'Get-AreaRank' {
    It 'puts the highest first, or the lowest, inside an interval' {
        $byEstimate = ($Kept | Sort-Object Estimate).Area
        $ranks = $Kept | Get-AreaRank
        ($ranks | Where-Object Rank -EQ 1).Area | Should -Be $byEstimate[-1]
        ($Kept | Get-AreaRank -Ascending | Where-Object Rank -EQ 1).Area | Should -Be $byEstimate[0]
        $ranks | Where-Object { $_.BestRank -gt $_.Rank -or $_.WorstRank -lt $_.Rank } | Should -BeNullOrEmpty
    }
}

Describe 'With periods' {
    BeforeAll {
        $Years = Import-Csv "$Samples/energy-years.csv" | Where-Object year -GE 2022
        $Panel = $Years | Invoke-FayHerriot 'energy ~ education + year' -Area district -Period year
        $Quick = @{ Weight = 'households'; Replicates = 50 }
    }

    It 'each period meets its own target, and has its own sum' {
        $targets = @{ 2022 = 1800; 2023 = 1900; 2024 = 2000 }
        $moved = $Panel | Get-BenchmarkedEstimate households -Group year -Target $targets -WarningVariable said
        $sums = $moved | Get-AggregateEstimate year @Quick
        $said | Should -BeNullOrEmpty
        $sums.Period | Should -Be 2022, 2023, 2024
        $sums | ForEach-Object { [math]::Round($_.Estimate, 6) } | Should -Be 1800, 1900, 2000
    }

    It 'one target for all periods gets a warning' {
        $null = $Panel | Get-BenchmarkedEstimate households -Target 1900 -WarningVariable said
        "$said" | Should -Match 'Every period'
    }

    It 'the change in a sum is the sum of the changes' {
        $sums = $Panel | Get-AggregateEstimate @Quick
        $change = $sums[-1] | Compare-AreaEstimate -FromPeriod 2022 -Replicates 50
        $change.Difference | Should -Be ($sums[-1].Estimate - $sums[0].Estimate)
        $change.Verdict | Should -Be Higher
    }
}

Describe 'Joint errors' {
    It 'of <_> depend on the seed, and not on the threads' -ForEach @(
        'Get-AggregateEstimate'
        'Compare-AreaEstimate'
        'Get-AreaRank'
    ) {
        $oneThread = $Kept | & $_ -Replicates 100 -ThrottleLimit 1 | ConvertTo-Csv
        $Kept | & $_ -Replicates 100 -ThrottleLimit 2 | ConvertTo-Csv | Should -Be $oneThread
        "$($Kept | & $_ -Replicates 100 -Seed 2 | ConvertTo-Csv)" | Should -Not -Be "$oneThread"
    }

    It 'export with the kept columns after Area' {
        ($Kept | Get-AreaRank -Replicates 50 | ConvertTo-Csv -UseQuotes Never)[0] |
            Should -Be 'Area,region,households,Indicator,Estimate,Rank,BestRank,WorstRank'
    }
}
