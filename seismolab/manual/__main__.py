"""python -m seismolab.manual FOLDER writes the manual to FOLDER/manual."""

import argparse
from pathlib import Path

from seismolab.manual import build

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m seismolab.manual")
    parser.add_argument("folder", type=Path, help="the site replaces its subfolder 'manual'")
    build(parser.parse_args().folder / "manual")
