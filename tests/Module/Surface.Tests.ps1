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

    It 'has a walk-through that runs to a report' {
        $blocks = [regex]::Matches((Get-Content -Raw "$Root/docs/walkthrough.md"), '(?s)```powershell(.+?)```')
        $code = $blocks.ForEach({ $_.Groups[1].Value }) -join "`n"
        Invoke-Expression $code 4> $null | Out-String | Should -Match 'Borrowed'
        'estimates.csv', 'report.html', 'report.xlsx' | Should -Exist
    }
}
