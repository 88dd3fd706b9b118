BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    . "$PSScriptRoot/Planted.ps1"
    $Poverty = $Districts | Invoke-FayHerriot 'poverty ~ education' -Transform Logit -SampleSize n -CvLimit 0.3, 0.4
    $Years = Import-AreaData "$Samples/energy-years.csv" -Area district, year |
        Invoke-FayHerriot 'energy ~ age65 + year' -Area district -Period year

    function Get-Warning([object[]] $Rows, [hashtable] $Options = @{}) {
        $null = $Rows | ConvertTo-SaeRelease @Options -WarningVariable warnings
        "$warnings"
    }

    function Hide-Estimate([object[]] $Rows) { $Rows | Add-Member Estimate $null -Force }
}

Describe 'ConvertTo-SaeRelease' {
    It 'gives every row the same flat columns, with a period if any has one' {
        $figures = 'Indicator', 'Title', 'Unit', 'Estimate', 'Lower', 'Upper', 'Quality', 'Note'
        ($Fit | ConvertTo-SaeRelease)[0].PSObject.Properties.Name | Should -Be (@('Area', 'Name') + $figures)
        $mixed = $Fit + $Years | ConvertTo-SaeRelease
        $mixed[0].PSObject.Properties.Name | Should -Be (@('Area', 'Name', 'Period') + $figures)
        $mixed[0, -1].Period | Should -Be $null, 2024
    }

    It 'labels, scales and rounds each indicator by its own entry, and intervals outwards' {
        $options = @{ Title = @{ poverty = 'Poor' }; Multiplier = @{ POVERTY = 100 }; Digits = @{ poverty = '1' } }
        $rows = $Poverty + $Fit | ConvertTo-SaeRelease @options -Label region

        $rows[0, -1].Title | Should -Be 'Poor', 'income'
        $rows[0..119].Name | Should -Be $Districts.region
        $rows[0..119].Estimate | Should -Be $Poverty.ForEach({ [math]::Round(100 * $_.Estimate, 1) })
        $rows[0..119].Lower | Should -Be $Poverty.ForEach({ [math]::Floor(1000 * $_.Lower) / 10 })
        $rows[0..119].Upper | Should -Be $Poverty.ForEach({ [math]::Ceiling(1000 * $_.Upper) / 10 })
        $rows[120..239].Estimate | Should -Be $Fit.ForEach({ 100 * [math]::Round($_.Estimate / 100) })
    }

    It 'suppresses by <Name>' -ForEach @(
        @{ Name = 'sample'; Options = @{ MinimumSample = 20 }; Rule = { $in.n -lt 20 } }
        @{ Name = 'cases'; Options = @{ MinimumCount = 3 }; Rule = { [math]::Round($in.n * $in.poverty) -lt 3 } }
        @{ Name = 'rating'; Options = @{ Suppress = 'Unreliable' }; Rule = { $out.Reliability -eq 'Unreliable' } }
        @{ Name = 'either rating'; Options = @{ Suppress = 'Caution' }; Rule = { $out.Reliability -ne 'Reliable' } }
    ) {
        $expected = 0..119 | Where-Object { $in, $out = $Districts[$_], $Poverty[$_]; & $Rule }
        $rows = $Poverty | ConvertTo-SaeRelease @Options

        $expected.Count | Should -BeIn (1..119)
        0..119 | Where-Object { $rows[$_].Quality -eq 'Suppressed' } | Should -Be $expected
        $rows[$expected] | ForEach-Object { "$($_.Estimate)$($_.Lower)$($_.Upper)$($_.Note)" } |
            Should -BeLike 'Suppressed: *'
    }

    It 'counts the sample of a sum over its areas' {
        $sizes = $Districts | Group-Object region | ForEach-Object { ($_.Group.n | Measure-Object -Sum).Sum }
        $sums = $Fit | Get-AggregateEstimate region -Weight households -Replicates 50
        $rows = $sums | ConvertTo-SaeRelease -MinimumSample ($sizes | Sort-Object)[2]
        $rows | Where-Object Quality -EQ Suppressed | Should -HaveCount 2
    }

    It 'leaves no planted value in the CSV' {
        $planted = Get-PlantedFit
        Find-Planted ($planted | ConvertTo-SaeRelease -Digits 4 | ConvertTo-Csv | Out-String) | Should -HaveCount 36
        Find-Planted ($planted | ConvertTo-Csv | Out-String) | Should -Contain '0.4321'

        $csv = $planted | ConvertTo-SaeRelease -Digits 4 -MinimumSample 100 | ConvertTo-Csv | Out-String
        Find-Planted $csv | Should -BeNullOrEmpty
    }

    It 'warns where sums give a suppressed figure away, and only there' {
        $rows = $Districts | Invoke-FayHerriot $Model -Keep region
        $regions = $rows | Get-AggregateEstimate region -Weight households -Replicates 50
        $whole = $rows | Get-AggregateEstimate -Weight households -Replicates 50
        $east, $other = $rows.Where({ $_.region -eq 'East' }, 'Split')
        $otherRegions = $regions | Where-Object Area -NE East

        Hide-Estimate $east[0]
        Get-Warning ($rows + $regions) | Should -BeLike "1 area whose suppressed*('$($east[0].Area)')*"
        Get-Warning ($rows + $otherRegions) | Should -BeNullOrEmpty

        # The whole less the other regions is the East.
        Hide-Estimate $other[0]
        Get-Warning ($rows + $whole) | Should -BeNullOrEmpty
        Get-Warning ($rows + $otherRegions + $whole) | Should -BeLike '2 areas*'

        Hide-Estimate $east[1]
        Get-Warning ($east + $regions) | Should -BeNullOrEmpty
    }

    It 'tells a zone 1 from an area 1' {
        $rows = 1..12 | ForEach-Object { [pscustomobject] @{ Area = $_; zone = $_ % 2; y = $_ * $_; y_se = 2 } } |
            Invoke-FayHerriot 'y ~ 1'
        $release = $rows + ($rows | Get-AggregateEstimate zone -Replicates 50) | ConvertTo-SaeRelease
        $release[0, 12, 13].Area | Should -Be '1', 'zone 1', '0'
    }

    It 'marks a forecast' {
        $rows = Import-AreaData "$Samples/energy-years.csv" -Area district, year |
            ForEach-Object { if ($_.year -eq 2024) { $_.energy = $null }; $_ } |
            Invoke-FayHerriot 'energy ~ year' -Area district -Period year | ConvertTo-SaeRelease
        ($rows | Where-Object Note -EQ 'A forecast').Period | Should -Be (@(2024) * 120)
    }

    It 'warns of a misspelt title, and of digits that leave nothing' {
        Get-Warning $Poverty @{ Title = @{ povrty = 'Poor' } } | Should -BeLike "-Title names 'povrty'*"
        Get-Warning $Poverty @{ Digits = 0 } | Should -BeLike '*to 0*-Multiplier*'
    }

    It 'refuses <Message>' -ForEach @(
        @{ Options = @{ MinimumSample = @{ incom = 10 } }; Message = "-MinimumSample names 'incom'" }
        @{ Options = @{ MinimumCount = 5 }; Message = '-MinimumCount counts the cases' }
        @{ Options = @{ Multiplier = -1 }; Message = '-Multiplier takes a number above 0' }
        @{ Options = @{ Digits = 1.5 }; Message = '-Digits takes a whole number' }
        @{ Options = @{ Better = 'Up' }; Message = '-Better takes Higher or Lower' }
        @{ Options = @{ Title = 'a', 'b' }; Message = '-Title takes a text' }
    ) {
        { $Fit | ConvertTo-SaeRelease @Options } | Should -Throw "$Message*" -ErrorId 'InvalidArgument,*'
    }

    It 'refuses two figures for one area, and a figure that was changed' {
        { $Fit + $Fit[0] | ConvertTo-SaeRelease } | Should -Throw -ErrorId 'DuplicateArea,*'
        $changed = $Districts | Invoke-FayHerriot $Model | Add-Member Estimate 1 -Force -PassThru
        { $changed | ConvertTo-SaeRelease } | Should -Throw '*Estimate*Alderbourne*-Multiplier*'
    }
}

Describe 'A release of rates and shares' {
    BeforeAll {
        $Counts = Get-CellCount
        $Rates = $Counts | Invoke-FayHerriot 'cases ~ age' -Exposure people -Per 100000 -By age
        $inPercent = @{ Name = 'y'; Expression = { $_.n ? 100 * $_.poverty : $null } }
        $Percent = $Districts | Select-Object Area, n, households, $inPercent |
            Invoke-FayHerriot 'y ~ 1' -Family Binomial -SampleSize n -Per 100
    }

    It 'takes its unit from -Per, and its cells from -By' {
        $rows = $Rates + ($Rates | Get-AggregateEstimate Area -Weight standard -Replicates 50) | ConvertTo-SaeRelease
        $rows[0, -1].Unit | Should -Be 'per 100,000', 'per 100,000'
        $rows[0, 1, -1].age | Should -Be young, old, $null
        ($Percent | ConvertTo-SaeRelease)[0].Unit | Should -Be '%'
        ($Percent | ConvertTo-SaeRelease -Multiplier 10)[0].Unit | Should -BeNullOrEmpty
    }

    It 'counts the cases of a cell, of a sum of cells and of a percentage' {
        $areas = $Rates | Get-AggregateEstimate Area -Weight standard -Replicates 50
        $cases = $Counts.cases + (0..29).ForEach({ $Counts[2 * $_].cases + $Counts[2 * $_ + 1].cases }) +
        $Districts.ForEach({ [math]::Round($_.n * $_.poverty) })
        $rows = $Rates + $areas + $Percent | ConvertTo-SaeRelease -MinimumCount 8

        $rows.ForEach({ $_.Quality -eq 'Suppressed' }) | Should -Be $cases.ForEach({ $_ -lt 8 })
    }

    It "counts a survey's cases in its sample, and not in the population" {
        $rows = $Districts | Where-Object poverty -GT 0 | ForEach-Object {
            $poor, $poorError = ($_.households * $_.poverty), ($_.households * $_.poverty_se)
            [pscustomobject] @{ Area = $_.Area; all = $_.households; y = $poor; y_se = $poorError }
        } | Invoke-FayHerriot 'y ~ 1' -Trials all | ConvertTo-SaeRelease -MinimumCount 5
        @($rows | Where-Object Quality -EQ Suppressed).Count | Should -BeIn (30..($rows.Count - 1))
    }

    It 'refuses to show a number of households as a percentage' {
        $total = $Percent | Get-AggregateEstimate -Weight households -Statistic Total -Replicates 50
        { $Percent + $total | ConvertTo-SaeRelease } | Should -Throw '*totals*on their own*'
        ($total | ConvertTo-SaeRelease).Unit | Should -BeNullOrEmpty
    }
}

Describe 'Compare-SaeRelease' {
    It 'gives each status' {
        $header = 'Area,Name,Indicator,Estimate,Lower,Upper,Quality'
        $before = $header, '01,a,y,0.1,0,1,', '02,b,y,5,4,6,', '03,c,y,5,4,6,', '04,d,y,,,,Suppressed',
        '05,e,y,5,4,6,', '06,f,y,,,,Suppressed', '07,g,y,5,1,9,' | ConvertFrom-Csv
        $after = $header, '1,a,y,0.3,0,1,', '2,b,y,7,3,11,', '3,c,y,,,,Suppressed', '4,d,y,,,,Suppressed',
        '6,f,y,5,4,6,', '7,g,y,7,6,8,', '8,h,y,5,4,6,' | ConvertFrom-Csv

        $changes = $after | Compare-SaeRelease $before
        $changes.Status | Should -Be Same, Revised, Suppressed, Same, New, Revised, New, Gone
        $changes[0, 1, -1].Change | Should -Be 0.2, 2, $null
        $changes[-1].Area | Should -BeExactly '05'
    }

    It 'finds no change against its own file, written in <_>' -ForEach 'en-US', 'de-DE' {
        $release = $Poverty + $Years | ConvertTo-SaeRelease -Suppress @{ poverty = 'Caution' } -Digits 3
        Use-Culture $_ { $release | Export-Csv TestDrive:/last.csv }

        $changes = $release | Compare-SaeRelease TestDrive:/last.csv -WarningAction Stop
        $changes.Status | Should -Be (@('Same') * 840)
        $changes.Previous | Should -Be $release.Estimate
        $changes[-1].Period | Should -Be 2024
    }

    It 'warns of a new unit, and refuses a table that is no release' {
        $percent = $Poverty | ConvertTo-SaeRelease -Unit % -Multiplier 100
        $null = $percent | Compare-SaeRelease ($Poverty | ConvertTo-SaeRelease) -WarningVariable warnings
        "$warnings" | Should -BeLike "The unit of 'poverty' was '' and is now '%'*"
        { $percent | Compare-SaeRelease "$Samples/districts.csv" } | Should -Throw -ErrorId 'ColumnNotFound,*'
    }
}
