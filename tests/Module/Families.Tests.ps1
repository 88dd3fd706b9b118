BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Map = "$Samples/districts.geojson"

    # Two regions' older cells in three years, with a count, a share and an amount in each.
    $random = [random]::new(1)
    $deaths = Import-AreaData "$Samples/deaths.csv" |
        Where-Object { $_.age -in '65-74', '75+' -and $_.region -in 'East', 'West', 'Northeast' }
    $Cells = foreach ($year in 2022..2024) {
        foreach ($cell in $deaths) {
            $count = [int] (($cell.deaths ?? 2) * (0.6 + 0.8 * $random.NextDouble()))
            $amount = 50 * (1 + 5 * $cell.unemployed) * (0.7 + 0.6 * $random.NextDouble())
            $added = @{ year = $year; cases = $count; cost = $amount; cost_se = 0.1 * $amount }
            $cell | Select-Object Area, age, region, population, standard, unemployed |
                Add-Member -NotePropertyMembers $added -PassThru
        }
    }
    $Effects = @{ By = 'age'; Period = 'year'; Neighbor = $Map }
    $Terms = 'age + s(unemployed, 5) + (1 | region)'

    function Test-Figures([object[]] $Rows) {
        $Rows | Should -Not -BeNullOrEmpty
        $Rows.Where({ -not ($_.Lower -lt $_.Upper) }) | Should -BeNullOrEmpty
    }
}

Describe 'A fit with every effect' {
    It 'runs into every later cmdlet: <Name>' -ForEach @(
        @{ Name = 'Poisson'; Fit = { $Cells | Invoke-FayHerriot "cases ~ $Terms" -Exposure population @Effects } }
        @{ Name = 'binomial'; Fit = { $Cells | Invoke-FayHerriot "cases ~ $Terms" -Trials population @Effects } }
        @{ Name = 'gamma'; Fit = { $Cells | Invoke-FayHerriot "cost ~ $Terms" -Family Gamma @Effects } }
        @{ Name = 'normal'; Fit = { $Cells | Invoke-FayHerriot "cost ~ $Terms" @Effects } }
        @{ Name = 'automatic'; Fit = { $Cells | Select-SaeModel 'cases ~ .' -Automatic -Exposure population @Effects } }
    ) {
        $rows = & $Fit
        $rows.Count | Should -Be $Cells.Count
        Test-Figures $rows
        $final = $rows | Get-BenchmarkedEstimate population -Group region | Get-BootstrapMse 20
        Test-Figures $final
        $standardised = $final | Get-AggregateEstimate Area -Weight standard -Replicates 50
        $standardised.Count | Should -Be ($Cells.Count / 2)
        Test-Figures $standardised
        Test-Figures ($rows | Compare-AreaEstimate -Weight population -Replicates 50)
        ($rows | Get-AreaRank -Replicates 50).Rank | Should -Contain 1
        ($rows | Test-SaeModel -Replicates 40).Check | Should -Contain 'CrossValidation'

        $rows | Export-SaeReport "$TestDrive/analyst.html" -Map $Map
        $standardised | ConvertTo-SaeRelease | Export-SaeReport "$TestDrive/reader.html" -Map $Map
        foreach ($page in 'analyst', 'reader') { "$TestDrive/$page.html" | Should -FileContentMatch $rows[0].Area }
    }
}

Describe 'Select-SaeModel -Automatic' {
    BeforeAll {
        $Poverty = $Districts | Select-SaeModel 'poverty ~ .' -Automatic -Size households -Neighbor $Map
    }

    It 'more than halves the squared error of the sample''s direct estimates, and covers' {
        $truth = Import-AreaData "$Samples/truth.csv"
        $sampled = (0..119).Where({ $null -ne $Poverty[$_].Direct })
        function Get-Squares([string] $Column) {
            ($sampled.ForEach({ [math]::Pow($Poverty[$_].$Column - $truth[$_].poverty, 2) }) | Measure-Object -Sum).Sum
        }
        Get-Squares Estimate | Should -BeLessThan ((Get-Squares Direct) / 2)
        $below = (0..119).Where({ $truth[$_].poverty -lt $Poverty[$_].Lower })
        $above = (0..119).Where({ $truth[$_].poverty -gt $Poverty[$_].Upper })
        $below.Count + $above.Count | Should -BeLessThan 12
    }

    It 'says what it did, and its command does it again' {
        $model = $Poverty | Get-SaeModel
        $model.Model | Should -Be 'poverty ~ region + education + age65 + unemployed'
        $model.Choices[0] | Should -BeLike 'The family is Binomial, since*'
        ($model.Parts | Measure-Object Share -Sum).Sum | Should -BeGreaterThan 0.999
        $model.Covariates.Covariate | Should -Contain 'log(households)'
        (Invoke-Expression "`$Districts | $($model.Command)").Estimate | Should -Be $Poverty.Estimate
    }

    It 'lists the dot''s columns with -Verbose' {
        $notes = ($Districts | Invoke-FayHerriot 'income ~ . - households' -Verbose 4>&1).Message
        $notes | Should -Contain "It leaves out other survey estimates, which you can name: 'poverty', 'rent'."
    }

    It 'refuses <Naming>' -ForEach @(
        @{ Naming = '-Criterion belongs to a search'; Given = @{ Automatic = $true; Criterion = 'BIC' } }
        @{ Naming = '-Size belongs to -Automatic'; Given = @{ Size = 'households' } }
        @{ Naming = 'without -Automatic'; Given = @{ Family = 'Gamma' } }
    ) {
        { $Districts | Select-SaeModel 'income ~ education' @Given } | Should -Throw "*$Naming*"
    }
}
