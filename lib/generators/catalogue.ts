import type { Target } from "../registry/mod.ts";
import { targets as anomalies } from "./anomalies/mod.ts";
import { targets as augmentations } from "./augmentations/mod.ts";
import { targets as channels } from "./channels/mod.ts";
import { targets as compose } from "./compose/mod.ts";
import { targets as copulas } from "./copulas/mod.ts";
import { targets as counts } from "./counts/mod.ts";
import { targets as distribution } from "./distribution/mod.ts";
import { targets as example } from "./example/mod.ts";
import { targets as formula } from "./formula/mod.ts";
import { targets as gaussian } from "./gaussian/mod.ts";
import { targets as imperfections } from "./imperfections/mod.ts";
import { targets as periodic } from "./periodic/mod.ts";
import { rowPeriodic } from "./periodic/row_periodic.ts";
import { targets as priors } from "./priors/mod.ts";
import { targets as processes } from "./processes/mod.ts";
import { targets as regimes } from "./regimes/mod.ts";
import { targets as resample } from "./resample/mod.ts";
import { targets as seasons } from "./seasons/mod.ts";
import { targets as sequence } from "./sequence/mod.ts";
import { targets as steps } from "./steps/mod.ts";
import { targets as tensor } from "./tensor/mod.ts";
import { targets as timeseries } from "./timeseries/mod.ts";
import { targets as transformer } from "./transformer/mod.ts";
import { targets as transition } from "./transition/mod.ts";
import { targets as trends } from "./trends/mod.ts";

/** The families, by which `datagen list` groups targets. */
export const FAMILIES: Readonly<Record<string, Target | readonly Target[]>> = {
  sequence,
  distribution,
  tensor,
  periodic,
  timeseries,
  example,
  transformer,
  transition,
  steps,
  compose,
  anomalies,
  trends,
  seasons,
  regimes,
  channels,
  rowPeriodic,
  processes,
  imperfections,
  gaussian,
  counts,
  copulas,
  formula,
  resample,
  priors,
  augmentations,
};

/** Every built-in generator and step. Where packages share a short name, the earlier keeps it. */
export const CATALOGUE: readonly Target[] = Object.values(FAMILIES).flat();
