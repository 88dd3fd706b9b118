# The pipelines whose output is pinned. They run in a copy of the samples' folder.

$districts = Import-AreaData districts.csv
$energy = Import-AreaData energy.csv
$years = Import-AreaData energy-years.csv
$census = Import-AreaData census.csv
$survey = Import-Csv survey.csv
$households = ./New-HouseholdCensus.ps1 households.csv

$income = 'income ~ education + age65'
$poverty = 'poverty ~ education + unemployed'
$rent = 'rent ~ education'
$bills = 'energy ~ education + age65'
$design = @{ Area = 'district'; Weight = 'w'; Stratum = 'region'; Cluster = 'cluster' }
$poor = @{ Census = $households; Transform = 'Log'; PovertyLine = 22000; Statistic = 'Mean', 'Headcount', 'PovertyGap' }

function Get-Synthetic { $survey | Get-SyntheticEstimate $income @design -Population $census }

# Each of these goes through every one of $Steps.
$Fits = [ordered]@{
    'linear'       = { $districts | Invoke-FayHerriot $income }
    'log'          = { $districts | Invoke-FayHerriot $income -Transform Log }
    'arcsin'       = { $districts | Invoke-FayHerriot $poverty -Transform Arcsin -SampleSize n }
    'binomial'     = { $districts | Invoke-FayHerriot $poverty -Transform Logit -SampleSize n }
    'spline'       = { $districts | Invoke-FayHerriot 'income ~ s(education) + age65' }
    'monotone'     = { $districts | Invoke-FayHerriot 'income ~ mono(education, increasing) + age65' }
    'robust'       = { $districts | Invoke-FayHerriot 'rent ~ age65' -Robust }
    'local'        = { $districts | Invoke-LocalPolynomialFH 'income ~ education' }
    'groups'       = { $energy | Invoke-FayHerriot "$bills + (1 | region)" }
    'bym'          = { $energy | Invoke-FayHerriot $bills -Neighbor neighbors.csv }
    'sar'          = { $energy | Invoke-FayHerriot $bills -Neighbor districts.geojson -Spatial SAR }
    'periods'      = { $years | Invoke-FayHerriot "$bills + year + (1 | region)" -Period year }
    'bivariate'    = { $districts | Invoke-MissingBivariateFH $income, $rent -Correlation 0.2 }
    'multivariate' = { $districts | Invoke-MultivariateFH $income, $rent, $poverty }
    'unit-means'   = { $survey | Invoke-NestedErrorModel $income -Area district -Population $census }
}

$Steps = [ordered]@{
    'fit'                 = { $input }
    'parameters'          = { $input | Get-SaeModel | ForEach-Object Parameters }
    'bootstrap'           = { $input | Get-BootstrapMse 40 -Seed 7 }
    'benchmark'           = { $input | Get-BenchmarkedEstimate households -Group region -Method Difference }
    'benchmark-bootstrap' = { $input | Get-BenchmarkedEstimate households | Get-BootstrapMse 40 }
    'sums'                = { $input | Get-AggregateEstimate region -Weight households -Replicates 100 }
    'comparison'          = { $input | Compare-AreaEstimate -Weight households -Replicates 100 }
    'ranks'               = { $input | Get-AreaRank -Replicates 100 }
}

# These are pinned as they stand.
$Jobs = [ordered]@{
    'ml'             = { $districts | Invoke-FayHerriot $income -Method ML }
    'moment'         = { $districts | Invoke-FayHerriot $income -Method Moment }
    'adjusted'       = { $districts | Invoke-FayHerriot $income -Method AdjustedREML }
    'logit'          = { $districts | Invoke-FayHerriot $poverty -Transform Logit }
    'mixture'        = {
        $withOutlier = Import-AreaData districts.csv
        $withOutlier[0].income *= 3
        $withOutlier | Invoke-FayHerriot $income -Robust
    }
    'spatial-spline' = { $energy | Invoke-FayHerriot 'energy ~ s(education)' -Neighbor neighbors.csv }
    'space-time'     = { $years | Invoke-FayHerriot $bills -Period year -Neighbor neighbors.csv }
    'change'         = {
        $years | Invoke-FayHerriot "$bills + year" -Period year | Compare-AreaEstimate -FromPeriod 2019 -Replicates 100
    }
    'term-to-term'   = { $districts | Invoke-FayHerriot $income | Get-BootstrapMse 40 -Method TermToTerm }
    'bias-corrected' = { $districts | Invoke-FayHerriot $income | Get-BootstrapMse 40 -Method BiasCorrected }
    'mse-weighted'   = {
        $districts | Invoke-FayHerriot $income | Get-BenchmarkedEstimate households -Method MseWeighted -Target 45000
    }
    'checks'         = {
        $districts | Invoke-FayHerriot $income | Test-SaeModel | Select-Object -First 5 Check, Statistic, PValue
    }
    'selected'       = { $districts | Select-SaeModel "$income + unemployed" }
    'ranking'        = { $districts | Select-SaeModel "$income + unemployed" -Ranking }
    'direct'         = { $survey | Get-DirectEstimate income, poor @design }
    'median'         = { $survey | Get-DirectEstimate income @design -Statistic Median }
    'smoothed'       = {
        $survey | Get-DirectEstimate income @design | Join-AreaData census.csv |
            Add-SmoothedVariance 'income_var ~ log(income_n)' | Invoke-FayHerriot $income -Variance income_var_smooth
    }
    'synthetic'      = { Get-Synthetic }
    'composite'      = { Get-Synthetic | Get-CompositeEstimate -Method CommonWeight }
    'unit-census'    = { $survey | Invoke-NestedErrorModel $income -Area district @poor }
    'unit-bootstrap' = { $survey | Invoke-NestedErrorModel $income -Area district @poor | Get-BootstrapMse 20 }
}
