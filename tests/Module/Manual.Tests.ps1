BeforeDiscovery { $Guides = (Get-ChildItem "$PSScriptRoot/../../docs/guides/*.md").BaseName }

BeforeAll {
    . "$PSScriptRoot/Setup.ps1"

    # Runs a guide's blocks in order, in a fresh copy of the samples, and checks that each leaves what it promises.
    function Test-Guide([string] $GuideName) {
        $guideText = Get-Content -Raw "$Root/docs/guides/$GuideName.md"
        $guideBlocks = [regex]::Matches($guideText, '(?s)```powershell(.+?)```').ForEach({ $_.Groups[1].Value })
        $guideBlocks | Should -Not -BeNullOrEmpty
        Copy-Item $Samples "TestDrive:/$GuideName" -Recurse
        Push-Location "$TestDrive/$GuideName"
        try {
            $ErrorActionPreference = 'Stop'
            $printed = foreach ($guideBlock in $guideBlocks) { Invoke-Expression $guideBlock 4> $null | Out-String }
            "$printed" | Should -Match '\d'
            "$printed" | Should -Not -MatchExactly '\bNaN\b'
            $exported = [regex]::Matches("$guideBlocks", 'Export-\w+ +(?:-Path +)?([\w./-]+\.\w+)')
            foreach ($file in $exported) { (Get-Item $file.Groups[1].Value).Length | Should -BeGreaterThan 100 }
        }
        finally {
            Pop-Location
        }
    }
}

Describe 'The guide' {
    It 'download runs from its first block to its last' -Tag Examples { Test-Guide download }

    It '<_> runs from its first block to its last' -ForEach ($Guides -ne 'download') { Test-Guide $_ }
}

Describe 'The manual' {
    BeforeAll {
        # A heading's anchor, as GitHub makes it.
        function Get-Anchor([string] $Path) {
            $headings = (Get-Content -LiteralPath $Path) -match '^#+ '
            $headings -replace '^#+ ' -replace '[^\w -]' -replace ' ', '-'
        }

        function Test-Link([IO.FileInfo] $Page, [string] $Link) {
            $file, $anchor = $Link -split '#'
            $target = $file ? (Join-Path $Page.DirectoryName $file) : $Page.FullName
            (Test-Path -LiteralPath $target) -and (-not $anchor -or $anchor -in (Get-Anchor $target))
        }
    }

    It 'has no dead link' {
        $pages = Get-ChildItem "$Root/README.md", "$Root/CONTRIBUTING.md", "$Samples/README.md"
        $pages += Get-ChildItem "$Root/docs" -Recurse -Filter *.md
        $dead = foreach ($page in $pages) {
            $links = [regex]::Matches((Get-Content -Raw -LiteralPath $page), '(?<=\]\()(?!https?:)[^)\s]+(?=\))').Value
            $links.Where({ -not (Test-Link $page $_) }).ForEach({ "$($page.Name): $_" })
        }
        $pages.Count | Should -BeGreaterThan 50
        $dead | Should -BeNullOrEmpty
    }
}
