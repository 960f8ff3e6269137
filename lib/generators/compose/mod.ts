/** datagen's own ways to join, repeat and choose sequences, and its waves. */
import type { Target } from "../../registry/mod.ts";
import { chooser } from "./chooser.ts";
import { repeater } from "./repeater.ts";
import { sequencer } from "./sequencer.ts";
import { waves } from "./waves.ts";

export const targets: readonly Target[] = [sequencer, repeater, chooser, ...waves];
