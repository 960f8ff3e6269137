# @package _global_
# Nixtla's long table. Where there are several fields, add columns.NAME=y.
layout: long
columns:
  _default_start_: "2024-01-01"
  series: { name: unique_id }
  timestamp: ds
  data: y
  step: null

# For stdout or no output. For a path this is null, so that its extension picks the format.
format: ${oc.select:format_by_output.${oc.select:output,null}}
# It refers to itself, so that beside a root _target_ it counts as a variable even if format is set.
format_by_output: { None: parquet, "-": "${format_by_output.None}" }
