BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    . "$PSScriptRoot/Planted.ps1"
    $Release = $Fit | ConvertTo-SaeRelease -Title Income -Unit $ -MinimumSample 8

    # What the page's script reads.
    function Get-PageData([hashtable] $Options = @{}) {
        $page = $input | Export-SaeReport TestDrive:/page.html @Options -PassThru | Get-Content -Raw
        [regex]::Match($page, 'type=application/json>(.*?)</script>').Groups[1].Value | ConvertFrom-Json
    }

    function Get-MethodNote { "$(($input | ConvertTo-SaeRelease | Get-PageData).indicators[0].method)" }
}

Describe "The reader's <_>" -ForEach 'page.html', 'book.xlsx' {
    It 'holds no planted value' {
        $planted = Get-PlantedFit
        $rows = $planted + ($planted | Get-AggregateEstimate region -Weight households -Replicates 50)
        $options = $_ -like '*.html' ? @{ Map = "$Samples/districts.geojson" } : @{}

        Find-Planted ($rows | ConvertTo-SaeRelease -Digits 4 | Get-ReportText $_ $options) | Should -HaveCount 36
        Find-Planted ($rows | ConvertTo-SaeRelease -Digits 4 -MinimumSample 100 | Get-ReportText $_ $options) |
            Should -BeNullOrEmpty
    }

    It 'withholds rows that were removed or blanked after the conversion' {
        $rows = Get-PlantedFit | ConvertTo-SaeRelease -Digits 4
        $small, $others = $rows.Where({ $_.Estimate -gt 7000 }, 'Split')
        $removed = $others | Get-ReportText $_
        $small | Add-Member Estimate $null -Force
        $blanked = $rows | Get-ReportText $_

        Find-Planted ($removed + $blanked) | Should -BeNullOrEmpty
        $removed | Should -Not -Match ($small.Area -join '|')
        $blanked | Should -Match 'Suppressed by the publisher'
        $blanked | Should -Match 'The publisher has suppressed some further figures'
    }

    It 'refuses a changed figure, estimates among the rows, and two units' {
        $path = "TestDrive:/$_"
        $changed = $Fit | ConvertTo-SaeRelease | Add-Member Upper 1 -Force -PassThru
        $thousands = $Fit | Get-AggregateEstimate -Replicates 50 | ConvertTo-SaeRelease -Multiplier 0.001

        { $changed | Export-SaeReport $path } | Should -Throw '*Upper*Alderbourne*' -ErrorId 'InvalidArgument,*'
        { $Release + $Fit | Export-SaeReport $path } | Should -Throw '*mixed*' -ErrorId 'InvalidArgument,*'
        { $Release + $thousands | Export-SaeReport $path } | Should -Throw '*-Unit or -Multiplier*'
        { $Fit | Export-SaeReport $path -Source Survey } | Should -Throw '*ConvertTo-SaeRelease first*'
    }
}

Describe "The reader's workbook" -Tag Libraries {
    It 'has a cover, contents, notes, and a formatted table for each indicator, with marks' {
        $poverty = $Districts | Invoke-FayHerriot 'poverty ~ education' -Transform Logit -SampleSize n |
            ConvertTo-SaeRelease -Multiplier 100 -Digits 1 -Suppress Unreliable
        $text = $Release + $poverty | Get-ReportText book.xlsx @{ Source = 'Our survey'; Note = '=1+1' }
        $income = Import-AreaData TestDrive:/book.xlsx -Worksheet income

        [regex]::Matches($text, '(?<=<sheet name=")\w+').Value | Should -Be Cover, Contents, Notes, income, poverty
        $income.Area | Should -Be $Release.Area
        $income.Estimate | Should -Be $Release.Estimate
        [regex]::Count($text, '>\[c\]<') | Should -Be (3 * $Release.Where({ $null -eq $_.Estimate }).Count)
        [regex]::Count($text, '>\[u\]<') | Should -Be (3 * $poverty.Where({ $null -eq $_.Estimate }).Count)
        $text | Should -Match 'formatCode="#,##0.0"'
        $text | Should -Match '>Source: Our survey<'
        $text | Should -Match '>=1\+1</t>'
    }
}

Describe 'The note on method' {
    It 'tells the model and each later step, in order' {
        $Districts | Invoke-FayHerriot 'income ~ education' -Transform Log -Neighbor "$Samples/neighbors.csv" |
            Get-BenchmarkedEstimate -Weight households -Group region | Get-BootstrapMse 50 |
            Get-AggregateEstimate -Weight households | Get-MethodNote |
            Should -BeLike '*Fay-Herriot*on: education.*Neighbouring*logarithms*targets: 6*bootstrap*simulation*'
    }

    It 'claims nothing that was not done' {
        $Fit | Get-MethodNote | Should -Not -Match 'Neighbouring|periods|logarithms|benchmark|bootstrap|chosen'
    }

    It 'tells of counts, cells, bounds and their weights' {
        $counts = Get-CellCount | ForEach-Object { if ($_.cases -lt 3) { $_.cases = $null }; $_ }
        $counts | Invoke-FayHerriot 'cases ~ age' -Exposure people -By age -AtMost 2 |
            Get-AggregateEstimate Area -Weight standard -Replicates 50 | Get-MethodNote |
            Should -BeLike '*count of cases*given by age.*Poisson*within limits*its groups, weighted by standard.*'
    }

    It 'tells of an automatic model, and of what it filled in' {
        Import-AreaData "$Samples/districts.csv" | ForEach-Object { if ($_.n -eq 33) { $_.age65 = $null }; $_ } |
            Select-SaeModel 'poverty ~ .' -Automatic -Size households | Get-MethodNote |
            Should -BeLike '*on: region, education, age65*None of those was selected*population*filled in*binomial*'
    }

    It 'owns up to a selection' {
        $Districts | Select-SaeModel 'income ~ education + age65' -Shape Linear | Get-MethodNote |
            Should -BeLike '*from several possible models. The ranges do not allow for that choice.*'
    }
}

Describe 'A file of wording' {
    It 'replaces its phrases, and names those that a translation lacks' {
        '{ "language": "de", "note.smallSample": "Unter {minimum}", "serch": "" }' | Set-Content TestDrive:/de.json
        $null = $Release | Export-SaeReport TestDrive:/de.html -Wording TestDrive:/de.json -WarningVariable warnings

        Get-Content -Raw TestDrive:/de.html | Should -Match '"Unter 8"'
        "$warnings" | Should -BeLike "*no report uses ('serch')*lacks * phrases*stay in English."
    }

    It 'is refused if it <Fault>' -ForEach @(
        @{ Fault = 'is no JSON'; Text = "{`n`"a`" 1}"; Message = 'line 2' }
        @{ Fault = 'renames a blank'; Text = '{ "page.source": "{Quelle}" }'; Message = 'blank {Quelle}' }
        @{ Fault = 'has no language tag'; Text = '{ "language": "Deutsch" }'; Message = "'Deutsch' is not a tag" }
    ) {
        Set-Content TestDrive:/bad.json $Text
        { $Release | Export-SaeReport TestDrive:/bad.html -Wording TestDrive:/bad.json } |
            Should -Throw "*$Message*" -ErrorId 'InvalidFile,*'
    }
}
