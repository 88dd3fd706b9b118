BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Wild = Import-AreaData "$Samples/districts.csv"
    $Wild[0].income *= 3
    $Robust = $Wild | Invoke-FayHerriot $Model -Robust
}

Describe 'Invoke-FayHerriot -Robust' {
    It 'lets a wild area keep its estimate, and the others their precision' {
        $plain = $Wild | Invoke-FayHerriot $Model
        $Robust[0].Shrinkage | Should -BeGreaterThan 0.99
        ($Robust | Measure-Object Mse -Sum).Sum | Should -BeLessThan ($plain | Measure-Object Mse -Sum).Sum
        $summary = $Robust | Get-SaeModel
        $summary.Method | Should -Be 'RobustML'
        $summary.Parameters.Term[-3..-1] | Should -Be '(Variance)', '(OutlierVariance)', '(OutlierShare)'
    }

    It 'gives the plain fit where there is no outlier, and says so' {
        $rows = $Districts | Invoke-FayHerriot $Model -Robust -WarningVariable said
        $rows.Estimate | Should -Be $Fit.Estimate
        "$said" | Should -BeLike '*plain fit*'
    }

    It 'works with the later steps, on a transformed scale too' {
        $Wild[1].income *= 8
        $logged = $Wild | Invoke-FayHerriot $Model -Robust -Transform Log
        ($logged | Get-SaeModel).Method | Should -Be 'RobustML'
        foreach ($rows in $Robust, $logged) {
            $published = $rows | Get-BenchmarkedEstimate households | Get-BootstrapMse 50
            $published | Where-Object { $_.Mse -gt 0 } | Should -HaveCount $rows.Count
            ($rows | Get-AggregateEstimate -Weight households -Replicates 50).Mse | Should -BeGreaterThan 0
            ($rows | Compare-AreaEstimate -Weight households -Replicates 100)[0].Verdict | Should -Be 'Higher'
            $outliers = $rows | Test-SaeModel -Replicates 100 | Where-Object Check -EQ Outliers
            $outliers.PValue | Should -BeGreaterThan 0.05
            $rows | Export-SaeReport "$TestDrive/robust.html"
            Get-Content "$TestDrive/robust.html" -Raw | Should -Match 'OutlierShare'
        }
    }

    It 'refuses <Why>' -ForEach @(
        @{ Why = 'a curve'; Given = @{ Formula = 'income ~ s(age65)' }; Mend = '*I(x^2)*' }
        @{ Why = 'a group'; Given = @{ Formula = 'income ~ age65 + (1 | region)' }; Mend = '*factor(region)*' }
        @{ Why = 'periods'; Given = @{ Formula = 'income ~ 1'; Period = 'n' }; Mend = '*independent areas*' }
        @{
            Why = 'the binomial model'
            Given = @{ Formula = 'poverty ~ 1'; Transform = 'Logit'; SampleSize = 'n' }
            Mend = '*Arcsin*'
        }
    ) {
        { $Districts | Invoke-FayHerriot @Given -Robust -ErrorAction Stop } | Should -Throw $Mend
    }
}
