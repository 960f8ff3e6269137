import type { Target } from "../../registry/mod.ts";
import { bootstrap } from "./bootstrap.ts";
import { mixup } from "./mixup.ts";

export const targets: readonly Target[] = [bootstrap, mixup];
