import { compose } from "../../../lib/config/mod.ts";
import { folderOf } from "../../config/helpers.ts";
import { runPython } from "../../peers/python.ts";
import { median, script } from "../measure.ts";

const FILES = {
  "config.yaml": `defaults:
  - generator: sine
  - noise: gauss
  - clock: hourly
  - sink: csv
  - _self_
rows: 1000
name: \${generator.kind}_\${noise.kind}
`,
  "generator/sine.yaml": "kind: sine\nperiod: 24\namplitude: 1.0\n",
  "generator/walk.yaml": "kind: walk\nstep: 0.5\nbounds: {low: -10, high: 10}\n",
  "noise/gauss.yaml": "kind: gauss\nmean: 0.0\nsigma: 0.1\n",
  "clock/hourly.yaml": "step: 3600\nzone: UTC\nlags: [1, 24, 168]\n",
  "sink/csv.yaml": "format: csv\nheader: true\npath: out/${name}.csv\n",
};
const OVERRIDES = ["generator=walk", "noise.sigma=0.2", "+seed=3"];

/** Composes and resolves a four-group config in-process. Both sides read the files every time. */
export default async function benchmark() {
  using folder = folderOf(FILES);
  const times = Array.from({ length: 501 }, () => {
    const start = performance.now();
    compose("config", { configDir: folder.path, overrides: OVERRIDES });
    return performance.now() - start;
  });
  const ours = median(times);
  const peer = Number(await runPython([script("compose.py"), folder.path, ...OVERRIDES]));
  return [{
    work: "compose a four-group config",
    ours,
    peer,
    unit: "ms",
    ratio: peer / ours,
    bar: 20,
  }];
}
