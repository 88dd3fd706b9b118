BeforeDiscovery {
    $names = 'chromium', 'chromium-browser', 'google-chrome'
    $Chromium = Get-Command $names -CommandType Application -ErrorAction Ignore | Select-Object -First 1
}

Describe 'A report in a browser' -Skip:(-not $Chromium) -ForEach @{ Browser = $Chromium.Source } {
    BeforeAll {
        . "$PSScriptRoot/Setup.ps1"

        # More rows than one block holds. The first 120 are on the map.
        $Awkward = '</script><img src=x onerror="document.title=1">'
        $Rows = 0..599 | ForEach-Object {
            [pscustomobject] @{
                Area = $_ -lt $Districts.Count ? $Districts[$_].Area : "Área $_"
                name = $_ -eq 0 ? $Awkward : "Place $_"
                y = $_ * 37 % 600 * 10 - 900
                y_se = 5
            }
        } | Invoke-FayHerriot 'y ~ 1'
        $options = @{ Title = $Awkward; Label = 'name'; Map = "$Samples/districts.geojson"; Replicates = 40 }
        $page = $Rows | Export-SaeReport "$TestDrive/page.html" @options -PassThru

        # The reader's part is played by a script at the end of the page, which writes down what it sees.
        Add-Content $page "<script>$(Get-Content -Raw "$PSScriptRoot/reader.js")</script>"
        $flags = @(
            if ($IsLinux -and (id -u) -eq 0) { '--no-sandbox' }
            '--headless', '--disable-gpu', '--no-first-run', '--disable-sync', '--disable-quic'
            '--disable-background-networking', '--disable-component-update', "--user-data-dir=$TestDrive/profile"
            '--window-size=500,900', '--dump-dom'
        )
        $dom = & $Browser @flags ([uri]::new($page.FullName).AbsoluteUri) 2> "$TestDrive/errors.txt" | Out-String
        if ($dom -notmatch 'data-seen="([^"]+)"') { throw "No result: $(Get-Content -Raw "$TestDrive/errors.txt")" }
        $Seen = [uri]::UnescapeDataString($Matches[1]) | ConvertFrom-Json
    }

    It "shows the user's text as text, and loads nothing" {
        $Seen.title | Should -BeExactly $Awkward
        $Seen.firstName | Should -BeExactly $Awkward
        $Seen.images | Should -Be 0
        $Seen.requests | Should -Be 0
    }

    It 'joins the blocks of a table, and sorts numbers as numbers' {
        $rising = ($Rows | Sort-Object Estimate).Area
        $Seen.rising | Should -Be $rising
        $Seen.falling | Should -Be $rising[599..0]
    }

    It 'filters by all words, without case or accents' {
        $Seen.filtered | Should -Be 'Área 599'
        $Seen.status | Should -Be '1 of 600, filtered by "PLACE area 599"'
    }

    It 'zooms in and back' {
        $Seen.zoomedWidth | Should -Be ($Seen.width / 2)
        $Seen.resetWidth | Should -Be $Seen.width
    }

    It 'gives a map the width of a narrow screen, which nothing overflows' {
        $Seen.mapShare | Should -BeGreaterThan 0.9
        $Seen.overflow | Should -Be 0
    }
}
