"""Prints the median milliseconds that Hydra takes to compose and resolve a folder's config."""

import statistics
import sys
import time

from hydra import compose, initialize_config_dir
from omegaconf import OmegaConf

folder, *overrides = sys.argv[1:]
times = []
with initialize_config_dir(folder, version_base="1.3"):
    for _ in range(15):
        start = time.perf_counter()
        OmegaConf.to_container(compose("config", overrides), resolve=True)
        times.append(time.perf_counter() - start)
print(statistics.median(times) * 1000)
