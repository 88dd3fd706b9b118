BeforeDiscovery {
    $CanClone = (Test-Path "$PSScriptRoot/../../.git") -and (Get-Command git -ErrorAction Ignore)
}

BeforeAll { . "$PSScriptRoot/Setup.ps1" }

# Windows has no variable that moves a user's modules, and the tests must not touch the real ones.
Describe 'Installed, it auto-loads and runs outside the checkout' -Skip:$IsWindows {
    BeforeAll {
        function New-User([string] $Name) {
            $data = New-Item "$TestDrive/$Name/.local/share" -ItemType Directory
            @{ XDG_DATA_HOME = $data.FullName; PSModulePath = '' }
        }

        function Assert-Installed([hashtable] $User) {
            $commands = "Set-Location '$TestDrive'; $MainJob; (Get-Module SaeTools).ModuleBase; " +
            "(Get-Help about_SaeTools) -match 'FORMULAS'"
            $estimates, $base, $hasHelp = Invoke-Child $commands $User

            $estimates | Should -Be (Invoke-Expression $MainJob)
            $base | Should -BeLike "$($User.XDG_DATA_HOME)/*"
            $hasHelp | Should -Be 'True'
            "$base/samples/districts.csv", "$base/THIRD-PARTY-NOTICES.md" | Should -Exist
            "$base/src" | Should -Not -Exist
            $libraries = Get-ChildItem "$base/bin" -Recurse -Name
            $libraries | Should -Be (Get-ChildItem "$Root/bin" -Recurse -Name)
        }
    }

    It 'after Install-PSResource from a local repository' {
        $user = (New-User gallery-user) + @{ HOME = "$TestDrive/gallery-user" }
        $commands = "& '$Root/build/New-Package.ps1'; " +
        "Register-PSResourceRepository Local -Uri '$Artifacts/packages' -Trusted; " +
        'Install-PSResource SaeTools -Repository Local'
        Invoke-Child $commands $user | Should -BeLike 'Packed *.nupkg'
        Assert-Installed $user
    }

    It 'after a clone and build.ps1 Install' -Skip:(-not $CanClone) {
        $user = New-User clone-user
        # A repository of the files as they stand, so that uncommitted work is what is tested.
        $snapshot = '-C', $Root, '--git-dir', "$TestDrive/origin.git", '--work-tree', $Root
        $author = '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'
        git init --quiet --bare "$TestDrive/origin.git"
        git @snapshot add --all
        git @snapshot @author commit --quiet --message snapshot
        git clone --quiet "file://$TestDrive/origin.git" "$TestDrive/clone"

        (Invoke-Child "& '$TestDrive/clone/build.ps1' Install" $user)[-1] | Should -BeLike 'Installed in *'
        Remove-Item "$TestDrive/clone" -Recurse -Force
        Assert-Installed $user
    }
}

Describe 'Installing over a copy' {
    BeforeAll {
        function Install-Again { & "$Root/build/Install-Local.ps1" -Modules $modules }

        function Use-Lock([string] $Path, [scriptblock] $Action) {
            $lock = [IO.File]::Open($Path, 'Open', 'Read', 'None')
            try { & $Action }
            finally { $lock.Dispose() }
        }

        function Assert-OneWorkingCopy {
            Invoke-Child $MainJob @{ PSModulePath = $modules } | Should -Be (Invoke-Expression $MainJob)
            (Get-ChildItem "$modules/SaeTools").FullName | Should -Be $installed
        }
    }

    BeforeEach {
        $modules = Join-Path $TestDrive (New-Guid)
        $installed = (Install-Again) -replace '^Installed in '
        Set-Content "$installed/earlier.txt" 'a file that only the earlier copy has'
    }

    It 'keeps the earlier copy when a file to install is locked' {
        Use-Lock "$Root/THIRD-PARTY-NOTICES.md" { { Install-Again } | Should -Throw '*is as it was*' }
        "$installed/earlier.txt" | Should -Exist
        Assert-OneWorkingCopy
    }

    It 'leaves one whole copy when an installed file is locked' {
        Use-Lock "$installed/bin/SaeTools.dll" {
            # Only Windows refuses to rename a folder with an open file in it.
            if ($IsWindows) { { Install-Again } | Should -Throw '*is as it was*' }
            else { Install-Again }
        }
        Test-Path "$installed/earlier.txt" | Should -Be $IsWindows
        Assert-OneWorkingCopy
    }
}

Describe 'The notices' {
    BeforeAll {
        $notices = Get-Content -Raw "$Root/THIRD-PARTY-NOTICES.md"
        $rows = [regex]::Matches($notices, '(?m)^\| `(?<file>.+?)` \|.+\| \[(?<licence>.+?)\]\(#.+\|$')
    }

    It 'name every library that ships, and no other' {
        $shipped = Get-ChildItem "$Root/bin" -Recurse -Filter *.dll | Where-Object Name -NotLike 'SaeTools*'
        $named = $rows.ForEach({ $_.Groups['file'].Value })
        $named | Sort-Object | Should -Be ($shipped.Name | Sort-Object -Unique)
    }

    It 'hold the text of every licence that they name' {
        $rows | Should -Not -BeNullOrEmpty
        foreach ($row in $rows) { $notices | Should -Match "(?m)^## $($row.Groups['licence'].Value)\s+``````text" }
    }

    It 'point to the source of the version of <_> that ships' -ForEach 'CSparse', 'UTF.Unknown' {
        $packages = ([xml] (Get-Content -Raw "$Root/Directory.Packages.props")).Project.ItemGroup.PackageVersion
        $version = ($packages | Where-Object Include -EQ $_).Version
        $package = [xml] (Get-Content -Raw "$env:SAETOOLS_PACKAGES/$($_.ToLowerInvariant())/$version/*.nuspec")
        $notices | Should -Match "/tree/$($package.package.metadata.repository.commit)>"
    }
}
