BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $Curve = 'income ~ education'
}

Describe 'Invoke-LocalPolynomialFH' {
    It 'says which bandwidths the areas took' {
        $said = $Districts | Invoke-LocalPolynomialFH $Curve -LocalBandwidth -Verbose 4>&1 |
            Where-Object { $_ -is [Management.Automation.VerboseRecord] }
        @($said.Message -like '*bandwidth: the areas take from*') | Should -HaveCount 2
    }

    It 'works with -LocalBandwidth in the later steps, on a transformed scale and in two covariates' {
        $rows = $Districts | Invoke-LocalPolynomialFH "$Curve + age65" -LocalBandwidth -Transform Log
        ($rows | Get-SaeModel).Curves[1].MeanBandwidth | Should -BeGreaterThan 0
        $published = $rows | Get-BenchmarkedEstimate households | Get-BootstrapMse 50
        $published | Where-Object { $_.Mse -gt 0 } | Should -HaveCount $Districts.Count
        ($rows | Get-AggregateEstimate -Weight households -Replicates 50).Mse | Should -BeGreaterThan 0
        ($rows | Test-SaeModel -Replicates 50).Check | Should -Contain 'Normality'
        $rows | Export-SaeReport "$TestDrive/local.html"
        Get-Content "$TestDrive/local.html" -Raw | Should -Match 'mean bandwidth'
    }

    It 'allows for sampling variances from survey records' {
        $direct = Import-Csv "$Samples/survey.csv" | Get-DirectEstimate income -Area district -Weight w |
            Join-AreaData "$Samples/census.csv"
        $pooled = $direct | Invoke-LocalPolynomialFH $Curve
        $known = $direct | Select-Object Area, income, income_var, education | Invoke-LocalPolynomialFH $Curve
        $pooled.Mse | Should -Be $known.Mse
        ($pooled | Measure-Object Lower -Sum).Sum | Should -BeLessThan ($known | Measure-Object Lower -Sum).Sum
    }
}
