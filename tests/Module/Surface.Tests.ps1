BeforeDiscovery { $Names = (Import-PowerShellDataFile "$PSScriptRoot/../../SaeTools.psd1").CmdletsToExport }

BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    Copy-Item $Samples TestDrive:/samples -Recurse
    Push-Location TestDrive:/samples

    function Get-OwnParameter($Command) {
        $Command.Parameters.Values |
            Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters) |
            Sort-Object Name
    }
}

AfterAll { Pop-Location }

Describe 'The public surface' {
    BeforeAll {
        # The enumeration is in the private load context, so only an error leads to it.
        $errorIds = try { @() | Get-SaeModel } catch { [enum]::GetNames($_.Exception.Id.GetType()) }

        function Get-TypeName([type] $Type) { ([Nullable]::GetUnderlyingType($Type) ?? $Type).Name }

        function Format-Parameter($Command, $Parameter) {
            $binding = $Parameter.Attributes.Where({ $_ -is [Parameter] })[0]
            $default = [Activator]::CreateInstance($Command.ImplementingType).($Parameter.Name)
            $facts = @(
                "$($Command.Name) -$($Parameter.Name) $(Get-TypeName $Parameter.ParameterType)"
                if ($binding.Position -ge 0) { "position $($binding.Position)" }
                if ($binding.Mandatory) { 'mandatory' }
                if ($binding.ValueFromPipeline -or $binding.ValueFromPipelineByPropertyName) { 'piped' }
                $Parameter.Attributes.Where({ $_ -is [ValidateSet] }).ForEach({ $_.ValidValues -join '|' })
                if ($default) { "default $default" }
            )
            $facts -join '; '
        }

        function Format-Columns([type] $Type) {
            $number = 0
            $constructors = $Type.GetConstructors('Instance, Public, NonPublic')
            $isOpen = -not $Type.IsSealed -and $constructors.Where({ -not ($_.IsPrivate -or $_.IsAssembly) })
            foreach ($property in $Type.GetProperties()) {
                $number++
                $mutability = $property.CanWrite -or $isOpen ? ' mutable' : ''
                "$($Type.Name) column $number $($property.Name) $(Get-TypeName $property.PropertyType)$mutability"
            }
        }

        function Get-Surface {
            foreach ($command in Get-Command -Module SaeTools | Sort-Object Name) {
                Get-OwnParameter $command | ForEach-Object { Format-Parameter $command $_ }
            }
            [SaeTools.AreaEstimate].Assembly.GetExportedTypes() |
                Where-Object { $_.Namespace -eq 'SaeTools' -and -not $_.IsSubclassOf([Attribute]) } |
                ForEach-Object { Format-Columns $_ }
            $direct = Import-Csv survey.csv | Get-DirectEstimate income, poor -Area district -Weight w
            "Get-DirectEstimate columns $($direct[0].PSObject.Properties.Name)"
            $errorIds | ForEach-Object { "Error $_" }
        }
    }

    # Scripts depend on every line in the Surface folder. Lines may be added; none may change or go.
    It 'is as pinned' {
        $actual = Get-Surface
        $folder = Reset-Folder "$Artifacts/Surface"
        foreach ($subject in $actual | Group-Object { ($_ -split ' ')[0] }) {
            $subject.Group | Set-Content -LiteralPath "$folder/$($subject.Name).txt"
        }
        $pinned = Get-Content "$PSScriptRoot/Surface/*.txt"
        Compare-Object $pinned $actual -CaseSensitive | Out-String |
            Should -BeNullOrEmpty -Because 'artifacts/Surface must equal the pinned folder'
    }

    It 'has every error id in the reference' {
        $reference = Get-Content -Raw "$Root/docs/reference.md"
        $errorIds.Count | Should -BeGreaterThan 12
        $errorIds | Where-Object { -not $reference.Contains("``$_``") } | Should -BeNullOrEmpty
    }
}

Describe 'Help' -Tag Examples {
    It 'describes <_> and its parameters, with examples that run' -ForEach $Names {
        $help = Get-Help $_ -Full
        $help.Description.Text | Should -Not -BeNullOrEmpty
        $described = $help.Parameters.Parameter.Where({ $_.Description.Text }).Name
        $described | Sort-Object | Should -Be (Get-OwnParameter (Get-Command $_)).Name

        $help.Examples.Example.Code | Should -Not -BeNullOrEmpty
        foreach ($code in $help.Examples.Example.Code) {
            Invoke-Expression $code 4> $null | Out-String | Should -Match '\w'
        }
    }

    It 'spells out a parameter that is as in another cmdlet' {
        $own, $other = 'Get-SyntheticEstimate', 'Get-DirectEstimate' | ForEach-Object { Get-Help $_ -Parameter Fpc }
        $own.Description.Text | Should -BeExactly $other.Description.Text
    }

    It 'gives the defaults and input of <_>, explains its examples, and names pages that exist' -ForEach $Names {
        $help = Get-Help $_ -Full
        $help.Parameters.Parameter.Where({ -not $_.DefaultValue }).Name | Should -BeNullOrEmpty
        $help.InputTypes.InputType.Type.Name | Should -Not -BeNullOrEmpty
        $help.Examples.Example.Where({ "$($_.Remarks.Text)" -notmatch '\w' }).Title |
            Should -BeNullOrEmpty -Because 'a paragraph after each example must explain it'

        $text = $help | Out-String -Width 10000
        $text | Should -Not -Match '\]\('
        [regex]::Matches($text, 'docs/[\w/-]+\.md').Value.Where({ -not (Test-Path "$Root/$_") }) | Should -BeNullOrEmpty
    }

    It 'takes a default from the cmdlet or else from its page, and follows a link by its path' {
        (Get-Help Invoke-FayHerriot -Parameter CvLimit).DefaultValue | Should -Be '0.165, 0.333'
        (Get-Help Invoke-FayHerriot -Parameter MapKey).DefaultValue | Should -BeLike 'the one that matches*'
        (Get-Help Get-AreaRank).InputTypes.InputType.Type.Name | Should -Be SaeTools.AreaEstimate
        "$((Get-Help Test-SaeModel).Description.Text)" | Should -BeLike '*(docs/methods/checks.md)*'
    }
}
