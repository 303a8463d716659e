#!/usr/bin/env python3
"""The `icsweb` command, for a checkout."""

from icsweb.cli import main

if __name__ == "__main__":
    main()
