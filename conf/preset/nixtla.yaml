# @package _global_
# Nixtla's long table. For a field of another name, add columns.NAME=y.
format: parquet
layout: long
start: "2024-01-01"
freq: h
columns: { series: unique_id, timestamp: ds, data: y, step: null }
