$small, $large = (Import-AreaData (Get-Table 10000)), (Import-AreaData (Get-Table 100000))
foreach ($model in $models.Keys) {
    $run = $models[$model]
    $memory = (Measure-Allocation { & $run $large }) / (Measure-Allocation { & $run $small })
    $many, $few = Measure-Median { & $run $large }, { & $run $small } 9
    Write-Row "100,000 areas, $model" $many '10,000 areas' $few ('{0:0.0}× the memory allocated' -f $memory)
}
