# Reduces the pipelines of Cases.ps1 to one line for each column, so that a pin is small and names what moved.

# A sum of the numbers with a different weight for each row, so that a change or a swap of any of them shows.
# Text is hashed.
function Get-Fingerprint([object[]] $Values) {
    $known = @($Values.Where({ $null -ne $_ }))
    if ($known.Count -eq 0 -or $known[0] -isnot [double]) {
        $text = $Values.ForEach({ [convert]::ToString($_, [cultureinfo]::InvariantCulture) }) -join "`n"
        $hash = [Security.Cryptography.SHA256]::HashData([Text.Encoding]::UTF8.GetBytes($text))
        return '#' + [convert]::ToHexString($hash, 0, 6)
    }
    $sum = 0.0
    for ($row = 0; $row -lt $Values.Count; $row++) {
        $weight = 1 + ($row * 0.618034) % 1
        $value = $Values[$row] ?? -1
        $sum += $weight * ($value -lt 0 ? -0.7 * $value : $value)
    }
    $sum.ToString('R', [cultureinfo]::InvariantCulture)
}

function Get-PinLine([string] $Step, [object[]] $Rows) {
    foreach ($column in $Rows[0].PSObject.Properties.Name) {
        $values = [object[]]::new($Rows.Count)
        for ($row = 0; $row -lt $Rows.Count; $row++) { $values[$row] = $Rows[$row].$column }
        [pscustomobject]@{ Step = $Step; Column = $column; Rows = $Rows.Count; Fingerprint = Get-Fingerprint $values }
    }
}

# The lines of one file of pins: a fit's name, or 'jobs'.
function Get-Pin([string] $Name) {
    if ($Name -eq 'jobs') {
        return $Jobs.Keys | ForEach-Object { Get-PinLine $_ @(& $Jobs[$_]) }
    }
    $fitted = & $Fits[$Name]
    $Steps.Keys | ForEach-Object { Get-PinLine $_ @($fitted | & $Steps[$_]) }
}
