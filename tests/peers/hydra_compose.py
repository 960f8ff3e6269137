"""Composes each case on stdin with Hydra, and prints a JSON line: its jobs, or the refusal."""

import json
import sys
import tempfile
import warnings
from pathlib import Path

import hya  # noqa: F401 (registers its resolvers)
from hydra import version
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.config_repository import CachingConfigRepository
from hydra._internal.core_plugins.basic_sweeper import BasicSweeper
from hydra._internal.defaults_list import create_defaults_list
from hydra._internal.utils import create_config_search_path
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.types import RunMode
from omegaconf import OmegaConf

REFUSED = "<refused>"


def resolve(config, key):
    try:
        value = config[key]
        if OmegaConf.is_config(value):
            value = OmegaConf.to_container(value, resolve=True, throw_on_missing=True)
        json.dumps(value)
        return value
    except Exception:  # noqa: BLE001 (a peer may refuse with any error)
        return REFUSED


def compose(loader, repository, overrides):
    """Hydra's steps, without its own `hydra` node, which takes nine tenths of the time."""
    parsed = OverridesParser.create().parse_overrides(overrides)
    loader.validate_sweep_overrides_legal(parsed, RunMode.RUN, from_shell=True)
    plan = create_defaults_list(repository, "config", parsed, False, skip_missing=False)
    config = loader._compose_config_from_defaults_list(plan.defaults, repository)
    OmegaConf.set_struct(config, True)
    loader._apply_overrides_to_config(plan.config_overrides, config)
    return [overrides, OmegaConf.to_container(config), [resolve(config, key) for key in config]]


def jobs_of(folder, case):
    loader = ConfigLoaderImpl(create_config_search_path(str(folder)))
    sweep = [case["overrides"]]
    if case["multirun"]:
        parsed = OverridesParser.create(config_loader=loader).parse_overrides(case["overrides"])
        [sweep] = BasicSweeper.split_arguments(parsed, None)
    return [compose(loader, CachingConfigRepository(loader.repository), job) for job in sweep]


def main():
    warnings.simplefilter("ignore")
    version.setbase("1.1")
    for case in json.load(sys.stdin):
        with tempfile.TemporaryDirectory() as folder:
            for name, text in case["files"].items():
                path = Path(folder, name)
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(text, encoding="utf-8")
            try:
                print(json.dumps(jobs_of(folder, case)))
            except Exception as error:  # noqa: BLE001 (a peer may refuse with any error)
                print(json.dumps(f"{error} after {type(error.__cause__).__name__}"))


main()
