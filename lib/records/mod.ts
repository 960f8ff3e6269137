/** Metrics in bounded memory: their recent values, and the best one ever seen. */
export {
  type ComparableOptions,
  ComparableRecord,
  MaxScalarRecord,
  MinScalarRecord,
} from "./comparable.ts";
export {
  type Comparator,
  MaxScalarComparator,
  MinScalarComparator,
  type RecordScalar,
} from "./comparators.ts";
export { type KeyAffixes, RecordManager } from "./manager.ts";
export { getMaxSize, setMaxSize } from "./max_size.ts";
export {
  EmptyRecordError,
  MetricRecord,
  NotAComparableRecordError,
  type RecordElement,
  type RecordOptions,
} from "./record.ts";
export type { RecordState } from "./state.ts";
