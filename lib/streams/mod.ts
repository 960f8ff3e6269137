/** Lazy, composable factories of values. */
export type { Count, Seeded } from "./count.ts";
export { chooser, constant, repeater, sequencer, type SourceValue, takeWhile } from "./compose.ts";
export { type Factory, factory, type Source } from "./factory.ts";
export { countTester, type Tester, timeoutTester } from "./testers.ts";
export {
  sawtoothWave,
  sineWave,
  squareWave,
  triangleWave,
  wave,
  type WaveOptions,
} from "./waves.ts";
