"""`python -m xl_addin` is the `logspiral` command, for a PC whose Scripts folder is not on the path."""

import sys

from xl_addin.cli import main

sys.exit(main())
