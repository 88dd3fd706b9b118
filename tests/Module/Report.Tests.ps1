BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    . "$PSScriptRoot/Planted.ps1"
    $Map = "$Samples/districts.geojson"

    function Get-Page([hashtable] $Options = @{}) {
        $input | Export-SaeReport TestDrive:/page.html -Replicates 40 @Options -PassThru | Get-Content -Raw
    }

    function Find-Text([string] $Pattern, [string] $Page) {
        [regex]::Matches($Page, $Pattern) | ForEach-Object { $_.Groups[1].Value }
    }

    # A row of squares, with these properties.
    function New-Map([hashtable[]] $Properties) {
        $features = foreach ($i in 0..($Properties.Count - 1)) {
            $ring = @($i, 0), @(($i + 1), 0), @(($i + 1), 1), @($i, 1), @($i, 0)
            $geometry = @{ type = 'Polygon'; coordinates = , $ring }
            @{ type = 'Feature'; properties = $Properties[$i]; geometry = $geometry }
        }
        @{ type = 'FeatureCollection'; features = $features } | ConvertTo-Json -Depth 9 |
            Set-Content TestDrive:/map.json
        'TestDrive:/map.json'
    }

    function Get-SmallFit([string[]] $Areas) {
        $Areas | ForEach-Object { $i = 0 } { [pscustomobject] @{ Area = $_; y = ++$i * $i; y_se = 2 } } |
            Invoke-FayHerriot 'y ~ 1'
    }
}

Describe 'A page' -Tag Libraries {
    It 'leads with the step of the warning that matters most' {
        $rows = Import-AreaData "$Samples/energy.csv" | Invoke-FayHerriot 'energy ~ education + age65'
        $rows | Get-Page @{ Map = $Map } | Should -Match 'The step that would help most: [^<]*-Neighbor'
    }

    It 'takes names from a column that the fit did not keep' {
        $Fit | Get-Page @{ Label = 'region' } | Should -Match "<td>$($Fit[0].Area)<td>$($Districts[0].region)<td>"
        { $Fit | Get-Page @{ Label = 'county' } } | Should -Throw "*'county'*'region'*" -ErrorId 'ColumnNotFound,*'
    }

    It 'shows sums, comparisons with their map, and ranks' {
        $comparisons = $Fit | Compare-AreaEstimate -Weight households -Replicates 50
        $sums = $Fit | Get-AggregateEstimate region -Weight households -Replicates 50
        $page = $Fit + $sums + $comparisons + ($Fit | Get-AreaRank -Replicates 50) | Get-Page @{ Map = $Map }

        Find-Text '<h2>(.*?)<' $page |
            Should -Be 'income', 'income: mean by region', 'income: comparisons', 'income: ranks'
        Find-Text 'class=map><figcaption>(.*?)<' $page | Should -Be 'Estimate', 'Uncertainty (CV)', 'Against Mean'
        $higher = @($comparisons | Where-Object Verdict -EQ Higher).Count
        Find-Text '<title>[^<]*: (Higher)' $page | Should -HaveCount $higher
    }

    It "shows the latest period's map, and each area's trend" {
        $rows = Import-AreaData "$Samples/energy-years.csv" -Area district, year |
            Invoke-FayHerriot 'energy ~ age65 + year' -Area district -Period year
        $page = $rows | Get-Page @{ Map = $Map }
        $first, $last = ($rows | Where-Object Area -EQ Alderdale)[0, -1].Estimate |
            ForEach-Object { $_.ToString('N0', [cultureinfo]::InvariantCulture) }

        Find-Text 'class=map><figcaption>(.*?)<' $page | Should -Be 'Estimate in 2024', 'Uncertainty (CV) in 2024'
        (Find-Text '<title>Alderdale: (.*?)<' $page)[0] | Should -Be $last
        Find-Text 'class=trend><figcaption>(.*?)<' $page | Should -Be ($rows.Area | Select-Object -Unique)
        Find-Text '<figcaption>Alderdale<.*<small>(.*?)<' $page | Should -Be "$first to $last"
    }

    It 'draws the fits of several regions on one map' {
        $rows = $Districts | Group-Object region | ForEach-Object { $_.Group | Invoke-FayHerriot 'income ~ 1' }
        $page = $rows | Get-Page @{ Map = $Map; WarningAction = 'Stop' }

        Find-Text '(<use )' $page | Should -HaveCount (2 * $Districts.Count)
        (Find-Text '<h2>(.*?)<' $page)[0, 1] | Should -Be 'income: all fits', 'income (1 of 6)'
    }

    It "maps the sums of an area's cells, and says why it cannot map the cells" {
        $rates = Get-CellCount | Invoke-FayHerriot 'cases ~ age' -Exposure people -Per 100000 -By age
        $areas = $rates | Get-AggregateEstimate Area -Weight standard -Replicates 50
        $page = $rates + $areas | Get-Page @{ Map = $Map }

        $page | Should -Match '(?s)<b>60</b> cells estimated.*A map takes one row for each area.*class=map'
        $page | Should -Match '<dd>Poisson<dt>Link<dd>Log<dt>Unit<dd>per 100,000.*30 areas by 2 cells'
        $page | Should -Match '<th>Area<th>age<th>Estimate'
        Find-Text '<title>(\w+): \d' $page | Sort-Object -Unique | Should -Be ($areas.Area | Sort-Object)
    }

    It 'matches Census ids, and no empty property' {
        $map = New-Map (1..5 | ForEach-Object { @{ GEO_ID = "0500000US0100$_"; kind = '' } })
        $rows = Get-SmallFit '00000', '01001', '01002', '01003', '01004', '01005'
        $page = $rows | Get-Page @{ Map = $map }

        Find-Text '<title>(\d+): \d' $page | Sort-Object -Unique | Should -Be $rows[1..5].Area
        $page | Should -Match "1 area not on the map: '00000'"
    }

    It "matches a map's row numbers only when told to" {
        $map = New-Map (1..6 | ForEach-Object { @{ OBJECTID = $_; code = "A$_" } })
        $rows = Get-SmallFit (1..6)

        { $rows | Get-Page @{ Map = $map } } | Should -Throw "*row number, 'OBJECTID'*-MapKey*"
        $rows | Get-Page @{ Map = $map; MapKey = 'OBJECTID' } | Should -Match '<title>6: \d'
    }
}

Describe 'A workbook' -Tag Libraries {
    It 'has sheets for sums, comparisons and ranks, and the column of -Label' {
        $sums = $Fit | Get-AggregateEstimate region -Weight households -Replicates 50
        $comparisons = $Fit | Compare-AreaEstimate -Value 40000 -Replicates 50
        $ranks = $Fit | Get-AreaRank -Replicates 50
        $file = $Fit + $sums + $comparisons + $ranks |
            Export-SaeReport TestDrive:/all.xlsx -Label region -Replicates 40 -PassThru

        (Import-AreaData $file -Worksheet Estimates).region | Should -Be $Districts.region
        (Import-AreaData $file -Worksheet Aggregates).Estimate | Should -Be $sums.Estimate
        (Import-AreaData $file -Worksheet Comparisons).Difference | Should -Be $comparisons.Difference
        (Import-AreaData $file -Worksheet Ranks).WorstRank | Should -Be $ranks.WorstRank
    }
}

Describe "The analyst's <_>" -ForEach 'page.html', 'book.xlsx' {
    BeforeAll {
        $Options = @{ Replicates = 40 } + ($_ -like '*.html' ? @{ Map = $Map } : @{})

        # Alderdale is an outlier, which the checks and the plot of residuals name.
        function Get-OutlyingFit {
            Import-AreaData "$Samples/districts.csv" | ForEach-Object {
                if ($_.Area -eq 'Alderdale') { $_.income = 987654; $_.households = 13579 }
                $_
            } | Invoke-FayHerriot $Model -Keep households
        }
    }

    It 'holds nothing of a row that was removed' {
        $rows = Get-OutlyingFit
        $rows | Get-ReportText $_ $Options | Should -Match 'Area (''|&apos;|&#39;)Alderdale'

        $text = $rows | Where-Object Area -NE Alderdale | Get-ReportText $_ $Options
        $text | Should -Not -Match 'Alderdale|>987,?[67]\d\d'
        $text | Should -Match 'Area \(withheld\) lies'
        $rows | Get-AggregateEstimate region -Replicates 50 | Get-ReportText $_ @{ Replicates = 40 } |
            Should -Not -Match Alderdale
    }

    It 'holds neither a blanked figure, nor those from which it follows' {
        $rows = Get-OutlyingFit
        $row = $rows | Where-Object Area -EQ Alderdale
        $clues = ">987,?[67]\d\d|>13579<|<td>13579|$($row.Shrinkage)|$($row.DirectCv)"
        $rows | Get-ReportText $_ $Options | Should -Match $clues

        $row | Add-Member Direct $null -Force
        $row.households = $null
        $text = $rows | Get-ReportText $_ $Options
        $text | Should -Not -Match $clues
        $text | Should -Match '>Alderdale<'
        $text | Should -Match 'Area \(withheld\) lies'
    }

    It 'shows a changed figure, and refuses a changed key or a rank that gives a blank away' {
        $path = "TestDrive:/$_"
        $rows = Get-OutlyingFit
        $ranks = $rows | Get-AreaRank -Replicates 50
        $rows[0] | Add-Member Upper 77000 -Force
        $rows | Get-ReportText $_ $Options | Should -Match '>77,?000<'

        $rows[1] | Add-Member Estimate $null -Force
        { $rows + $ranks | Export-SaeReport $path } | Should -Throw "*'Aldercombe' is blanked*Where-Object*"
        $rows[2] | Add-Member Area Secret -Force
        { $rows | Export-SaeReport $path } | Should -Throw '*column Area*' -ErrorId 'InvalidArgument,*'
    }

    It "holds an automatic model's choices, parts and covariates" {
        $rows = $Districts | Select-SaeModel 'poverty ~ education + age65' -Automatic
        $text = $rows | Get-ReportText $_ $Options
        $text | Should -Match '>The family is Binomial'
        $text | Should -Match '>Own effects<'
        $text | Should -Match '(?s)>Importance<.*>age65<'
    }

    It 'names a file, and not its folder' {
        $text = $Districts | Invoke-FayHerriot 'income ~ I(education / age65)' -Neighbor "$Samples/neighbors.csv" |
            Get-ReportText $_ $Options
        $text | Should -Match '-Neighbor .{1,6}neighbors.csv'
        $text | Should -Not -Match ([regex]::Escape($Root))
    }
}
