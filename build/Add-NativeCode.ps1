# Adds ReadyToRun copies of the engine for this platform, in folders such as bin/lib/net10.0-linux-x64.
# They only spare a script some just-in-time compilation: wherever none fits, EngineLoader takes the portable ones.
param([Parameter(Mandatory)] [string] $Lib)
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"

# Those of PowerShell 7.4 and 7.6. A .NET runtime ignores native code that was made for another version.
$frameworks = 'net8.0', 'net10.0'
$platform = [Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier

foreach ($framework in $frameworks) {
    # An incremental build would take one framework's code for the other's.
    $work = Reset-Folder "$Artifacts/native"
    $settings = "-property:Framework=$framework", "-property:Lib=$Lib", "-property:ArtifactsPath=$work"
    $log = dotnet publish "$PSScriptRoot/NativeCode" --runtime $platform --verbosity quiet @settings
    if ($LASTEXITCODE) {
        $reason = $log | Select-String error | Select-Object -First 1
        Write-Warning "No native code for $framework on $platform. SaeTools works, but starts slower. $reason"
        continue
    }
    $folder = Reset-Folder "$Lib/$framework-$platform"
    Get-ChildItem -LiteralPath "$work/obj" -Recurse -Directory -Filter R2R |
        Get-ChildItem -Filter *.dll |
        Move-Item -Destination $folder
}
