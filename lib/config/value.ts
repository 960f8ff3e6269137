/** A mapping key. As with values, a `bigint` is an integer and a `number` a float. */
export type Key = string | bigint | number | boolean;

/** A mapping, in the order in which its keys were written. */
export type ConfigMap = Map<Key, Value>;

/** An array made by a resolver. `dtype` is numpy's name for the element type. */
export class ConfigArray {
  constructor(readonly items: Value, readonly dtype?: string) {}
}

/** A config value. */
export type Value =
  | null
  | boolean
  | bigint
  | number
  | string
  | Value[]
  | ConfigMap
  | ConfigArray;
