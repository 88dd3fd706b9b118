# Makes Get-Help's files from docs/cmdlets and docs/reference.md, and takes the syntax from the built cmdlets.
# A cmdlet's page is a synopsis, paragraphs, "- `-Name`: text" items, and examples. An example is a block that starts
# with a comment, its title, and then a paragraph that explains it.
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"
Import-Module $Manifest

$Link = '\[(?<text>[^\]]+)\]\((?<target>[^)#]*)[^)]*\)'
$WhereDocsAre = "The pages under docs/ are in the module's folder, (Get-Module SaeTools).ModuleBase."

# A console cannot follow a link, so each one is followed by its path from the module's folder.
function Expand-Link([string] $Text, [string] $Folder) {
    $Text -replace $Link, {
        $label, $target = $_.Groups['text'].Value, $_.Groups['target'].Value
        if (-not $target) { return $label }
        if ($target -match '^https?:') { return "$label ($target)" }
        $path = [IO.Path]::GetRelativePath($Root, (Join-Path $Folder $target))
        "$label ($($path.Replace('\', '/')))"
    }
}

function Read-Page([string] $Path) {
    $text = (Get-Content -Raw -LiteralPath $Path).ReplaceLineEndings("`n")
    $withoutTitle = $text -replace '\A# .*'
    Expand-Link $withoutTitle.Trim() (Split-Path $Path)
}

$CommandPages = @{}
function Read-CommandPage($Command) {
    $path = "$Root/docs/cmdlets/$($Command.Name).md"
    if (-not (Test-Path -LiteralPath $path)) { throw "docs/cmdlets has no page for $($Command.Name)." }
    $CommandPages[$path] ??= Read-Page $path
    $CommandPages[$path]
}

function Format-Text([string] $Text) { [Security.SecurityElement]::Escape($Text) }

function Format-Flag([bool] $Value) { $Value ? 'true' : 'false' }

function Format-Type([string] $Name) { "<dev:type><maml:name>$Name</maml:name></dev:type>" }

function Format-Plain([string] $Markdown) { Format-Text ($Markdown -replace '`|\*\*' -replace '\s+', ' ').Trim() }

function Format-Paragraph([string] $Markdown) { "<maml:para>$(Format-Plain $Markdown)</maml:para>" }

function Format-Description([string[]] $Paragraphs) {
    '<maml:description>'
    foreach ($paragraph in $Paragraphs) {
        Format-Paragraph $paragraph
    }
    '</maml:description>'
}

# The cmdlet's own page comes before the shared parameters. An item may go on in indented lines, and
# may list several parameters. One that says only "As in `Other-Cmdlet`." takes the text of that cmdlet's page.
function Find-Description($Command, [string] $Name) {
    $isStep = $Command.ImplementingType.IsSubclassOf([SaeTools.Commands.StepCommand])
    $kind = $isStep ? '(?: of a later step)?' : ''
    $pages = "$(Read-CommandPage $Command)`n$SharedParameters"
    $names = "(?:``-\w+``,\s+)*``-$Name``(?:,\s+``-\w+``)*"
    $item = [regex]::Match($pages, "(?m)^- $names${kind}: (.+(?:\n  .+)*)")
    if (-not $item.Success) { throw "Neither the page of $Command nor docs/reference.md describes -$Name." }
    $text = $item.Groups[1].Value -replace '\s+', ' '
    $text -match '^As in `(?<other>[\w-]+)`\.$' ? (Find-Description (Get-Command $Matches.other) $Name) : $text
}

# The cmdlet's own value, or where that is empty, what the description says happens without the parameter.
function Find-Default($Command, $Parameter, [string] $Description) {
    if ($Parameter.IsMandatory) { return 'None' }
    if ($Parameter.ParameterType -eq [switch]) { return 'False' }
    $value = [Activator]::CreateInstance($Command.ImplementingType).($Parameter.Name)
    if ("$value") { return $value -join ', ' }
    $saying = '(?:The default is|[Bb]y default,?) (?<default>.+?)(?:[.;](?: |$))|(?<default>`\w+`) \(default'
    $Description -cmatch $saying ? $Matches.default : 'None'
}

function Format-PipelineInput($Parameter) {
    $ways = @(
        if ($Parameter.ValueFromPipeline) { 'ByValue' }
        if ($Parameter.ValueFromPipelineByPropertyName) { 'ByPropertyName' }
    )
    $ways ? "True ($($ways -join ', '))" : 'False'
}

function Format-Parameter($Command, $Parameter) {
    $description = Find-Description $Command $Parameter.Name
    $type = ([Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType).Name
    $choices = $Parameter.Attributes.Where({ $_ -is [ValidateSet] }).ValidValues
    $takesWildcards = [bool] $Parameter.Attributes.Where({ $_ -is [SupportsWildcards] })
    $position = $Parameter.Position -ge 0 ? $Parameter.Position : 'named'

    "<command:parameter required='$(Format-Flag $Parameter.IsMandatory)' position='$position'"
    " pipelineInput='$(Format-PipelineInput $Parameter)' globbing='$(Format-Flag $takesWildcards)'"
    " aliases='$($Parameter.Aliases -join ', ')'>"
    "<maml:name>$($Parameter.Name)</maml:name>"
    Format-Description $description
    if ($choices) {
        '<command:parameterValueGroup>'
        foreach ($choice in $choices) {
            "<command:parameterValue required='false' variableLength='false'>$choice</command:parameterValue>"
        }
        '</command:parameterValueGroup>'
    }
    if ($type -ne 'SwitchParameter') { "<command:parameterValue required='true'>$type</command:parameterValue>" }
    Format-Type $type
    "<dev:defaultValue>$(Format-Plain (Find-Default $Command $Parameter $description))</dev:defaultValue>"
    '</command:parameter>'
}

function Format-OwnParameters($Command, $Parameters) {
    $Parameters |
        Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters) |
        ForEach-Object { Format-Parameter $Command $_ }
}

# A piped parameter takes the kinds of row that its description names, or else its declared type.
function Format-InputTypes($Command, $Parameters) {
    $piped = $Parameters.Where({ $_.ValueFromPipeline -or $_.ValueFromPipelineByPropertyName })
    if (-not $piped) { "<command:inputType>$(Format-Type None)</command:inputType>" }
    foreach ($parameter in $piped) {
        $description = Find-Description $Command $parameter.Name
        $rows = [regex]::Matches($description, '`(\w+)`').ForEach({ "SaeTools.$($_.Groups[1])" -as [type] }) -ne $null
        $types = $rows ? $rows : $parameter.ParameterType
        '<command:inputType>'
        Format-Type ($types.FullName -join ', ')
        Format-Description "-$($parameter.Name): $description"
        '</command:inputType>'
    }
}

function Format-Examples([string] $Page) {
    $number = 0
    $pattern = '(?s)```powershell\n# (?<title>.+?)\n(?<code>.+?)\n```(?<remarks>.*?)(?=```|\z)'
    foreach ($example in [regex]::Matches($Page, $pattern)) {
        $number++
        '<command:example>'
        "<maml:title>Example ${number}: $(Format-Text $example.Groups['title'].Value)</maml:title>"
        "<dev:code>$(Format-Text $example.Groups['code'].Value)</dev:code>"
        "<dev:remarks>$(Format-Paragraph $example.Groups['remarks'].Value)</dev:remarks>"
        '</command:example>'
    }
}

function Format-RelatedLinks([string] $Page) {
    $pages = [regex]::Matches($Page, '(?<=\()docs/[^)]+').Value | Select-Object -Unique
    foreach ($name in @('about_SaeTools') + $pages) {
        "<maml:navigationLink><maml:linkText>$name</maml:linkText><maml:uri /></maml:navigationLink>"
    }
}

function Format-Command($Command) {
    $page = Read-CommandPage $Command
    $parameters = @($Command.ParameterSets.Parameters | Sort-Object Name -Unique)
    $prose = ($page -split '(?m)^(?:- `-|```)')[0].Trim()
    $synopsis, $paragraphs = $prose -split "`n`n"

    '<command:command><command:details>'
    "<command:name>$($Command.Name)</command:name>"
    "<command:verb>$($Command.Verb)</command:verb><command:noun>$($Command.Noun)</command:noun>"
    Format-Description $synopsis
    '</command:details>'
    Format-Description $paragraphs
    '<command:syntax>'
    foreach ($set in $Command.ParameterSets) {
        "<command:syntaxItem><maml:name>$($Command.Name)</maml:name>"
        Format-OwnParameters $Command $set.Parameters
        '</command:syntaxItem>'
    }
    '</command:syntax><command:parameters>'
    Format-OwnParameters $Command $parameters
    '</command:parameters><command:inputTypes>'
    Format-InputTypes $Command $parameters
    '</command:inputTypes><command:returnValues>'
    foreach ($output in $Command.OutputType) {
        "<command:returnValue>$(Format-Type $output.Name)</command:returnValue>"
    }
    '</command:returnValues><maml:alertSet><maml:alert>'
    Format-Paragraph "$WhereDocsAre The examples run in a copy of its samples folder."
    '</maml:alert></maml:alertSet><command:examples>'
    Format-Examples $page
    '</command:examples><command:relatedLinks>'
    Format-RelatedLinks $page
    '</command:relatedLinks></command:command>'
}

function Format-CommandHelp($Commands) {
    $schemas = 'http://schemas.microsoft.com/maml'
    "<helpItems schema='maml' xmlns='http://msh' xmlns:maml='$schemas/2004/10'"
    " xmlns:command='$schemas/dev/command/2004/10' xmlns:dev='$schemas/dev/2004/10'>"
    $Commands | ForEach-Object { Format-Command $_ }
    '</helpItems>'
}

function Format-AboutTopic([string] $Overview, $Commands) {
    $withoutRules = $Overview -replace '(?m)^(```.*|\| ---.*)\n'
    $plain = $withoutRules -replace '`' -replace '(?m)^\| (.*) \|$', '  $1'
    $indented = $plain.Trim() -replace '(?m)^(?=.)', '    '

    "TOPIC`n    about_SaeTools`n"
    "SHORT DESCRIPTION`n    Small area estimation: the pipeline, formulas, results and errors.`n"
    'LONG DESCRIPTION'
    $indented -replace '(?m)^    ## (.+)', { $_.Groups[1].Value.ToUpperInvariant() }
    "`nCMDLETS"
    foreach ($command in $Commands) {
        $synopsis = ((Read-CommandPage $command) -split "`n")[0]
        '      {0,-27}{1}' -f $command.Name, $synopsis
    }
    "`nSEE ALSO`n    $WhereDocsAre"
}

$overview, $SharedParameters = (Read-Page "$Root/docs/reference.md") -split '(?m)^## Shared parameters', 2
$commands = Get-Command -Module SaeTools
$folder = Reset-Folder "$Root/en-US"
$commandHelp = [xml] ((Format-CommandHelp $commands) -join '')
$commandHelp.Save("$folder/SaeTools.dll-Help.xml")
Format-AboutTopic $overview $commands | Set-Content -LiteralPath "$folder/about_SaeTools.help.txt" -Encoding utf8BOM
