# @package _global_
# A row a series, as GluonTS and Chronos read them. For a field of another name, add
# columns.NAME=target.
format: arrow
layout: series
start: "2024-01-01"
freq: h
columns: { series: item_id, timestamp: start, data: target }
