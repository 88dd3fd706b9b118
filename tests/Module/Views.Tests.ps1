BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    . "$PSScriptRoot/Planted.ps1"

    # The names above a table's columns.
    function Get-Heading { ($input | Out-String -Stream -Width 200).Where({ $_ })[0].Trim() -replace ' +', ' ' }
}

Describe 'The default views' {
    It 'show <Heading>' -ForEach @(
        @{
            Rows    = { $Fit | Compare-AreaEstimate -Value 45000 }
            Heading = 'Area Indicator Against Estimate Difference Lower Upper ProbabilityHigher Verdict'
        }
        @{ Rows = { $Fit | Get-AreaRank -Replicates 50 }; Heading = 'Area Indicator Estimate Rank BestRank WorstRank' }
        @{ Rows = { Get-AreaNeighbor "$Samples/districts.geojson" }; Heading = 'Area Neighbor' }
        @{ Rows = { $Fit | Test-SaeModel }; Heading = 'Indicator Check Status Statistic PValue Effect Advice' }
    ) {
        & $Rows | Select-Object -First 3 | Get-Heading | Should -Be $Heading
    }

    It 'show the period after the area' {
        $years = Import-AreaData "$Samples/energy-years.csv" | Invoke-FayHerriot 'energy ~ education' -Period year
        $first = $years | Select-Object -First 6
        $first | Get-Heading | Should -BeLike 'Area Period Indicator Estimate Rmse *'
        $first | Compare-AreaEstimate -Value 1700 | Get-Heading | Should -BeLike 'Area Period Indicator Against *'
        $first | Get-AreaRank -Replicates 20 | Get-Heading | Should -BeLike 'Area Period Indicator Estimate Rank *'
        $first[0] | Out-String -Width 200 | Should -Match 'Alderbourne +2019 +energy'
    }

    It 'show the cell beside the area' {
        $rates = Get-CellCount | Invoke-FayHerriot 'cases ~ age' -Exposure people -By age
        $release = $rates | ConvertTo-SaeRelease
        $tables = $rates, ($rates | Compare-AreaEstimate -Value 0.01), ($rates | Get-AreaRank -Replicates 20),
        $release, ($release | Compare-SaeRelease $release)
        foreach ($rows in $tables) {
            $rows[0] | Out-String -Width 200 | Should -BeLike "*$($rates[0].Area) ($($rates[0].age)) *"
        }
    }

    It "show the area of a job's copy" {
        $serializer = [Management.Automation.PSSerializer]
        $copy = $serializer::Deserialize($serializer::Serialize($Fit[0]))
        $copy | Out-String -Width 200 | Should -Match "Source\s[-\s]+$($Fit[0].Area) +income"
    }

    It 'show small numbers by their significant digits' {
        $estimate = @{ Name = 'y'; Expression = { $_.income ? $_.income * 1e-9 : $null } }
        $standardError = @{ Name = 'y_se'; Expression = { $_.income_se * 1e-9 } }
        $tiny = $Districts | Select-Object Area, $estimate, $standardError | Invoke-FayHerriot 'y ~ 1'
        $tiny[0] | Out-String -Width 200 | Should -Match '0\.00004\d+'
        $tiny | Get-SaeModel | Out-String -Width 200 | Should -Match '(?s)\(Intercept\) +0\.00004\d+.*AIC'
    }

    It "show a model's command" {
        $Fit | Get-SaeModel | Out-String -Width 200 | Should -BeLike "*Command: Invoke-FayHerriot *'$Model'*"
    }

    It 'are the same in constrained language mode' {
        $show = @(
            "Import-Module '$Manifest'"
            "`$fit = Import-AreaData '$Samples/districts.csv' | Invoke-FayHerriot '$Model'"
            '$fit[0] | Out-String -Width 150'
            '$fit[0] | Compare-AreaEstimate -Value 45000 | Out-String -Width 150'
            '$fit[0..2] | Get-AreaRank -Replicates 50 | Out-String -Width 150'
            '$fit | Get-SaeModel | Out-String -Width 150'
        ) -join '; '
        $constrain = '$ExecutionContext.SessionState.LanguageMode = "ConstrainedLanguage"'
        $constrained = Invoke-Child "$constrain; $show"
        $constrained | Should -Be (Invoke-Child $show)
        "$constrained" | Should -BeLike "*$([math]::Round($Fit[0].Estimate))*AIC [0-9]*"
    }
}
