"""A module per command, each with `register(subparsers)`. Slow imports wait until a command runs."""

import argparse
from typing import TypeAlias

Subparsers: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
