# Compiles the module into bin: the cmdlets at its top, and the engine with its libraries in bin/lib.
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"

$published = Reset-Folder "$Artifacts/published"
Invoke-Dotnet publish "$Root/src/SaeTools" --configuration Release --output $published --verbosity quiet

$bin = Reset-Folder "$Root/bin"
$lib = Reset-Folder "$bin/lib"
Move-Item -LiteralPath "$published/SaeTools.dll", "$published/SaeTools.Format.ps1xml" -Destination $bin
Get-ChildItem -LiteralPath $published -Filter *.dll | Move-Item -Destination $lib
& "$PSScriptRoot/Add-NativeCode.ps1" $lib
Invoke-Pwsh "$PSScriptRoot/Write-Help.ps1"
Write-Host "Built. Load it with: Import-Module $Manifest"
