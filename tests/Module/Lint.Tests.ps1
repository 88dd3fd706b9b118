BeforeAll { . "$PSScriptRoot/Setup.ps1" }

Describe 'The lint' {
    BeforeEach { $folder = (New-Item (Join-Path $TestDrive (New-Guid)) -ItemType Directory).FullName }

    It 'allows 120 columns in <_>, however many bytes they take, and no more' -ForEach 'code.cs', 'script.ps1' {
        Set-Content "$folder/$_" ('θ' * 120)
        & "$Root/build/Test-Width.ps1" $folder | Should -Be 'Checked the width of 1 files.'
        Set-Content "$folder/$_" '', ('θ' * 121)
        { & "$Root/build/Test-Width.ps1" $folder } | Should -Throw '1 lines pass 120 columns*'
    }

    It 'refuses a script that does not parse' {
        Set-Content "$folder/script.ps1" 'if (1) { }'
        & "$Root/build/Test-Scripts.ps1" $folder | Should -Be 'Checked 1 scripts.'
        Set-Content "$folder/script.ps1" 'if (1) {'
        { & "$Root/build/Test-Scripts.ps1" $folder } | Should -Throw '*1 syntax errors*'
    }
}
